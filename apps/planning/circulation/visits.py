"""Planning the circulation: the visits, and the periods that they avoid."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from datetime import date
from typing import Any
from uuid import UUID

from apps.comparisons import audit, people
from apps.comparisons.models import Audience, Comparison, Participant, Series
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.metrology.artefact import snapshot as frozen
from apps.metrology.errors import InputError
from apps.metrology.timetable.circulation import Circulation, Stop, plan_circulation
from apps.metrology.timetable.delays import next_departure, postponed
from apps.planning.circulation.review import warnings as warnings
from apps.planning.journey import Stay, blocked_periods, journey
from apps.planning.models import BlockedPeriod, Confirmation, Plan, Visit


def require_artefacts(viewer: Viewer) -> None:
    if viewer.comparison.design != frozen.ArtefactSnapshot.design:
        raise Hidden


def artefacts_of(viewer: Viewer) -> list[str]:
    return list(dict.fromkeys(Series.objects.visible_to(viewer).values_list("artefact", flat=True)))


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
    for stay in sorted(journey(comparison), key=lambda stay: stay.expected.measure_to):
        stays[stay.visit.participant_id].append(stay)
    return stays


def _own_dates(stay: Stay) -> object:
    return stay.expected.measure_from, stay.expected.measure_to


def set_visits(viewer: Viewer, visits: Sequence[frozen.Visit], *, tell: bool = True) -> None:
    """Replace the plan. A laboratory keeps what was confirmed of its visit."""
    with changing(viewer, Action.PLAN, tell=tell) as viewer:
        institutes = {row.name: row for row in Participant.objects.visible_to(viewer)}
        _require_known(viewer, [name for visit in visits for name in visit.artefacts])
        spare = list(Visit.objects.visible_to(viewer).select_related("participant"))
        for position, visit in enumerate(visits):
            name = visit.participant
            if name not in institutes:
                raise InputError(
                    f"The circulation names {name}, which does not take part. Correct the name, "
                    "or add the institute on the People tab."
                )
            new = Visit(comparison=viewer.comparison, participant=institutes[name])
            if row := next((row for row in spare if _stands_for(row, visit)), None):
                spare.remove(row)
            row = row or new
            row.position, row.artefacts = position, list(visit.artefacts)
            for field in Visit.DATES:
                setattr(row, field, getattr(visit, field))
            try:
                row.save_valid()
            except InputError as error:
                raise InputError(*(f"{name}. {cause}" for cause in error.messages)) from None
        for row in spare:
            if Confirmation.objects.filter(visit=row).exists():
                raise InputError(
                    f"A shipment is confirmed for the {row}, so it must stay. Keep that visit in "
                    "the plan, or take the confirmation back first."
                )
            row.delete()
        route = ", ".join(
            f"{v.participant} ({', '.join([*v.artefacts, str(v.measure_from)])} to {v.measure_to})"
            for v in visits
        )
        text = f"Planned the circulation: {route or 'no visits'}."
        audit.record(viewer, "circulation", text, Audience.MEMBERS)


def _require_known(viewer: Viewer, artefacts: Sequence[str]) -> None:
    known = artefacts_of(viewer) if artefacts else []
    if unknown := [name for name in dict.fromkeys(artefacts) if name not in known]:
        raise InputError(
            f"The circulation names {', '.join(unknown)}, but the artefacts of the set-up are: "
            f"{', '.join(known) or 'none yet'}."
        )


def _stands_for(row: Visit, visit: frozen.Visit) -> bool:
    """The same laboratory with any of the same artefacts."""
    apart = row.artefacts and visit.artefacts and set(row.artefacts).isdisjoint(visit.artefacts)
    return row.participant.name == visit.participant and not apart


def generate(
    viewer: Viewer,
    stops: Sequence[Stop],
    start: date,
    artefacts: Sequence[str] = (),
    **weeks_and_route: Any,
) -> None:
    """Plan the visits in this order, around the blocked periods. See `Circulation`.

    With `artefacts`, only these travel in this loop, and the others keep their visits.
    """
    require_artefacts(viewer)
    with writing(viewer, Action.PLAN) as viewer:
        comparison = viewer.comparison
        pilot = Participant.objects.visible_to(viewer).get(is_pilot=True).name
        on_route = {"", pilot, *(stop.participant for stop in stops)}
        periods = blocked_periods([comparison])[comparison.pk]
        circulation = Circulation(
            pilot=pilot,
            stops=tuple(stops),
            start=start,
            blocked=tuple(period for period in periods if period.participant in on_route),
            **weeks_and_route,
        )
        _require_known(viewer, artefacts)
        every = artefacts_of(viewer)
        staying = [name for name in every if name not in artefacts] if artefacts else []
        loop = tuple(name for name in every if name in artefacts) if staying else ()
        kept = [
            replace(row.planned, artefacts=others)
            for row in Visit.objects.visible_to(viewer).select_related("participant")
            if (others := tuple(name for name in row.artefacts or every if name in staying))
        ]
        planned = [replace(visit, artefacts=loop) for visit in plan_circulation(circulation)]
        set_visits(viewer, [*kept, *planned])
        asked = {**weeks_and_route, "stops": [asdict(stop) for stop in stops]}
        Plan.objects.visible_to(viewer).update(generated_with=asked)


def change_visit(
    viewer: Viewer, visit: Visit, dates: Mapping[str, Any], *, move_later: bool = False
) -> None:
    """Set some of `Visit.DATES`. With `move_later`, later visits move as far as its end does."""
    require_artefacts(viewer)
    with writing(viewer, Action.PLAN) as viewer:
        rows = list(Visit.objects.visible_to(viewer).select_related("participant"))
        if visit not in rows:
            raise Hidden
        position, plan = rows.index(visit), [row.planned for row in rows]
        old, new = plan[position], replace(plan[position], **dates)
        plan[position] = new
        if move_later:
            shift = next_departure(new) - next_departure(old)
            periods = blocked_periods([viewer.comparison])[viewer.comparison.pk]
            pilot = Participant.objects.visible_to(viewer).get(is_pilot=True).name
            for n in range(position + 1, len(plan)):
                if plan[n].artefacts != old.artefacts:
                    continue
                moved = postponed(plan[n], shift, periods, pilot)
                plan[n], shift = moved, next_departure(moved) - next_departure(plan[n])
        set_visits(viewer, plan)


def block(viewer: Viewer, participant: Participant | None, **values: Any) -> BlockedPeriod:
    """Takes `first`, `last` and `reason`."""
    with changing(viewer, Action.PLAN) as viewer:
        if participant and participant.comparison_id != viewer.comparison.pk:
            raise Hidden
        period = BlockedPeriod(comparison=viewer.comparison, participant=participant, **values)
        period.save_valid()
        audit.record(viewer, "circulation", f"Added a {period}.", Audience.MEMBERS)
    return period


def unblock(viewer: Viewer, period: BlockedPeriod) -> None:
    with changing(viewer, Action.PLAN) as viewer:
        if BlockedPeriod.objects.visible_to(viewer).filter(pk=period.pk).delete()[0]:
            audit.record(viewer, "circulation", f"Removed the {period}.", Audience.MEMBERS)
