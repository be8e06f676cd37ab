"""Simulated annealing of the sites that each instrument occupies."""

from collections.abc import Callable
from math import exp
from random import Random

from apps.metrology.timetable._grid import Grid
from apps.metrology.timetable._problem import Problem

Score = tuple[int, int]  # missing pairs, sum of squared overlaps

_ROUNDS = 12
_EXPLORING = 8  # the remaining rounds polish the best design so far
_STAGES = 12  # temperatures in a round
_EFFORT = 8  # a round's moves, over the square of the occupations to plan
_MOST_MOVES = 80_000
_HOT, _WARM, _COLD = 2.0, 1.0, 0.35
_PENALTY = (3.0, 8.0)  # squares that a missing pair is worth, as a round starts and ends
_EXCHANGES = 0.5  # the share of moves that are exchanges though the new site has room


class _Search:
    def __init__(self, problem: Problem, grids: list[Grid], random: Random) -> None:
        self.problem, self.grids, self.random = problem, list(grids), random
        self.members = [0] * len(problem.sites)  # for each site, its instruments as bits
        self.sites: list[list[int]] = [[] for _ in problem.instruments]
        self.session = [0] * len(problem.names)
        for grid in grids:
            for i, _, site in grid.places():
                self.members[site] |= 1 << i
                self.sites[i].append(site)
                self.session[i] = grid.session
        self.groups = [sum({1 << i for i, _, _ in grid.places()}) for grid in grids]
        usable = problem.open | {place[1:] for place in problem.fixed}
        self.room = [
            [sum((night, site) in usable for night in nights) for site in problem.sites]
            for nights in problem.nights
        ]
        self.pinned = [{site for _, _, site in fixed} for fixed in problem.fixed_of]
        self.movable = [
            (i, k)
            for i, sites in enumerate(self.sites)
            for k, site in enumerate(sites)
            if site not in self.pinned[i]
        ]
        shared = [len({*a} & {*b}) for i, a in enumerate(self.sites) for b in self.sites[:i]]
        self.score: Score = (shared.count(0), sum(overlap**2 for overlap in shared))
        self.best, self.best_grids = self.score, list(grids)

    def run(self, moves: int, temperature: float, penalty: float) -> None:
        """Try to send an instrument to another site, alone or in exchange with a second one."""
        members, sites, movable, pinned = self.members, self.sites, self.movable, self.pinned
        shift, uniform, count = self._shift, self.random.random, len(members)
        for _ in range(moves):
            i, k = movable[int(uniform() * len(movable))]
            old, new = sites[i][k], int(uniform() * count)
            if new in sites[i]:
                continue
            session = self.session[i]
            here = members[new] & self.groups[session]
            partners = (here if here.bit_count() >= self.room[session][new] else 0) & ~members[old]
            if not partners and uniform() < _EXCHANGES:
                partners = members[new] & ~members[old]
            shifts = [(i, old, new)]
            if partners:
                # The first partner at or after a random position, going round.
                start = int(uniform() * len(sites))
                partners = partners >> start << start or partners
                j = (partners & -partners).bit_length() - 1
                if new in pinned[j]:
                    continue
                shifts.append((j, new, old))
            at_old, at_new = members[old], members[new]
            missing, squares = shift(i, old, new)
            if partners:
                more_missing, more_squares = shift(j, new, old)
                missing += more_missing
                squares += more_squares
            rise = penalty * missing + squares
            accepted = rise <= 0 or uniform() < exp(-rise / temperature)
            if not (accepted and self._commit(shifts, missing, squares)):
                members[old], members[new] = at_old, at_new

    def _shift(self, i: int, old: int, new: int) -> Score:
        """Move an instrument in `members`, and return the change of the score.

        Whoever is on the new site, and shares r of the instrument's other sites, goes from r² to
        (r + 1)²; whoever is on the old site goes the other way.
        """
        members = self.members
        left, joined = members[old] ^ 1 << i, members[new]
        met = shared = 0
        for site in self.sites[i]:
            if site != old:
                others = members[site]
                met |= others
                shared += (others & joined).bit_count() - (others & left).bit_count()
        members[old], members[new] = left, joined | 1 << i
        missing = (met | left).bit_count() - (met | joined).bit_count()
        return missing, 2 * shared + joined.bit_count() - left.bit_count()

    def _commit(self, shifts: list[tuple[int, int, int]], missing: int, squares: int) -> bool:
        """Make the move, if nights can be found for it."""
        grids = self.grids.copy()
        for session in {self.session[i] for i, _, _ in shifts}:
            grid = grids[session].after([s for s in shifts if self.session[s[0]] == session])
            if grid is None:
                return False
            grids[session] = grid
        self.grids = grids
        for i, old, new in shifts:
            self.sites[i][self.sites[i].index(old)] = new
        self.score = (self.score[0] + missing, self.score[1] + squares)
        if self.score < self.best:
            self.best, self.best_grids = self.score, grids
        return True


def anneal(
    problem: Problem, grids: list[Grid], random: Random, progress: Callable[[float], None]
) -> list[Grid]:
    """The best grids met in several rounds of heating and cooling."""
    search = _Search(problem, grids, random)
    # The previous plan leaves little to search, however large it is.
    free = sum(p not in problem.previous for grid in grids for p in grid.places())
    free = min(len(search.movable), free - len(problem.fixed - problem.previous) + 4)
    moves = min(_EFFORT * free**2, _MOST_MOVES) // _STAGES
    floor, urgency = _least_squares(problem), 1.0
    for round_ in range(_ROUNDS):
        if search.best == (0, floor):
            break
        exploring = round_ < _EXPLORING
        if not exploring:
            search = _Search(problem, search.best_grids, random)
        hot = _HOT if exploring else _WARM
        for stage in range(_STAGES):
            cooled = stage / (_STAGES - 1)
            penalty = urgency * (_PENALTY[0] + cooled * (_PENALTY[1] - _PENALTY[0]))
            search.run(moves, hot * (_COLD / hot) ** cooled, penalty)
            progress((round_ * _STAGES + stage) / (_ROUNDS * _STAGES))
        if search.best[0]:  # missing pairs come first, whatever they cost in squares
            urgency *= 2
    return search.best_grids


def _least_squares(problem: Problem) -> int:
    """No design beats equal use of the sites, with equal overlaps."""
    count, sites = len(problem.names), len(problem.sites)
    total = sum(problem.occupations)
    shared = (_even_squares(total, sites) - total) // 2
    return _even_squares(shared, max(1, count * (count - 1) // 2))


def _even_squares(total: int, parts: int) -> int:
    each, rest = divmod(total, parts)
    return rest * (each + 1) ** 2 + (parts - rest) * each**2
