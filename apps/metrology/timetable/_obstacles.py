"""Why a request has no timetable."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from apps.metrology.timetable._problem import Problem
from apps.metrology.timetable.rules import Rule


def obstacles(problem: Problem) -> list[str]:
    """The causes that counting reveals. A request with none may still be impossible."""
    alone = [message for i in problem.instruments if (message := _obstacle_of(problem, i))]
    return alone or list(_crowding(problem))


def contention(problem: Problem, instruments: Sequence[int]) -> str:
    """For instruments that each fit alone and have enough slots in all, yet do not fit together."""
    names = ", ".join(problem.names[i] for i in instruments)
    sessions = _sessions(problem, sorted({s for i in instruments for s in problem.allowed[i]}))
    return (
        f"{Rule.ONE_INSTRUMENT_A_NIGHT}, but {names} cannot all have different sites on different "
        f"nights among the free slots of {sessions}. Add a night, open a site or release a slot."
    )


def indivisible(problem: Problem) -> str:
    """For slots that suffice in all, but only if some instrument came in two sessions."""
    rooms = ", ".join(
        f"{problem.room(s)} in {session.name}" for s, session in enumerate(problem.request.sessions)
    )
    needed = sum(map(problem.lacking, problem.instruments))
    return (
        f"{Rule.WITHIN_SESSION}, but no grouping by availability fits the {needed} occupations "
        f"into the sessions' free slots ({rooms}). Add a night, open a site or widen availability."
    )


def _obstacle_of(problem: Problem, i: int) -> str:
    name, occupations, allowed = problem.names[i], problem.occupations[i], problem.allowed[i]
    needs = f"{name} needs {occupations} occupations"
    if problem.lacking(i) < 0:
        fixed = len(problem.fixed_of[i])
        return f"Past and pinned slots stay, but {name} has {fixed} and asks for {occupations}."
    if not allowed:
        return f"{Rule.WITHIN_SESSION}, but {name} is available for none."
    if occupations > len(problem.sites):
        return f"{Rule.SITE_ONCE}, but {needs} and the station has {len(problem.sites)} site(s)."
    sessions = _sessions(problem, allowed)
    nights = max(len(problem.nights[s]) for s in allowed)
    if occupations > nights:
        return f"{Rule.ONE_SITE_A_NIGHT}, but {needs} and can stay {nights} night(s) in {sessions}."
    most = len(problem.fixed_of[i]) + max(_most_occupations(problem, i, s) for s in allowed)
    if occupations > most:
        return (
            f"{Rule.SITE_ONCE}, and one a night, but {needs} and the closed, past and pinned "
            f"slots of {sessions} leave room for {most}."
        )
    return ""


def _most_occupations(problem: Problem, i: int, session: int) -> int:
    free = np.zeros((len(problem.dates), len(problem.sites)))
    for _, night, site in problem.options(i, session):
        free[night, site] = 1
    return int(free[linear_sum_assignment(free, maximize=True)].sum())


def _crowding(problem: Problem) -> Iterator[str]:
    everywhere = tuple(range(len(problem.nights)))
    crowded: list[set[int]] = []
    for sessions in sorted(dict.fromkeys([*map(tuple, problem.allowed), everywhere]), key=len):
        confined = [i for i in problem.instruments if set(problem.allowed[i]) <= set(sessions)]
        needed = sum(map(problem.lacking, confined))
        room = sum(map(problem.room, sessions))
        if needed > room and not any(smaller <= set(sessions) for smaller in crowded):
            crowded.append(set(sessions))
            yield (
                f"{Rule.ONE_INSTRUMENT_A_NIGHT}, but the {len(confined)} instruments of "
                f"{_sessions(problem, sessions)} need {needed} slots and {room} are free."
            )


def _sessions(problem: Problem, sessions: Sequence[int]) -> str:
    names = ", ".join(problem.request.sessions[s].name for s in sessions)
    return f"session {names}" if len(sessions) == 1 else f"sessions {names}"
