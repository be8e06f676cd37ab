"""What one table or graph shows: a series at its points, or like series that have one value."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Protocol, TypeVar

from apps.metrology.artefact.points import Point, are_numbers, point_text
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Series
from apps.reports.contents.equivalence import spans_decades
from apps.reports.contents.wording import capitalised, listed, per
from apps.reports.document.figure import Graph, Trace
from apps.reports.document.table import Column, columns

_MOST_NAMED_IN_A_TITLE = 4


class Placed(Protocol):
    @property
    def series(self) -> str: ...
    @property
    def point(self) -> Point: ...


P = TypeVar("P", bound=Placed)


@dataclass(frozen=True)
class Panel:
    members: tuple[Series, ...]
    places: tuple[tuple[str, Point], ...]  # (series, point), in the protocol's order
    heading: str  # of the column that names the places

    @property
    def series(self) -> Series:
        """The first, whose unit and kind of uncertainty they all have."""
        return self.members[0]

    @property
    def key(self) -> str:
        return self.series.key

    @property
    def title(self) -> str:
        keys = [each.key for each in self.members]
        return listed(keys) if len(keys) <= _MOST_NAMED_IN_A_TITLE else f"{keys[0]} to {keys[-1]}"

    @property
    def numeric(self) -> bool:
        return are_numbers(point for _, point in self.places)

    @property
    def column(self) -> tuple[Column, ...]:
        return columns(self.heading)

    def label(self, item: Placed) -> Decimal | str:
        """A place's own cell or heading."""
        return item.series if item.point is None else item.point

    def name(self, item: Placed) -> str:
        return point_text(self.label(item))

    def select(self, items: Iterable[P]) -> list[P]:
        wanted = set(self.places)
        return [each for each in items if (each.series, each.point) in wanted]

    def graph(
        self, items: Sequence[Placed], trace: Trace, y_title: str, zero: bool = False
    ) -> Graph:
        """One trace, with a value for each item: on a scale of numbers, or by name."""
        numbers = [each.point for each in items if isinstance(each.point, Decimal)]
        names = () if self.numeric else tuple(dict.fromkeys(map(self.name, items)))
        x = (names.index(self.name(each)) for each in items) if names else numbers
        return Graph(
            traces=(replace(trace, x=tuple(map(float, x))),),
            x_title=self.heading,
            y_title=y_title,
            categories=names,
            log_x=self.numeric
            and spans_decades([p for _, p in self.places if isinstance(p, Decimal)]),
            zero_line=zero,
        )


def panel_of(snapshot: ArtefactSnapshot, *members: Series) -> Panel:
    places = tuple((each.key, point) for each in members for point in snapshot.points_of(each))
    numbers = any(isinstance(point, Decimal) for _, point in places)
    heading = capitalised(snapshot.point_name) + per(snapshot.point_unit if numbers else "")
    return Panel(members, places, "Series" if places[0][1] is None else heading)


def panels(snapshot: ArtefactSnapshot) -> list[Panel]:
    """Of the series in use."""
    groups: dict[object, list[Series]] = {}
    for series in snapshot.series_in_use():
        single = snapshot.points_of(series) == (None,)
        groups.setdefault((series.unit, series.relative) if single else series.key, []).append(
            series
        )
    return [panel_of(snapshot, *members) for members in groups.values()]


def by_panel(snapshot: ArtefactSnapshot, items: Sequence[P]) -> Iterator[tuple[Panel, list[P]]]:
    for panel in panels(snapshot):
        if own := panel.select(items):
            yield panel, own


def has_points(snapshot: ArtefactSnapshot) -> bool:
    """False where every series has one value: such documents never speak of points."""
    return not snapshot.series or any(snapshot.points_of(s) != (None,) for s in snapshot.series)
