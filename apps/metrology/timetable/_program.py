"""The exact part: integer programs that group the instruments and find a first timetable."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from apps.metrology.timetable._problem import Place, Problem

Terms = Mapping[Hashable, float]
_INFEASIBLE = 2


class _Program:
    """Linear constraints on variables that are 0 or 1, each known by a key."""

    def __init__(self) -> None:
        self.columns: dict[Hashable, int] = {}
        self.rows: list[tuple[dict[int, float], float, float]] = []

    def require(self, terms: Terms, low: float = -np.inf, high: float = np.inf) -> None:
        row = {self.columns.setdefault(key, len(self.columns)): c for key, c in terms.items()}
        self.rows.append((row, low, high))

    def minimise(self, cost: Terms, nodes: int | None = None) -> set[Hashable] | None:
        """The variables that are 1. Only a limit on nodes makes the answer inexact."""
        rows, low, high = zip(*self.rows, strict=True)
        entries = [(c, r, column) for r, row in enumerate(rows) for column, c in row.items()]
        values, *indices = zip(*entries, strict=True)
        matrix = coo_array(
            (values, tuple(np.array(indices, dtype=np.int32))), shape=(len(rows), len(self.columns))
        )
        result = milp(
            [cost.get(key, 0) for key in self.columns],
            integrality=1,
            bounds=Bounds(0, 1),
            constraints=LinearConstraint(matrix, low, high),
            options={"node_limit": nodes, "mip_rel_gap": 1e-3 if nodes else 0},
        )
        if result.x is not None:
            return {key for key, x in zip(self.columns, result.x, strict=True) if x > 0.5}
        if result.status != _INFEASIBLE and not nodes:
            raise RuntimeError(f"The timetable's integer program failed: {result.message}")
        return None


def group(problem: Problem) -> list[int] | None:
    """A session for each instrument, judged by the number of open slots alone."""
    if all(len(sessions) == 1 for sessions in problem.allowed):
        return [sessions[0] for sessions in problem.allowed]
    chosen = _solve(problem, _grouping(problem), {})
    if chosen is None:
        return None
    return [s for i in problem.instruments for s in problem.allowed[i] if ("in", i, s) in chosen]


def place(problem: Problem) -> list[Place] | None:
    """A timetable that keeps most of the previous one, or None if there is no timetable."""
    program = _grouping(problem)
    cells = defaultdict(list)
    candidates = []
    for i in problem.instruments:
        for s in problem.allowed[i]:
            options = problem.options(i, s)
            candidates += options
            program.require(_sum(options) | {("in", i, s): -problem.lacking(i)}, 0, 0)
            exclusive = defaultdict(list)
            for option in options:
                exclusive["night", option[1]].append(option)
                exclusive["site", option[2]].append(option)
                cells[option[1:]].append(option)
            for rivals in exclusive.values():
                program.require(_sum(rivals) | {("in", i, s): -1}, high=0)
    for rivals in cells.values():
        program.require(_sum(rivals), high=1)
    chosen = _solve(problem, program, _sum(p for p in candidates if p in problem.previous))
    if chosen is None:
        return None
    return sorted(problem.fixed) + [option for option in candidates if option in chosen]


def _sum(keys: Iterable[Hashable]) -> dict[Hashable, float]:
    return dict.fromkeys(keys, 1)


def _grouping(problem: Problem) -> _Program:
    program = _Program()
    for i in problem.instruments:
        program.require(_sum(("in", i, s) for s in problem.allowed[i]), 1, 1)
    for s in range(len(problem.nights)):
        load: Terms = {
            ("in", i, s): problem.lacking(i) for i in problem.instruments if s in problem.allowed[i]
        }
        program.require(load, high=problem.room(s))
    return program


def _solve(problem: Problem, program: _Program, kept: Terms) -> set[Hashable] | None:
    """Keep the most slots; then split the fewest institutes; then even out the groups."""
    visits: dict[Hashable, float] = {}
    for i, entrant in enumerate(problem.request.instruments):
        for s in problem.allowed[i] if entrant.institute else ():
            visit = ("visit", entrant.institute, s)
            visits[visit] = 1
            program.require({("in", i, s): 1, visit: -1}, high=0)
    cost = visits | dict.fromkeys(kept, -len(visits) - 1.0)
    chosen = program.minimise(cost)
    if chosen is None or all(len(sessions) == 1 for sessions in problem.allowed):
        return chosen
    for terms in (visits, kept):
        best = len(chosen & terms.keys())
        program.require(terms, best, best)
    # Each further instrument in a session costs more than the one before.
    crowding: dict[Hashable, float] = {}
    for s in range(len(problem.nights)):
        members = [("in", i, s) for i in problem.instruments if s in problem.allowed[i]]
        room = problem.room(s) + 1
        seats: Terms = {("seat", s, n): (n + 0.5) / room for n in range(len(members))}
        program.require(_sum(members) | dict.fromkeys(seats, -1), 0, 0)
        crowding |= seats
    return program.minimise(crowding, nodes=20) or chosen
