"""A figure that can be cited, and those that every design prints alike."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from apps.metrology.result import Consistency, Deviation
from apps.metrology.rounding import format_number, round_significant, round_to_places
from apps.presentation.equivalence import rounded
from apps.presentation.table import Cell
from apps.reports.document.marks import citation_name


@dataclass(frozen=True, slots=True)
class Quantity:
    what: str  # a key of MEANINGS
    where: str  # a site, a participant, a series and a point: those that apply, with commas
    printed: str

    @property
    def name(self) -> str:
        return citation_name(f"{self.what} {self.where}")


def with_unit(unit: str, *figures: Decimal | Cell) -> str:
    words = "\u00a0±\u00a0".join(
        f.shown if isinstance(f, Cell) else format_number(f) for f in figures
    )
    if unit in ("", "1"):
        return words
    return (f"({words})" if len(figures) > 1 else words) + "\u00a0" * (unit != "°") + unit


def of_reference(
    where: str, value: Decimal | Cell, expanded: Decimal, u: float, unit: str
) -> Iterator[Quantity]:
    yield Quantity("reference", where, with_unit(unit, value))
    yield Quantity("reference.u", where, with_unit(unit, round_significant(u)))
    yield Quantity("reference.U", where, with_unit(unit, expanded))


def of_degree(
    what: str, where: str, one: Deviation, unit: str, places: int | None
) -> Iterator[Quantity]:
    d, expanded = rounded(one.d, one.U, places)
    yield Quantity(what, where, with_unit(unit, d, expanded))
    yield Quantity(f"{what}.d", where, with_unit(unit, d))
    yield Quantity(f"{what}.U", where, with_unit(unit, expanded))
    if one.En is not None:
        yield Quantity(f"{what}.En", where, format_number(round_to_places(one.En, 2)))


def of_scatter(
    where: str, deviation: float | None, test: Consistency | None, unit: str
) -> Iterator[Quantity]:
    if deviation is not None:
        yield Quantity("doe.sd", where, with_unit(unit, round_significant(deviation)))
    if test:
        yield Quantity("chi-squared", where, format_number(round_to_places(test.chi_squared, 1)))
        yield Quantity("birge", where, format_number(round_to_places(test.birge_ratio, 2)))
