"""Planning the circulation: the visits, and the periods that they avoid."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from uuid import UUID

from apps.comparisons import audit, people
from apps.comparisons.models import Audience, Comparison, Participant
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.metrology.artefact import snapshot as frozen
from apps.metrology.errors import InputError
from apps.planning.journey import Stay, journey
from apps.planning.models import Confirmation, Plan, Visit


def require_artefacts(viewer: Viewer) -> None:
    if viewer.comparison.design != frozen.ArtefactSnapshot.design:
        raise Hidden


@contextmanager
def changing(viewer: Viewer, action: Action, *, tell: bool = True) -> Iterator[Viewer]:
    """`writing`, after which each laboratory whose dates have moved is told."""
    require_artefacts(viewer)
    with writing(viewer, action) as viewer:
        comparison = viewer.comparison
        before = _by_laboratory(comparison)
        yield viewer
        Plan.revise(comparison)
        after = _by_laboratory(comparison)
        for institute in Participant.objects.visible_to(viewer) if tell else ():
            old, new = before[institute.pk], after[institute.pk]
            if [_own_dates(stay) for stay in old] != [_own_dates(stay) for stay in new]:
                told = people.addresses(comparison, participant=institute)
                template = "planning/mail/circulation.txt"
                people.notify(comparison, told, template, institute=institute, stays=new)


def _by_laboratory(comparison: Comparison) -> dict[UUID, list[Stay]]:
    stays = defaultdict(list)
    for stay in journey(comparison):
        stays[stay.visit.participant_id].append(stay)
    return stays


def _own_dates(stay: Stay) -> object:
    return stay.expected.measure_from, stay.expected.measure_to


def set_visits(viewer: Viewer, visits: Sequence[frozen.Visit], *, tell: bool = True) -> None:
    """Replace the plan. A laboratory keeps what was confirmed of its visit."""
    with changing(viewer, Action.PLAN, tell=tell) as viewer:
        institutes = {row.name: row for row in Participant.objects.visible_to(viewer)}
        spare = defaultdict(list)
        for row in Visit.objects.visible_to(viewer).select_related("participant"):
            spare[row.participant.name].append(row)
        for position, visit in enumerate(visits):
            name = visit.participant
            if name not in institutes:
                raise InputError(f"The circulation names {name}, which does not take part.")
            new = Visit(comparison=viewer.comparison, participant=institutes[name])
            row = spare[name].pop(0) if spare[name] else new
            row.position = position
            for field in Visit.DATES:
                setattr(row, field, getattr(visit, field))
            try:
                row.save_valid()
            except InputError as error:
                raise InputError(*(f"{name}. {cause}" for cause in error.messages)) from None
        for row in (row for rows in spare.values() for row in rows):
            if Confirmation.objects.filter(visit=row).exists():
                raise InputError(f"A shipment is confirmed for the {row}, so it must stay.")
            row.delete()
        route = ", ".join(f"{v.participant} ({v.measure_from} to {v.measure_to})" for v in visits)
        text = f"Planned the circulation: {route or 'no visits'}."
        audit.record(viewer, "circulation", text, Audience.MEMBERS)
