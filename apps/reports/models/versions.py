from functools import cached_property
from typing import TYPE_CHECKING, Self

from django.db import models
from django.db.models import OuterRef, Q, Subquery

from apps.accounts.models import User
from apps.comparisons.models import Comparison, Participant
from apps.comparisons.policy import Action
from apps.evaluations.models import Run
from apps.metrology.evaluation import DESIGNS
from apps.records.base import ImmutableQuerySet, ImmutableRecord
from apps.records.models import StoredFile

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer


class Kind(models.TextChoices):
    DRAFT_A = "draft-a", "Draft A"
    FOR_APPROVAL = "draft-b-for-approval", "Draft B for approval"
    DRAFT_B = "draft-b", "Draft B"
    FINAL = "final", "Final report"
    PROTOCOL = "protocol", "Technical protocol"
    CORRIGENDUM = "corrigendum", "Corrigendum"


CONFIDENTIAL = (Kind.DRAFT_A, Kind.FOR_APPROVAL)
# Public, unless the comparison keeps Draft B to members: see `VersionQuerySet.public`.
PUBLIC = (Kind.DRAFT_B, Kind.FINAL)
COMMENTED = (*CONFIDENTIAL, Kind.DRAFT_B)

# Who sees each kind: once it is released, and as a preview.
_SEEN_WITH = {
    **dict.fromkeys(CONFIDENTIAL, (Action.SEE_DRAFT, Action.SEE_EVALUATION)),
    **dict.fromkeys(PUBLIC, (Action.SEE_PUBLIC_REPORT, Action.SEE_EVALUATION)),
    Kind.PROTOCOL: (Action.SEE_SETUP, Action.SEE_EVALUATION_INPUTS),
    Kind.CORRIGENDUM: (Action.SEE_PUBLIC_REPORT, Action.SEE_EVALUATION),
}


def _seen_with(comparison: Comparison) -> dict[Kind, tuple[Action, Action]]:
    """A Draft B that was kept to members stays with them, also beside the final report."""
    if comparison.keep_draft_b_to_members:
        return _SEEN_WITH | {Kind.DRAFT_B: _SEEN_WITH[Kind.FOR_APPROVAL]}
    return _SEEN_WITH


