"""Sentences about points, each said once for all the points of a series that it concerns."""

from collections import defaultdict
from collections.abc import Iterator

from apps.metrology.artefact.points import Point
from apps.metrology.artefact.snapshot import ArtefactSnapshot


class Remarks:
    def __init__(self, snapshot: ArtefactSnapshot) -> None:
        self._snapshot = snapshot
        self._points: dict[tuple[str, str], dict[Point, None]] = defaultdict(dict)

    def add(self, series: str, point: Point, *sentences: str) -> None:
        for sentence in filter(None, sentences):
            self._points[series, sentence][point] = None

    def __iter__(self) -> Iterator[str]:
        for (series, sentence), points in self._points.items():
            everywhere = len(points) == len(self._snapshot.points_of(series))
            yield f"{series if everywhere else self._snapshot.place(series, *points)}: {sentence}"
