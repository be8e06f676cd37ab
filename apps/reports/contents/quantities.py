"""The computed figures that the pilot's text can cite, each as the tables print it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from statistics import stdev
from typing import Any

from apps.metrology.artefact.points import point_key
from apps.metrology.artefact.result import ArtefactResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.network.result import NetworkResult
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.result import Consistency, Deviation, Evaluation
from apps.metrology.rounding import format_number, round_pair, round_significant, round_to_places
from apps.metrology.snapshot import Snapshot
from apps.presentation.equivalence import rounded
from apps.presentation.table import Cell
from apps.reports.contents.artefact.digits import degree_places, reference_places
from apps.reports.contents.artefact.results import reference_cells
from apps.reports.contents.network.results import standard_deviation
from apps.reports.contents.network.setting import UNIT
from apps.reports.contents.wording import guests
from apps.reports.document.marks import citation_name

MEANINGS = {
    "reference": "Reference value",
    "reference.u": "Standard uncertainty of the reference value",
    "reference.U": "Expanded uncertainty of the reference value",
    "doe": "Degree of equivalence, d ± U",
    "doe.d": "d of a degree of equivalence",
    "doe.U": "U of a degree of equivalence",
    "doe.En": "En of a degree of equivalence",
    "doe.sd": "Standard deviation of the degrees of equivalence",
    "linked": "Linked degree of equivalence, d ± U",
    "linked.d": "d of a linked degree of equivalence",
    "linked.U": "U of a linked degree of equivalence",
    "linked.En": "En of a linked degree of equivalence",
    "link": "Linking converter, d ± u",
    "tau": "Dark uncertainty",
    "chi-squared": "Chi-squared",
    "birge": "Birge ratio",
}


@dataclass(frozen=True, slots=True)
class Quantity:
    what: str  # a key of MEANINGS
    where: str  # a site, a participant, a series and a point: those that apply, with commas
    printed: str

    @property
    def name(self) -> str:
        return citation_name(f"{self.what} {self.where}")


def quantities(snapshot: Snapshot, result: Evaluation) -> Iterator[Quantity]:
    return _OF_DESIGN[snapshot.design](snapshot, result)


def _with_unit(unit: str, *figures: Decimal | Cell) -> str:
    words = "\u00a0±\u00a0".join(
        f.shown if isinstance(f, Cell) else format_number(f) for f in figures
    )
    if unit in ("", "1"):
        return words
    return (f"({words})" if len(figures) > 1 else words) + "\u00a0" * (unit != "°") + unit


def _reference(
    where: str, value: Decimal | Cell, expanded: Decimal, u: float, unit: str
) -> Iterator[Quantity]:
    yield Quantity("reference", where, _with_unit(unit, value))
    yield Quantity("reference.u", where, _with_unit(unit, round_significant(u)))
    yield Quantity("reference.U", where, _with_unit(unit, expanded))


def _degree(
    what: str, where: str, one: Deviation, unit: str, places: int | None
) -> Iterator[Quantity]:
    d, expanded = rounded(one.d, one.U, places)
    yield Quantity(what, where, _with_unit(unit, d, expanded))
    yield Quantity(f"{what}.d", where, _with_unit(unit, d))
    yield Quantity(f"{what}.U", where, _with_unit(unit, expanded))
    if one.En is not None:
        yield Quantity(f"{what}.En", where, format_number(round_to_places(one.En, 2)))


def _scatter(
    where: str, deviation: float | None, test: Consistency | None, unit: str
) -> Iterator[Quantity]:
    if deviation is not None:
        yield Quantity("doe.sd", where, _with_unit(unit, round_significant(deviation)))
    if test:
        yield Quantity("chi-squared", where, format_number(round_to_places(test.chi_squared, 1)))
        yield Quantity("birge", where, format_number(round_to_places(test.birge_ratio, 2)))


def _of_network(snapshot: NetworkSnapshot, result: NetworkResult) -> Iterator[Quantity]:
    for site in result.reference_values:
        value = Cell(round_pair(site.value, site.u)[0], grouped=True)
        yield from _reference(site.site, value, round_significant(2 * site.u), site.u, UNIT)
    yield from _scatter("", standard_deviation(snapshot, result), result.consistency, UNIT)
    if link := result.linking_converter:
        yield Quantity("link", "", _with_unit(UNIT, *round_pair(link.d, link.u)))
    for one in result.degrees_of_equivalence:
        yield from _degree("doe", one.participant, one, UNIT, None)


def _of_artefacts(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Iterator[Quantity]:
    series, outside = {one.key: one for one in snapshot.series}, guests(snapshot)
    places = degree_places(snapshot, result.points)
    finer = reference_places(snapshot, result.points)
    for point in result.points:
        where = ", ".join(filter(None, (point.series, point_key(point.point))))
        unit = series[point.series].unit
        value, expanded = reference_cells(point, finer)
        if value is not None and expanded is not None:
            yield from _reference(where, value, expanded, point.u or 0, unit)
        yield from _at_point(where, point, unit, places.get(point.series))
        ds = [one.d for one in point.degrees_of_equivalence if one.participant not in outside]
        deviation = stdev(ds) if len(ds) > 1 else None
        yield from _scatter(where, deviation, point.consistency, unit)


def _at_point(where: str, point: PointResult, unit: str, places: int | None) -> Iterator[Quantity]:
    if point.tau is not None:
        yield Quantity("tau", where, _with_unit(unit, round_significant(point.tau)))
    for one in point.degrees_of_equivalence:
        whose = f"{one.participant}, {where}"
        if point.own_samples:
            value, u = point.reference_of(one), one.u_reference or 0
            yield from _reference(whose, *round_pair(value, 2 * u), u, unit)
        yield from _degree("doe", whose, one, unit, places)
    for linked in point.link.degrees_of_equivalence if point.link else ():
        yield from _degree("linked", f"{linked.participant}, {where}", linked, unit, places)


_OF_DESIGN: dict[str, Callable[[Any, Any], Iterator[Quantity]]] = {
    "network": _of_network,
    "artefact": _of_artefacts,
}
