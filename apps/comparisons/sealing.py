"""Sealing: an institute fixes its own results before any of its people see others'."""

from django.utils import timezone

from apps.comparisons import audit
from apps.comparisons.models import Audience, Participant, Role
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.metrology.errors import InputError


def seal(viewer: Viewer) -> None:
    """Seal the viewer's own institute. This cannot be undone."""
    with writing(viewer, Action.SEAL) as viewer:
        institute = viewer.institute
        if institute.sealed_at is None and institute not in must_seal(viewer):
            raise InputError(f"Nobody at {institute} sees others' results, so it need not seal.")
        _seal(viewer, institute)


def must_seal(viewer: Viewer) -> list[Participant]:
    """The unsealed institutes with somebody who is to see all results."""
    comparison = viewer.comparison
    insiders = set()
    if comparison.organiser_receives_results:
        organisers = comparison.memberships.filter(role=Role.ORGANISER, ended_at=None)
        tied = comparison.memberships.filter(user__in=organisers.values("user"))
        insiders = set(tied.values_list("participant", flat=True))
    unsealed = Participant.objects.visible_to(viewer).filter(measures=True, sealed_at=None)
    return [institute for institute in unsealed if institute.is_pilot or institute.pk in insiders]


def seal_at_closing(viewer: Viewer) -> None:
    for institute in must_seal(viewer):
        _seal(viewer, institute)


def _seal(viewer: Viewer, institute: Participant) -> None:
    if Participant.objects.filter(pk=institute.pk, sealed_at=None).update(sealed_at=timezone.now()):
        audit.record(viewer, "sealed", f"Sealed the results of {institute}.", Audience.MEMBERS)
