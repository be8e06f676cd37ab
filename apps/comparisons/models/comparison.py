from typing import TYPE_CHECKING, Self
from zoneinfo import available_timezones

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse

from apps.comparisons.models.visibility import VisibleQuerySet
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.records.base import Record
from apps.records.fields import one_line

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer


class Kind(models.TextChoices):
    KEY = "key", "Key comparison"
    SUPPLEMENTARY = "supplementary", "Supplementary comparison"
    ADDITIONAL = "additional", "Additional comparison"
    PILOT_STUDY = "pilot-study", "Pilot study"


def known_time_zone(name: str) -> None:
    if name not in available_timezones():
        raise ValidationError("Give a zone of the IANA database, such as Europe/Paris or UTC.")


class ComparisonQuerySet(models.QuerySet["Comparison"]):
    def published(self) -> Self:
        """Those whose results are public."""
        open_draft = models.Q(stage=Stage.DRAFT_B, keep_draft_b_to_members=False)
        return self.filter(open_draft | models.Q(stage=Stage.FINAL))


class Comparison(Record):
    slug = models.SlugField(max_length=100, unique=True, blank=True)
    identifier = models.CharField(
        max_length=60, validators=[one_line], help_text="For example CCM.G-K2.2023."
    )
    title = models.CharField(max_length=300, validators=[one_line])
    design = models.CharField(max_length=20)
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.KEY)
    stage = models.CharField(max_length=20, choices=Stage, default=Stage.PREPARATION)
    method = models.CharField(
        "default method", max_length=40, help_text="Draft A can show other methods beside it."
    )
    seed = models.PositiveBigIntegerField(default=1)
    simulated = models.BooleanField(
        "the results are simulated", default=False, help_text="Every page and report says so."
    )
    open_to_applications = models.BooleanField(
        default=False, help_text="Anyone with an account may ask to take part."
    )
    protocol_is_public = models.BooleanField("publish the protocol", default=False)
    keep_draft_b_to_members = models.BooleanField(
        "keep Draft B to members",
        default=False,
        help_text="The results become public only with the final report. Once results are in, "
        "this can no longer be switched off.",
    )
    require_budget = models.BooleanField(
        "require uncertainty budgets",
        default=True,
        help_text="A result with no complete budget stays out of the drafts.",
    )
    budget_nmi_or_di_only = models.BooleanField(
        "require budgets of NMIs and DIs only",
        default=False,
        help_text="As in the gravimetry protocols. Other institutes may still submit one.",
    )
    annex_a_nmi_or_di_only = models.BooleanField(
        "require Annex A of NMIs and DIs only",
        default=False,
        help_text="Other institutes still name their instruments, and may describe them.",
    )
    required_influences = models.TextField(
        "required influence quantities",
        blank=True,
        help_text="One on each line. A budget must list them all, if only as negligible.",
    )
    organiser_receives_results = models.BooleanField(
        "the organiser receives results",
        default=False,
        help_text="Only if the protocol says so. Fixed once the first results are in.",
    )
    pilot_needs_second_factor = models.BooleanField(
        "pilots must use two-factor sign-in", default=False
    )
    time_zone = models.CharField(
        "time zone of the deadlines",
        max_length=60,
        blank=True,
        validators=[known_time_zone],
        help_text="For example Europe/Paris. Left empty, a deadline lasts until its day has "
        "ended everywhere.",
    )
    # Set with the first result or budget. From then on, the names and rules that results
    # depend on are fixed.
    holds_results = models.BooleanField(default=False)
    # What the reports must say of a comparison that came from a folder.
    import_notes = models.JSONField(default=list, blank=True)

    objects = ComparisonQuerySet.as_manager()

    class Meta:
        ordering = ["-created_at"]
        constraints = [
            models.UniqueConstraint(
                Lower("identifier"),
                name="one_comparison_per_identifier",
                violation_error_message="A comparison with this identifier exists already.",
            )
        ]

    def __str__(self) -> str:
        return self.identifier

    def get_absolute_url(self) -> str:
        return self.url("comparisons:overview")

    def url(self, name: str, *arguments: object) -> str:
        return reverse(name, args=[self.slug, *arguments])

    def locked(self) -> "Comparison":
        """A fresh copy, locked until the transaction ends. SQLite locked all at its start."""
        return Comparison.objects.select_for_update(no_key=True).get(pk=self.pk)

    def note_results(self) -> None:
        self.holds_results = True
        self.save(update_fields=["holds_results"])

    def is_public_at(self, stage: str) -> bool:
        """Whether the results are public at a stage."""
        return stage == Stage.FINAL or (stage == Stage.DRAFT_B and not self.keep_draft_b_to_members)

    @property
    def is_published(self) -> bool:
        return self.is_public_at(self.stage)

    @property
    def influences(self) -> tuple[str, ...]:
        return tuple(filter(None, map(str.strip, self.required_influences.splitlines())))


class Participant(Record):
    """An institute in one comparison. The pilot laboratory is one, even if it does not measure."""

    SEEN_WITH = Action.SEE_PEOPLE

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="participants")
    name = models.CharField(
        "short name",
        max_length=60,
        validators=[one_line],
        help_text="As tables and graphs print it, for example PTB.",
    )
    full_name = models.CharField(max_length=200, blank=True, validators=[one_line])
    country = models.CharField(max_length=60, blank=True, validators=[one_line])
    rmo = models.CharField(
        "regional metrology organisation", max_length=30, blank=True, validators=[one_line]
    )
    nmi_or_di = models.BooleanField(
        "national metrology institute or designated institute",
        default=True,
        help_text="Only NMIs and DIs set a key comparison's reference value.",
    )
    is_pilot = models.BooleanField(default=False)
    measures = models.BooleanField(
        "submits results of its own",
        default=True,
        help_text="A pilot that measures sees nobody else's values until it has sealed its own.",
    )
    sealed_at = models.DateTimeField(null=True, blank=True)

    objects = VisibleQuerySet["Participant"].as_manager()

    class Meta:
        ordering = ["created_at", "name"]
        constraints = [
            models.UniqueConstraint(
                "comparison",
                Lower("name"),
                name="one_participant_per_name",
                violation_error_message="An institute with this short name takes part already.",
            )
        ]

    def __str__(self) -> str:
        return self.name


class InstrumentQuerySet(VisibleQuerySet["Instrument"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        return super().visible_to(viewer).filter(removed=False)


class Instrument(Record):
    """What gets a degree of equivalence: a gravimeter, or a laboratory's calibration system.

    Only the name is here, for the timetable. Its description, Annex A, is a submission.
    """

    SEEN_WITH = Action.SEE_SETUP

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="instruments")
    participant = models.ForeignKey(Participant, models.CASCADE, related_name="instruments")
    name = models.CharField(max_length=60, validators=[one_line])
    # Registered by mistake. The row stays, since its Annex A is immutable and has a receipt.
    removed = models.BooleanField(default=False)

    objects = InstrumentQuerySet.as_manager()

    class Meta:
        ordering = ["created_at", "name"]
        constraints = [
            models.UniqueConstraint(
                "comparison",
                Lower("name"),
                condition=models.Q(removed=False),
                name="one_instrument_per_name",
                violation_error_message="An instrument with this name is registered already.",
            )
        ]

    def __str__(self) -> str:
        return self.name
