"""Telling a row of headings from other rows, and what each of its columns holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from apps.formats.budgets.bands import find_band
from apps.formats.budgets.columns import CONTRIBUTIONS, INPUTS
from apps.formats.budgets.wording import looks_numeric, root_unit, usual_unit, words
from apps.formats.cells import CellError
from apps.formats.problems import ReadError, quote
from apps.formats.release_0_1.wording import unit_in
from apps.formats.tables import Cell
from apps.metrology.budget import Band
from apps.metrology.errors import InputError

# The first that matches decides. The keys are the fields of BudgetRow, where it has one.
_MEANINGS = [
    (key, re.compile(pattern))
    for key, pattern in (
        ("ignored", r"^u ?i? ?\^?4|^(no|nr|n°|#|i|index|share|rank|symbol)\W*$|^(share|percent)"),
        ("unread", r"^not read$"),
        ("remark", r"^(remark|comment|note)s?$"),
        ("dof", r"degrees? of freedom|^d\.? ?o\.? ?f\b|^d\.?f\b|^deg\w*\.? ?(of )?fr"),
        ("dof", r"^(ν|v|n|nu) ?(i|eff)$|^(ν|nu)$"),
        ("u_or_a", r"^u ?i? or a ?i?\b|^expanded unc"),
        (
            "evaluation",
            r"^((evaluation|uncertainty) )?type( of (eval|unc)\w+)?(\W+a ?(/|or) ?b\W*)?$",
        ),
        ("evaluation", r"^a ?(/|or) ?b$|^evaluation$"),
        ("type_a", r"\btype[ -]?a\b|^[sσ] ?i$"),
        ("type_b", r"\btype[ -]?b\b|^a ?i$|^(half|semi)[ -]?(width|range)|^limits?\b"),
        ("distribution", r"distrib|^pdf$|^distr?\b"),
        ("divisor", r"^divisor|^divider"),
        ("variance_contribution", r"contrib.*(variance|u ?i? ?\^?2)|variance.*contrib"),
        ("variance_contribution", r"^u ?i? ?\^?2 ?i? ?\([yg]\)"),
        ("variance", r"^(equiv\w*\.? )?variance|^u ?\^?2 ?\(x"),
        (
            "u_contribution",
            r"contrib|^equiv\w*\.? (st|unc)|\bu ?i? ?\([yg]\)|^\|?c ?i?\|? ?[·*×] ?u",
        ),
        ("sensitivity", r"^sens|^c ?i?$|^coeff"),
        ("correction", r"^corr(ections?|\b)|^[δd]g\b"),
        ("u", r"\bu ?\(x ?i?\)"),
        ("name", r"^(sources?|components?|influence|uncertainty (source|component|budget))"),
        (
            "standard",
            r"^(rel\w*\.? )?((standard|std?\.?) )?unc|^(standard|std\.?) dev|^u ?i?($|\W)",
        ),
        ("unit", r"^units?\b"),
        ("value", r"^(value|estimate)"),
        ("name", r"^(input |error )?(quantit|param|element|effect|descr|name|item|factor|source)"),
    )
]
# Two of these head a table of results or their corrections, though it has uncertainties too.
_OF_RESULTS = re.compile(r"\W*(date\b|(gravimeter|site|operators?)(\W*s)?\W*$)")


@dataclass(frozen=True)
class Column:
    key: str
    index: int
    heading: str
    unit: str = ""  # of a variance, the unit of its root
    band: Band | None = None
    band_name: str = ""


@dataclass(frozen=True)
class Header:
    """`columns` hold for every budget of the table; each of `bands` makes a budget of its own."""

    columns: dict[str, Column]
    bands: tuple[Column, ...]
    width: int

    def layouts(self) -> list[dict[str, Column]]:
        return [self.columns | {band.key: band} for band in self.bands] or [self.columns]


def find_header(cells: Sequence[Cell]) -> Header | None:
    """The header that these cells are, if they are one."""
    filled = [cell for cell in cells if cell.text]
    if len(filled) < 2 or any(looks_numeric(cell.text) for cell in filled):
        return None
    if sum(bool(_OF_RESULTS.match(words(cell.text))) for cell in filled) > 1:
        return None
    found = _settle_standard([_column(cell) for cell in filled])
    figures = [column for column in found if column.key in (*INPUTS, *CONTRIBUTIONS)]
    names = [column for column in found if column.key == "name"]
    if not figures or (not names and sum(bool(column.key) for column in found) < 3):
        return None
    if not names:
        taken = {column.index for column in found if column.key}
        free = [index for index in range(figures[0].index) if index not in taken]
        if not free:
            return None
        names = [Column("name", free[0], cells[free[0]].text)]
    # Beside a description, "Quantity" holds a symbol.
    columns = {"name": min(names, key=lambda column: "quantit" in words(column.heading)[:13])}
    bands = tuple(column for column in found if column.band)
    for column in found:
        if column.key in ("", "ignored", "name") or column.band:
            continue
        first = columns.setdefault(column.key, column)
        if column in figures and first.heading != column.heading and column.unit != "%":
            cause = f"this column and {quote(first.heading)} hold the same thing; keep one"
            raise ReadError(cells[column.index].problem(cause, column.heading))
    return Header(columns, bands, filled[-1].column)


def _column(cell: Cell) -> Column:
    try:
        band, band_name, rest = find_band(cell.text, cell.table.decimal_mark) or (
            None,
            "",
            cell.text,
        )
    except (CellError, InputError) as error:
        raise ReadError(cell.problem(str(error), cell.text)) from None
    text, unit = words(rest).strip(" ,;:"), unit_in(rest)
    key = next((key for key, pattern in _MEANINGS if pattern.search(text)), "")
    if key == "u_contribution" and root_unit(unit):
        key = "variance_contribution"
    if band and key in ("", "standard", "u", "variance", *CONTRIBUTIONS):
        key = "variance_contribution" if "variance" in key else "u_contribution"
    else:
        band = None
    unit = root_unit(unit) if "variance" in key else usual_unit(unit)
    return Column(key, cell.column - 1, cell.text, unit, band, band_name)


def _settle_standard(found: list[Column]) -> list[Column]:
    """A plain "standard uncertainty" is the input's, unless it can only be the contribution."""
    keys = {column.key: column.index for column in found}

    def settled(column: Column) -> Column:
        is_input = "u_contribution" in keys or column.index < keys.get("sensitivity", -1)
        is_alone = "sensitivity" in keys and not any(
            other.key in (*INPUTS, *CONTRIBUTIONS, "standard", "value")
            for other in found
            if other is not column
        )
        is_raw = not re.search(r"standard|\bstd?\b|^u ?i?\b", words(column.heading))
        if is_raw and column.index < keys.get("divisor", -1):
            return replace(column, key="u_or_a")
        return replace(column, key="u" if is_input or is_alone else "u_contribution")

    return [settled(column) if column.key == "standard" else column for column in found]