class VersionQuerySet(ImmutableQuerySet["ReportVersion"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        kinds = _seen_with(viewer.comparison).items()
        released = [kind for kind, (action, _) in kinds if viewer.can(action)]
        previews = [kind for kind, (_, action) in kinds if viewer.can(action)]
        allowed = Q(is_preview=False, kind__in=released) | Q(is_preview=True, kind__in=previews)
        rows = self.filter(allowed, comparison=viewer.comparison).select_related("comparison")
        return rows.defer("plan", "anchors").with_added_doi()

    def public(self) -> Self:
        """The released reports that everyone may read, the latest first."""
        kept = Q(kind=Kind.DRAFT_B, comparison__keep_draft_b_to_members=True)
        return self.releases().filter(kind__in=PUBLIC).exclude(kept)

    def corrigenda(self) -> Self:
        return self.filter(kind=Kind.CORRIGENDUM, is_preview=False).order_by("number")

    def with_added_doi(self) -> Self:
        added = AddedDoi.objects.filter(version=OuterRef("pk")).values("doi")[:1]
        return self.annotate(added_doi=Subquery(added))

    def releases(self) -> Self:
        """The released reports, the latest first."""
        return self.filter(place__isnull=False).order_by("-place")


class ReportVersion(ImmutableRecord):
    """A document with its frozen files: released, or a preview for the pilot."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="report_versions")
    kind = models.CharField(max_length=30, choices=Kind)
    number = models.PositiveIntegerField()
    is_preview = models.BooleanField()
    # Counts the comparison's released reports, of every kind. Other documents have none.
    place = models.PositiveIntegerField(null=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    # The `Plan` that it was made from, as JSON.
    plan = models.TextField()
    # The run that its tables follow, and that run's method. A protocol has none.
    run = models.ForeignKey(Run, models.PROTECT, null=True, related_name="+")
    method = models.CharField(max_length=40, blank=True)
    candidates = models.JSONField(default=list)
    # What the document says has changed.
    changes = models.JSONField(default=list)
    # Changed inputs that it does not print, since it is to become public.
    confidential_changes = models.JSONField(default=list)
    warnings = models.JSONField(default=list)
    # What a comment can attach to, as JSON.
    anchors = models.TextField(default="[]")
    audit_head = models.CharField(max_length=64, blank=True)
    # The one that its files print.
    doi = models.CharField(max_length=200, blank=True)

    objects = VersionQuerySet.as_manager()

    class Meta:
        ordering = ["-created_at"]
        constraints = [
            models.UniqueConstraint(fields=["comparison", "place"], name="one_release_at_a_time")
        ]

    def __str__(self) -> str:
        name = self.get_kind_display()
        if self.kind == Kind.CORRIGENDUM:
            name += f" {self.number}"
        elif self.kind != Kind.FINAL:
            name += f", version {self.number}"
        return f"{name} (preview)" if self.is_preview else name

    def get_absolute_url(self) -> str:
        return self.comparison.url("reports:version", self.pk)

    @property
    def seen_with(self) -> Action:
        return _seen_with(self.comparison)[Kind(self.kind)][self.is_preview]

    @property
    def method_label(self) -> str:
        return DESIGNS[self.comparison.design].method(self.method).label if self.method else ""

    @property
    def is_public(self) -> bool:
        return self.seen_with == Action.SEE_PUBLIC_REPORT

    @property
    def is_discussed(self) -> bool:
        """Whether the institutes vote on it or approve it."""
        return self.kind in CONFIDENTIAL and not self.is_preview

    @property
    def takes_comments(self) -> bool:
        return self.kind in COMMENTED and not self.is_preview

    @cached_property
    def added_doi(self) -> str | None:
        """`with_added_doi` sets it for many versions in one query."""
        return self.added_dois.values_list("doi", flat=True).first()

    @property
    def current_doi(self) -> str:
        return self.doi or self.added_doi or ""


class AddedDoi(ImmutableRecord):
    """A DOI that was assigned after the release, and so is in no file. The latest counts."""

    version = models.ForeignKey(ReportVersion, models.PROTECT, related_name="added_dois")
    doi = models.CharField(max_length=200)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")

    objects = ImmutableQuerySet["AddedDoi"].as_manager()

    class Meta:
        ordering = ["-created_at"]


class FileQuerySet(ImmutableQuerySet["ReportFile"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        rows = self.filter(version__in=ReportVersion.objects.visible_to(viewer).values("pk"))
        if not viewer.can(Action.SEE_EVALUATION):
            rows = rows.filter(Q(participant=None) | Q(participant=viewer.participant))
        return rows.select_related("file")


class ReportFile(ImmutableRecord):
    class Format(models.TextChoices):
        PAGE = "page", "The report on the site"
        ASSET = "asset", "A part of that page"
        PDF = "pdf", "PDF"
        WORD = "word", "Word"
        HTML = "html", "HTML, to read offline"
        KCDB = "kcdb", "Workbook for the KCDB"
        PACKAGE = "package", "Data package"
        STATEMENT = "statement", "One-page statements"

    class Edited(models.TextChoices):
        """What the pilot adds to the generated formats."""

        PDF = "edited-pdf", "PDF, edited by the pilot"
        WORD = "edited-word", "Word, edited by the pilot"
        FINDINGS = "findings", "What a preview's edited files hold and lack"

    version = models.ForeignKey(ReportVersion, models.PROTECT, related_name="files")
    format = models.CharField(max_length=20, choices=[*Format.choices, *Edited.choices])
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    content_type = models.CharField(max_length=100)
    # Whose statement it is.
    participant = models.ForeignKey(Participant, models.PROTECT, null=True, related_name="+")

    objects = FileQuerySet.as_manager()

    class Meta:
        ordering = ["created_at"]


EDITED = (ReportFile.Edited.PDF.value, ReportFile.Edited.WORD.value)
