"""Where in an artefact comparison's run a page is, and what it calls the rows there."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from apps.evaluations.display.addresses import Addresses, Link, query
from apps.evaluations.display.tables import Column
from apps.metrology.artefact import headline
from apps.metrology.artefact.points import Point, are_numbers, point_text
from apps.metrology.artefact.result import LaboratoryResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Series
from apps.metrology.artefact.snapshot import has_points as has_points
from apps.metrology.rounding import format_number
from apps.presentation.wording import capitalised

# The solutions besides the headline, which is linked where there is a link.
UNLINKED, PILOT_STUDY = "unlinked", "pilot-study"


def point_name(point: Point) -> str:
    return format_number(point) if isinstance(point, Decimal) else point_text(point)


def point_column(outline: ArtefactSnapshot, series: Series | str | None = None) -> Column:
    points = outline.points_of(series) if series else outline.points
    if points == (None,):
        return Column("Series")
    name = capitalised(outline.point_name)
    if not are_numbers(points):
        return Column(name)
    return Column(f"{name} / {outline.point_unit}" if outline.point_unit else name, True)


def shown_together(outline: ArtefactSnapshot, keys: Iterable[str]) -> list[list[str]]:
    """A series with points has a page to itself. Those with one value in one unit share one."""
    wanted, groups = set(keys), dict[object, list[str]]()
    for each in outline.series:
        if each.key in wanted:
            like = each.key if has_points(outline, each) else (each.unit, each.relative)
            groups.setdefault(like, []).append(each.key)
    return list(groups.values())


def as_shown(point: PointResult, *, linked: bool = False) -> PointResult:
    """Under an assigned value nobody is in the reference, and only a stated reason earns a mark."""
    results: Sequence[LaboratoryResult] = point.degrees_of_equivalence
    if linked and point.link:
        results = headline.equivalences(point)
    elif any(each.in_reference for each in results):
        return point
    marked = (replace(each, in_reference=each.in_reference or not each.reason) for each in results)
    return replace(point, degrees_of_equivalence=tuple(marked))


@dataclass(frozen=True)
class Place:
    """A row is one point of its series, or one of the series that have a single value."""

    to: Addresses
    outline: ArtefactSnapshot
    series: Series
    solution: str = ""  # or UNLINKED, or PILOT_STUDY
    point: Point = None

    @property
    def has_points(self) -> bool:
        return has_points(self.outline, self.series)

    @property
    def row_column(self) -> Column:
        return point_column(self.outline, self.series)

    def query(self, point: Point = None, **more: object) -> str:
        at = {"series": self.series.key, "solution": self.solution, "point": point_text(point)}
        return query(**at | more)

    def point_url(self, point: Point, page: str = "point", **more: object) -> str:
        return self.to.page(page) + self.query(point, **more)

    def row_url(self, row: PointResult) -> str:
        return self.point_url(row.point, series=row.series)

    def laboratory_url(self, name: str) -> str:
        return self.to.page("laboratory") + self.query(laboratory=name)

    def name_of(self, point: Point) -> str:
        unit = self.outline.point_unit if isinstance(point, Decimal) else ""
        return f"{point_name(point)} {unit}".strip()

    def row_name(self, row: PointResult, *, with_unit: bool = False) -> str:
        return (self.name_of if with_unit else point_name)(row.point) or row.series

    def about(self, result: LaboratoryResult, point: Point, series: str = "") -> list[Link]:
        return self.to.about(result, series=series or self.series.key, point=point_text(point))
