"""The nights of one session: an edge colouring that is repaired as the sites change."""

from collections.abc import Iterable

from apps.metrology.timetable._problem import Place, Problem


class Grid:
    """Always obeys the hard rules."""

    def __init__(self, problem: Problem, session: int, places: Iterable[Place] = ()) -> None:
        self.problem = problem
        self.session = session
        self.site_of: dict[tuple[int, int], int] = {}  # by instrument and night
        self.holder: dict[tuple[int, int], int] = {}  # by night and site
        self.kept = 0  # slots of the previous plan
        for place in places:
            self._put(place)

    def places(self) -> list[Place]:
        return [(instrument, night, site) for (instrument, night), site in self.site_of.items()]

    def after(self, shifts: list[tuple[int, int, int]]) -> "Grid | None":
        """A copy with each (instrument, old site, new site) done, if no more slots are moved."""
        grid = Grid(self.problem, self.session)
        grid.site_of, grid.holder, grid.kept = self.site_of.copy(), self.holder.copy(), self.kept
        for instrument, old, _ in shifts:
            for night in self.problem.nights[self.session]:
                if self.holder.get((night, old)) == instrument:
                    grid._take((instrument, night, old))
        done = all(grid.add(instrument, new) for instrument, _, new in shifts)
        return grid if done and grid.kept >= self.kept else None

    def add(self, instrument: int, site: int) -> bool:
        """Find a night for an occupation, exchanging two nights along a Kempe chain if need be.

        Without closures, fixed or previous slots this succeeds whenever both the instrument and
        the site have a night to spare (Kőnig's theorem).
        """
        problem = self.problem
        nights = problem.nights[self.session]
        idle = [n for n in nights if (instrument, n) not in self.site_of]
        vacant = [n for n in nights if (n, site) in problem.open and (n, site) not in self.holder]
        if both := [(instrument, n, site) for n in idle if n in vacant]:
            self._put(max(both, key=problem.previous.__contains__))
            return True
        for a in idle:
            for b in vacant:
                if (a, site) in problem.open and self._exchange(
                    (self.holder[a, site], a, site), b, from_site=True
                ):
                    self._put((instrument, a, site))
                    return True
                if self._exchange((instrument, b, self.site_of[instrument, b]), a, from_site=False):
                    self._put((instrument, b, site))
                    return True
        return False

    def _exchange(self, first: Place, other: int, from_site: bool) -> bool:
        """Move a slot to the other night, and whatever is then in its way to the first."""
        problem = self.problem
        chain = []
        instrument, night, site = first
        while instrument >= 0 and site >= 0:
            place = (instrument, night, site)
            if place in problem.fixed or place in problem.previous:
                return False
            if (other, site) not in problem.open:
                return False
            chain.append((place, other))
            if from_site:
                site = self.site_of.get((instrument, other), -1)
            else:
                instrument = self.holder.get((other, site), -1)
            night, other, from_site = other, night, not from_site
        for place, _ in chain:
            self._take(place)
        for (instrument, _, site), night in chain:
            self._put((instrument, night, site))
        return True

    def _put(self, place: Place) -> None:
        instrument, night, site = place
        self.site_of[instrument, night] = site
        self.holder[night, site] = instrument
        self.kept += place in self.problem.previous

    def _take(self, place: Place) -> None:
        instrument, night, site = place
        del self.site_of[instrument, night], self.holder[night, site]
        self.kept -= place in self.problem.previous
