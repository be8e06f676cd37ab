from typing import TYPE_CHECKING, Self

from django.db import models
from django.utils import timezone

from apps.accounts.models import User
from apps.comparisons.models.comparison import Comparison, Participant
from apps.comparisons.models.visibility import VisibleQuerySet
from apps.comparisons.policy import Action
from apps.records.base import Record
from apps.records.fields import one_line

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer


class Role(models.TextChoices):
    PARTICIPANT = "participant", "Participant"
    PILOT = "pilot", "Pilot"
    ORGANISER = "organiser", "Organiser"
    REVIEWER = "reviewer", "Reviewer"


class RoleOffer(Record):
    role = models.CharField(max_length=20, choices=Role)
    # The institute that the person belongs to. An organiser or reviewer may have none.
    participant = models.ForeignKey(Participant, models.CASCADE, null=True, blank=True)
    by_administrator = models.BooleanField(default=False)

    class Meta:
        abstract = True

    @property
    def capacity(self) -> str:
        return f"{self.role} ({self.participant})" if self.participant else self.role


class Membership(RoleOffer):
    """A role that a person holds, or held until `ended_at`."""

    SEEN_WITH = Action.SEE_PEOPLE

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="memberships")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    ended_at = models.DateTimeField(null=True, blank=True)

    objects = VisibleQuerySet["Membership"].as_manager()

    class Meta:
        ordering = ["created_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["comparison", "user", "role"],
                condition=models.Q(ended_at=None),
                name="each_role_once",
            )
        ]

    def __str__(self) -> str:
        return f"{self.user}, {self.capacity}"


class Invitation(RoleOffer):
    """An offer that is still open; accepting or revoking it deletes it."""

    SEEN_WITH = Action.MANAGE_PEOPLE
    OWN_SEEN_WITH = Action.INVITE

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="invitations")
    email = models.EmailField("e-mail address")
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    sha256 = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    objects = VisibleQuerySet["Invitation"].as_manager()

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return f"{self.email}, {self.capacity}"

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()


class Operator(Record):
    """Somebody who measures for an institute, as the protocol lists them. It gives no role."""

    SEEN_WITH = Action.SEE_PEOPLE

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="operators")
    participant = models.ForeignKey(Participant, models.CASCADE, related_name="operators")
    name = models.CharField("operator", max_length=200, validators=[one_line])
    email = models.EmailField("e-mail address", blank=True)

    objects = VisibleQuerySet["Operator"].as_manager()

    class Meta:
        ordering = ["created_at", "name"]

    def __str__(self) -> str:
        return self.name


class ApplicationQuerySet(models.QuerySet["Application"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        rows = self.filter(comparison=viewer.comparison)
        if viewer.can(Action.MANAGE_INSTITUTES):
            return rows
        return rows.filter(user=viewer.user) if viewer.user else rows.none()


class Application(Record):
    """An institute's request to take part, until the pilot decides it."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="applications")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    name = models.CharField("short name of your institute", max_length=60, validators=[one_line])
    full_name = models.CharField(max_length=200, blank=True, validators=[one_line])
    country = models.CharField(max_length=60, blank=True, validators=[one_line])
    nmi_or_di = models.BooleanField(
        "it is a national metrology institute or designated institute", default=False
    )
    message = models.TextField("message to the pilot", blank=True, max_length=4000)

    objects = ApplicationQuerySet.as_manager()

    class Meta:
        ordering = ["created_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["comparison", "user"],
                name="one_application_each",
                violation_error_message="You have applied already.",
            )
        ]

    def __str__(self) -> str:
        return self.name
