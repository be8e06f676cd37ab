"""Several budgets as the columns of one table, and the totals that every budget's table prints."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from apps.metrology.budget import Contribution, Recomputed
from apps.metrology.rounding import round_significant, round_to_places
from apps.reports.document.table import Cell, Row, row

AS_STATED = "† As stated, where the row's other figures give another value."

_BLANK = Cell("")
_TOTALS = (
    "Combined standard uncertainty",
    "Expanded uncertainty",
    "Expanded uncertainty, corrections not applied",
    "Recomputed: combined standard uncertainty",
    "Recomputed: expanded uncertainty",
    "Recomputed: the same, corrections not applied",
)
_FURTHER_TOTALS = ("Degrees of freedom", "Coverage factor")


class Total(NamedTuple):
    name: str
    value: Decimal
    dof: Decimal | str | None = None
    k: Decimal | None = None


def as_typed(number: Decimal) -> Decimal:
    """Spreadsheets store computed cells with seventeen digits; four are enough to print."""
    return round_significant(number, 4) if len(number.as_tuple().digits) > 4 else number


def totals_of(budget: Recomputed) -> Iterator[Total]:
    """The stated totals, then those recomputed where they differ or nothing was stated."""
    stated = budget.budget.stated
    if stated.u is not None:
        yield Total(_TOTALS[0], as_typed(stated.u), dof=stated.dof and as_typed(stated.dof))
    if stated.U is not None:
        yield Total(_TOTALS[1], as_typed(stated.U), k=stated.k and as_typed(stated.k))
    if stated.U_uncorrected is not None:
        yield Total(_TOTALS[2], as_typed(stated.U_uncorrected))
    differs = not budget.differing.isdisjoint(("u", "variance", "U"))
    if differs or (stated.u is None and stated.U is None):
        dof = None if budget.is_correlated else "∞" if budget.dof is None else Decimal(budget.dof)
        yield Total(_TOTALS[3], _like(budget.u, stated.u), dof=dof)
        yield Total(_TOTALS[4], _like(budget.U, stated.U), k=round_to_places(budget.k, 2))
        if budget.correction:
            yield Total(_TOTALS[5], round_significant(budget.U_uncorrected))


def _like(recomputed: float, stated: Decimal | None) -> Decimal:
    """With the digits of the stated figure, so that the difference shows; with two at least."""
    digits = len(as_typed(stated).as_tuple().digits) if stated else 0
    return round_significant(recomputed, max(2, digits))


def overrides(part: Contribution) -> bool:
    return part.used == "stated" and bool(part.recomputed)


def contribution_of(part: Contribution) -> Decimal | str | None:
    u = part.u and (part.stated or part.u)
    return round_significant(u) if u else part.row.mark or None


def common_power(budgets: Sequence[Recomputed]) -> int:
    """The power of ten that a table takes out of its figures; 0 where they read well without."""
    largest = max(each.u for each in budgets)
    return 0 if not largest or 1e-2 <= largest < 1e5 else 3 * math.floor(math.log10(largest) / 3)


def rows_of(columns: Sequence[tuple[Recomputed, int] | None]) -> list[Row]:
    """Each column is a budget, with the power of ten that its figures are multiplied by.

    Rows of one name share a line. A blank means that a budget has no such row.
    """
    names: dict[tuple[str, int], str] = {}
    parts: list[dict[tuple[str, int], Cell]] = []
    totals: list[dict[tuple[int, int], Cell]] = []
    for column in columns:
        parts.append({})
        totals.append({})
        if column is None:
            continue
        budget, power = column
        seen = Counter[str]()
        for part in budget.contributions:
            name = " ".join(part.row.name.casefold().split())
            seen[name] += 1
            names.setdefault((name, seen[name]), part.row.name)
            parts[-1][name, seen[name]] = _part(part, power)
        for total in totals_of(budget):
            line = _TOTALS.index(total.name)
            totals[-1][line, 0] = _figure(total.value, power)
            for place, figure in enumerate((total.dof, total.k), 1):
                if figure is not None:
                    totals[-1][line, place] = Cell(figure)
    rows = [row(name, *(own.get(key, _BLANK) for own in parts)) for key, name in names.items()]
    for number, at in enumerate(sorted({key for own in totals for key in own})):
        name = f"\u2003{_FURTHER_TOTALS[at[1] - 1]}" if at[1] else _TOTALS[at[0]]
        rows.append(Row((Cell(name), *(own.get(at, _BLANK) for own in totals)), ruled=not number))
    return rows


def notes_of(budgets: Sequence[tuple[str, Recomputed]]) -> list[str]:
    """What the cells cannot say. A remark that holds for only some columns names them."""
    remarks: dict[str, list[str]] = {}
    for heading, each in budgets:
        for one in each.budget.correlations:
            said = f"r = {one.r} between {one.first} and {one.second}"
            remarks.setdefault(said, []).append(heading)
        for line in each.budget.rows:
            if line.covariance:
                unit = f" ({each.budget.unit})²" * (each.budget.unit not in ("", "1"))
                said = f"{line.name} adds {float(line.covariance):.2g}{unit} to the variance"
                remarks.setdefault(said, []).append(heading)
    stated = any(overrides(part) for _, each in budgets for part in each.contributions)
    return [AS_STATED] * stated + [
        f"{', '.join(where)}: {said}." if len(where) < len(budgets) else f"{said}."
        for said, where in remarks.items()
    ]


def _part(part: Contribution, power: int) -> Cell:
    value = contribution_of(part)
    return (
        _figure(value, power, "†" * overrides(part)) if isinstance(value, Decimal) else Cell(value)
    )


def _figure(value: Decimal, power: int, mark: str = "") -> Cell:
    scaled = value.scaleb(power)
    return Cell(scaled, scientific=scaled.adjusted() < -5, mark=mark)
