"""The optimiser's request, from what the organiser and the participants have said."""

from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

from apps.comparisons.models import Instrument, Site
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.metrology.timetable import request as frozen
from apps.planning.models import Availability, Closure, Entrant, Plan
from apps.planning.timetable import slots
from apps.planning.timetable.availability import monday
from apps.planning.timetable.sessions import first_open_night, require_network, sessions_of

_USUAL_OCCUPATIONS = 4


@dataclass(frozen=True)
class Wishes:
    # With every instrument. Its `previous` is the draft, and `fixed` the pinned part of it.
    request: frozen.Request
    dropped_out: tuple[str, ...]
    usual_occupations: int

    def remaining(self) -> frozen.Request:
        """With only the past slots of those who dropped out."""
        return reduce(frozen.Request.without, self.dropped_out, self.request)

    def changed(self, **values: Any) -> "Wishes":
        return replace(self, request=replace(self.request, **values))


def wishes_of(viewer: Viewer) -> Wishes:
    require_network(viewer)
    viewer.require(Action.PLAN)
    sites = tuple(Site.objects.visible_to(viewer).values_list("name", flat=True))
    sessions = [frozen.Session(name=one.name, nights=one.nights) for one in sessions_of(viewer)]
    longest = max((len(session.nights) for session in sessions), default=0)
    room = min(filter(None, [_USUAL_OCCUPATIONS, len(sites), longest]))
    usual = Plan.objects.visible_to(viewer).get().occupations or room
    needed = {session.name: set(map(monday, session.nights)) for session in sessions}
    available = {
        answer.participant_id: tuple(n for n, weeks in needed.items() if weeks <= set(answer.weeks))
        for answer in Availability.objects.visible_to(viewer)
    }
    decided = {
        row.instrument_id: row
        for row in Entrant.objects.visible_to(viewer).select_related("session")
    }
    entrants, dropped_out, undecided = [], [], Entrant()
    for instrument in Instrument.objects.visible_to(viewer).select_related("participant"):
        own = decided.get(instrument.pk, undecided)
        entrants.append(
            frozen.Entrant(
                name=instrument.name,
                institute=instrument.participant.name,
                occupations=own.occupations or usual,
                session=own.session.name if own.session else None,
                available=available.get(instrument.participant_id),
            )
        )
        if own.dropped_out:
            dropped_out.append(instrument.name)
    draft = slots.draft(viewer)
    nights = [night for session in sessions for night in session.nights]
    request = frozen.Request(
        sites=sites,
        sessions=tuple(sessions),
        instruments=tuple(entrants),
        closures=tuple(
            frozen.Closure(site=row.site.name, nights=tuple(filter(row.covers, nights)))
            for row in Closure.objects.visible_to(viewer).select_related("site")
        ),
        fixed=tuple(slot for slot, pinned in draft.items() if pinned),
        previous=tuple(draft),
        plan_from=first_open_night(viewer),
    )
    return Wishes(request, tuple(dropped_out), usual)
