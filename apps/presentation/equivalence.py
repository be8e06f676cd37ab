"""Degrees of equivalence as cells and as tables."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from apps.metrology.network.result import ReferenceValue
from apps.metrology.result import DegreeOfEquivalence, Deviation
from apps.metrology.rounding import round_pair, round_to_places
from apps.presentation.table import Cell, Table, columns, row
from apps.presentation.text import text
from apps.presentation.wording import per


def rounded(value: float, uncertainty: float, places: int | None = None) -> tuple[Decimal, Decimal]:
    """To so many places; by default to two significant digits of the uncertainty.

    An uncertainty is never rounded away: one that is too small for `places` keeps one digit.
    """
    if places is None:
        return round_pair(value, uncertainty)
    if uncertainty and not round_to_places(uncertainty, places):
        return round_pair(value, uncertainty, digits=1)
    return round_to_places(value, places), round_to_places(uncertainty, places)


def deviation_cells(
    deviation: Deviation | None, starred: bool = False, places: int | None = None
) -> tuple[Cell, Cell]:
    """d and U, shaded where the unrounded |d| exceeds the unrounded U."""
    if deviation is None:
        return Cell(None), Cell(None)
    d, expanded = rounded(deviation.d, deviation.U, places)
    shaded = not deviation.equivalent
    return Cell(d, shaded, starred), Cell(expanded, shaded)


def degree_cells(degree: DegreeOfEquivalence | None) -> tuple[Cell, Cell]:
    return deviation_cells(degree, starred=degree is not None and not degree.in_reference)


def fixed(number: float | None, places: int) -> Decimal | None:
    """For figures that have no uncertainty, such as En and chi-squared."""
    return None if number is None else round_to_places(number, places)


def side_by_side(
    who: str, solutions: Mapping[str, Sequence[DegreeOfEquivalence]], unit: str = ""
) -> Table:
    """A row for each participant, with d and U in each of the named solutions."""
    headings = text("*d*{}", per(unit)), text("*U*{}", per(unit))
    named = [{each.participant: each for each in degrees} for degrees in solutions.values()]
    return Table(
        columns=columns(who) + tuple(c for one in solutions for c in columns(*headings, group=one)),
        rows=tuple(
            row(name, *(cell for degrees in named for cell in degree_cells(degrees.get(name))))
            for name in dict.fromkeys(name for degrees in named for name in degrees)
        ),
    )


def site_cells(value: ReferenceValue | None) -> tuple[Cell, Cell]:
    """A site's g and its standard uncertainty."""
    g, u = round_pair(value.value, value.u) if value else (None, None)
    return Cell(g, grouped=True), Cell(u)


def sites_side_by_side(solutions: Mapping[str, Sequence[ReferenceValue]], unit: str = "") -> Table:
    """A row for each site, with g and u in each of the named solutions."""
    headings = text("*g*{}", per(unit)), text("*u*{}", per(unit))
    named = [{each.site: each for each in values} for values in solutions.values()]
    return Table(
        columns=columns("Site")
        + tuple(c for one in solutions for c in columns(*headings, group=one)),
        rows=tuple(
            row(site, *(cell for values in named for cell in site_cells(values.get(site))))
            for site in dict.fromkeys(site for values in named for site in values)
        ),
    )
