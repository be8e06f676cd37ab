"""Whether a participant, a series or a point is one of the comparison's."""

from collections.abc import Iterator

from apps.metrology import checks
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.snapshot import ArtefactSnapshot


class Names:
    def __init__(self, snapshot: ArtefactSnapshot) -> None:
        self.participants = {participant.name for participant in snapshot.participants}
        self.series = {series.key: series for series in snapshot.series}
        self.points = {key: set(snapshot.points_of(key)) for key in self.series}
        self._any_point = set(snapshot.points).union(*self.points.values())

    def unknown(
        self,
        place: str,
        participant: str | None = None,
        series: str | None = None,
        point: Point = None,
    ) -> Iterator[str]:
        """What is None is not checked."""
        if participant is not None:
            yield from checks.known(place, "participant", participant, self.participants)
        if series is not None:
            yield from checks.known(place, "series", series, self.series)
        if point is None:
            return
        if point not in self._any_point:
            yield from checks.known(place, "point", point, ())
        elif series in self.points and point not in self.points[series]:
            yield f"{place}: the series {series} has no point “{point}”."

    def unplaced(
        self, place: str, participant: str | None, series: str, point: Point
    ) -> Iterator[str]:
        """The same for a figure, which needs a point unless its series has one value."""
        yield from self.unknown(place, participant, series, point)
        if point is None and None not in self.points.get(series, {None}):
            yield f"{place}: the point is missing."
