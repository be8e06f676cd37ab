"""A request in the form that the search needs: everything by its index."""

from collections.abc import Iterable

from apps.metrology.network.snapshot import Slot
from apps.metrology.timetable.request import Request

Place = tuple[int, int, int]  # instrument, night, site


class Problem:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.dates = sorted(request.session_of_night)
        self.names = [entrant.name for entrant in request.instruments]
        self.occupations = [entrant.occupations for entrant in request.instruments]
        self.sites = range(len(request.sites))
        self.nights = [sorted(map(self.dates.index, s.nights)) for s in request.sessions]
        self.session_of = {night: s for s, nights in enumerate(self.nights) for night in nights}
        self.fixed = self._places(request.immovable)
        self.previous = self._places(request.previous)
        # The (night, site) cells that can take a slot which is not fixed.
        self.open = {
            (night, site)
            for night, day in enumerate(self.dates)
            for site, name in enumerate(request.sites)
            if day >= request.plan_from and not request.is_closed(name, day)
        } - {place[1:] for place in self.fixed}
        self.fixed_of = [[p for p in sorted(self.fixed) if p[0] == i] for i in self.instruments]
        self.allowed = [
            [
                s
                for s, session in enumerate(request.sessions)
                if session.name in request.sessions_for(entrant)
                and all(self.session_of[night] == s for _, night, _ in fixed)
            ]
            for entrant, fixed in zip(request.instruments, self.fixed_of, strict=True)
        ]

    @property
    def instruments(self) -> range:
        return range(len(self.names))

    def lacking(self, instrument: int) -> int:
        """Its occupations that are not fixed."""
        return self.occupations[instrument] - len(self.fixed_of[instrument])

    def room(self, session: int) -> int:
        return sum(self.session_of[night] == session for night, _ in self.open)

    def options(self, instrument: int, session: int) -> list[Place]:
        """The places that the instrument could take besides its fixed ones."""
        fixed = self.fixed_of[instrument]
        return [
            (instrument, night, site)
            for night in self.nights[session]
            for site in self.sites
            if (night, site) in self.open and all(night != n and site != k for _, n, k in fixed)
        ]

    def slots(self, places: Iterable[Place]) -> list[Slot]:
        return [
            Slot(instrument=self.names[i], night=self.dates[night], site=self.request.sites[site])
            for i, night, site in places
        ]

    def _places(self, slots: Iterable[Slot]) -> set[Place]:
        sites = self.request.sites
        return {
            (self.names.index(s.instrument), self.dates.index(s.night), sites.index(s.site))
            for s in slots
            if s.instrument in self.names and s.night in self.dates and s.site in sites
        }
