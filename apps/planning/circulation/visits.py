"""Planning the circulation: the visits, and the periods that they avoid."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from datetime import date
from itertools import pairwise, product
from typing import Any
from uuid import UUID

from apps.comparisons import audit, people
from apps.comparisons.models import Audience, Comparison, Participant
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.metrology.artefact import snapshot as frozen
from apps.metrology.errors import InputError
from apps.metrology.timetable.circulation import Circulation, Stop, plan_circulation
from apps.metrology.timetable.delays import next_departure, postponed
from apps.planning.journey import Stay, blocked_periods, journey
from apps.planning.models import BlockedPeriod, Confirmation, Plan, Visit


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


def generate(viewer: Viewer, stops: Sequence[Stop], start: date, **weeks_and_route: Any) -> None:
    """Plan the visits in this order, around the blocked periods. See `Circulation`."""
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
        set_visits(viewer, plan_circulation(circulation))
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


def warnings(
    stays: Sequence[Stay], periods: Sequence[BlockedPeriod], institutes: Sequence[Participant]
) -> Iterator[str]:
    """What the organiser should look at in a plan that was edited, imported or blocked later."""
    visited = {stay.laboratory for stay in stays}
    if left_out := [str(one) for one in institutes if one.measures and one not in visited]:
        yield f"Not on the route: {', '.join(left_out)}."
    for earlier, later in pairwise(stays):
        if later.expected.measure_from <= earlier.expected.measure_to:
            yield f"{later.laboratory} starts before {earlier.laboratory} has finished."
    pilot = next(one for one in institutes if one.is_pilot)
    for stay, period in product(stays, periods):
        dates = stay.expected
        for who, what, first, last in (
            (stay.laboratory, "Measuring at", dates.measure_from, dates.measure_to),
            (pilot, "Monitoring after", dates.monitor_from, dates.monitor_to),
        ):
            applies = period.participant in (None, who)
            if applies and first and last and first <= period.last and period.first <= last:
                yield f"{what} {stay.laboratory} falls in the {period}."
