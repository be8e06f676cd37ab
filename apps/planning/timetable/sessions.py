"""The organiser's side of a request: sessions and their nights, closures, and instruments."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from itertools import count, islice
from typing import Any

from apps.comparisons import audit
from apps.comparisons.models import Audience, Instrument, Site
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.metrology.errors import InputError
from apps.metrology.network.snapshot import NetworkSnapshot, Slot
from apps.planning.due import today
from apps.planning.models import Closure, DraftSlot, Entrant, MeasurementSession, Plan
from apps.planning.timetable import slots

MOST_NIGHTS = 60


def require_network(viewer: Viewer) -> None:
    if viewer.comparison.design != NetworkSnapshot.design:
        raise Hidden


@contextmanager
def planning(viewer: Viewer) -> Iterator[Viewer]:
    require_network(viewer)
    with writing(viewer, Action.PLAN) as viewer:
        yield viewer


def sessions_of(viewer: Viewer) -> list[MeasurementSession]:
    return sorted(MeasurementSession.objects.visible_to(viewer), key=lambda one: one.night_texts)


def first_open_night(viewer: Viewer) -> date:
    """Earlier nights are past. Nothing has happened while no timetable is published."""
    return today(viewer.comparison) if slots.latest_version(viewer) else date.min


def nights_from(first: date, number: int, holidays: Collection[date] = ()) -> list[date]:
    """A holiday shifts the nights after it."""
    days = (first + timedelta(days=n) for n in count())
    return list(islice((day for day in days if day not in holidays), number))


def free_name(sessions: Iterable[MeasurementSession]) -> str:
    taken = {session.name for session in sessions}
    return next(name for name in map(str, count(1)) if name not in taken)


def save_session(
    viewer: Viewer, session: MeasurementSession | None, name: str, nights: Collection[date]
) -> MeasurementSession:
    """Where as many nights remain, the draft's free slots move with them."""
    if not 1 <= len(set(nights)) <= MOST_NIGHTS:
        raise InputError(f"A session has from 1 to {MOST_NIGHTS} nights.")
    with planning(viewer) as viewer:
        known = sessions_of(viewer)
        if session and session not in known:
            raise Hidden
        for other in known:
            if other == session:
                session = other
            elif shared := sorted(set(other.nights) & set(nights)):
                raise InputError(
                    f"The night of {shared[0]} belongs to session {other} already. Change the "
                    "nights of one of the two sessions."
                )
        session = session or MeasurementSession(comparison=viewer.comparison, night_texts=[])
        before = session.nights
        session.name, session.night_texts = name, sorted({str(night) for night in nights})
        session.save_valid()
        if len(before) == len(session.nights):
            _shift_draft(viewer, dict(zip(before, session.nights, strict=True)))
        _note(viewer, f"Session {session} has the nights {', '.join(session.night_texts)}.")
    return session


def _shift_draft(viewer: Viewer, moves: dict[date, date]) -> None:
    opening = first_open_night(viewer)
    nights = [old for old, new in moves.items() if min(old, new) >= opening]
    rows = list(DraftSlot.objects.visible_to(viewer).filter(night__in=nights, pinned=False))
    for row in rows:
        row.night = moves[row.night]
    DraftSlot.objects.bulk_update(rows, ["night"])


def remove_session(viewer: Viewer, session: MeasurementSession) -> None:
    with planning(viewer) as viewer:
        if MeasurementSession.objects.visible_to(viewer).filter(pk=session.pk).delete()[0]:
            _note(viewer, f"Removed session {session}.")


def cover(viewer: Viewer, imported: Iterable[Slot]) -> None:
    """Put an imported grid's nights in sessions: one for the nights that instruments link.

    The caller is `writing`.
    """
    by_instrument = defaultdict(set)
    for slot in imported:
        by_instrument[slot.instrument].add(slot.night)
    groups: list[set[date]] = []
    for nights in by_instrument.values():
        linked = nights.union(*(group for group in groups if group & nights))
        groups = [*(group for group in groups if not group & nights), linked]
    known = sessions_of(viewer)
    for group in sorted(groups, key=min):
        if uncovered := group.difference(*(session.nights for session in known)):
            session = next((one for one in known if group & set(one.nights)), None)
            if session is None:
                session = MeasurementSession(
                    comparison=viewer.comparison, name=free_name(known), night_texts=[]
                )
                known.append(session)
            session.night_texts = sorted(map(str, uncovered.union(session.nights)))
            session.save_valid()


def close_site(viewer: Viewer, site: Site, **values: Any) -> Closure:
    """Takes `first`, `last` and `reason`."""
    with planning(viewer) as viewer:
        if not Site.objects.visible_to(viewer).filter(pk=site.pk).exists():
            raise Hidden
        closure = Closure(comparison=viewer.comparison, site=site, **values)
        closure.save_valid()
        period = f"from {closure.first or 'the start'} to {closure.last or 'the end'}"
        _note(viewer, f"Closed site {site} {period}.")
    return closure


def reopen_site(viewer: Viewer, closure: Closure) -> None:
    with planning(viewer) as viewer:
        if Closure.objects.visible_to(viewer).filter(pk=closure.pk).delete()[0]:
            _note(viewer, f"Removed a {closure}.")


def set_occupations(viewer: Viewer, occupations: int | None) -> None:
    """How many sites each instrument occupies. None: four, or as many as there is room for."""
    with planning(viewer) as viewer:
        plan = Plan.objects.visible_to(viewer).get()
        plan.occupations = occupations
        plan.save_valid()
        _note(viewer, f"Set the occupations of each instrument to {occupations or 'the default'}.")


def set_entrant(
    viewer: Viewer,
    instrument: Instrument,
    *,
    session: MeasurementSession | None = None,
    occupations: int | None = None,
    dropped_out: bool = False,
) -> None:
    """An instrument that drops out leaves the draft at once, but for its past slots."""
    with planning(viewer) as viewer:
        known = Instrument.objects.visible_to(viewer).filter(pk=instrument.pk).exists()
        if not known or session not in (None, *sessions_of(viewer)):
            raise Hidden
        entrant = Entrant.objects.visible_to(viewer).filter(instrument=instrument).first()
        entrant = entrant or Entrant(comparison=viewer.comparison, instrument=instrument)
        entrant.session, entrant.occupations = session, occupations
        entrant.dropped_out = dropped_out
        entrant.save_valid()
        wish = f"session {session or 'by availability'}, {occupations or 'the usual'} occupations"
        if dropped_out:
            wish = "dropped out"
            own = DraftSlot.objects.visible_to(viewer).filter(instrument=instrument)
            own.filter(night__gte=first_open_night(viewer)).delete()
        audit.record(viewer, "timetable", f"{instrument}: {wish}.", Audience.PROGRESS)


def _note(viewer: Viewer, text: str) -> None:
    audit.record(viewer, "timetable", text, Audience.MEMBERS)
