"""What the headings of a table say of each field: its meaning, unit, band and series."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from apps.formats.budgets import lexicon
from apps.formats.budgets.bands import (
    band_text,
    find_band,
    in_unit,
    read_band,
    series_in,
    series_named,
)
from apps.formats.budgets.figures import mark_in
from apps.formats.budgets.proposal.cutting import is_numeric
from apps.formats.budgets.proposal.titles import scope_in
from apps.formats.budgets.wording import coverage_in, is_unit, root_unit, tidy, unit_in
from apps.formats.cells import CellError, is_infinite, is_missing
from apps.formats.mapping import HEADING, UNUSED, BlockView
from apps.metrology.budget import Band
from apps.metrology.budget.units import split_power
from apps.metrology.errors import InputError

FREQUENCY = re.compile(r"[/,(\[]? ?(?:in )?\b([kM]?Hz)\b[)\]]?")
OF_WORDS = (
    "unit",
    "distribution",
    "evaluation",
    "correlated-with",
    "series",
    "remark",
    "sensitivity-unit",
)
_OWN_MEANING = (*OF_WORDS, "divisor", "factor", "sensitivity", "dof", "share", "correction")


@dataclass
class Column:
    at: int
    lines: list[str]  # of its heading, from the top
    cells: list[str]  # those that say something, in the items that are no totals
    is_numeric: bool = False
    meaning: str = ""  # of its heading
    role: str = ""  # where the kind of its cells settles it
    unit: str = ""
    k: str = ""
    band: str = ""
    series: str = ""
    # For a field of figures: the roles that it may have, and how unlikely each is.
    costs: dict[str, float] = field(default_factory=dict)

    @property
    def heading(self) -> str:
        return " ".join(self.lines)

    @property
    def scope(self) -> tuple[str, str]:
        return self.series, self.band

    def share(self, test: Callable[[str], object]) -> float:
        return sum(bool(test(text)) for text in self.cells) / max(len(self.cells), 1)


def describe(view: BlockView, items: Sequence[int], concealed: set[int]) -> list[Column]:
    """`items` are those that are no totals, and `concealed` the hidden and struck-out fields."""
    mark, headings = view.table.decimal_mark, _heading_lines(view)
    shared = {
        text
        for text, n in Counter(t for lines in headings.values() for t in lines[:-1]).items()
        if n > 1
    }
    columns = []
    for at, lines in headings.items():
        texts = (view.text(item, at) for item in items)
        column = Column(
            at, lines, [text for text in texts if not is_missing(text) and not mark_in(text)]
        )
        column.is_numeric = (
            column.share(lambda text: is_numeric(text, mark) or is_infinite(text)) >= 0.4
        )
        column.role = UNUSED if at in concealed else ""
        columns.append(column)
    worded = [column.heading for column in columns if not column.is_numeric]
    corner = " ".join(
        text for text in worded if view.block.across or lexicon.meaning_of(text) == "band"
    )
    before = None
    for column in columns:
        band, rest = _band_in(column, corner, before, mark)
        before = band or before
        _read_heading(column, rest, shared)
        if view.block.across and not column.is_numeric and column.meaning == "band":
            column.meaning = "name"  # the corner heads the bands below it
    _name_series(columns, view.block.across)
    _name_panels(view, columns)
    for one, other in pairwise(column for column in columns if column.band and column.is_numeric):
        if (
            (one.meaning, one.series) == (other.meaning, other.series)
            and other.lines[1:] == []
            and one.band != other.band
        ):
            other.unit = other.unit or one.unit
    return columns


def _heading_lines(view: BlockView) -> dict[int, list[str]]:
    """An upper heading also stands over the next fields, where only lower ones are filled."""
    items, fields = view.items_with(HEADING), sorted(view.block.fields)
    lines = {at: [view.text(item, at) for item in items] for at in fields}
    for level in range(len(items) - 1):
        carried = ""
        for at in fields:
            own, is_divided = lines[at][level], any(lines[at][level + 1 :])
            carried = (own or carried) if is_divided and at != fields[0] else ""
            lines[at][level] = own or carried
    return {
        at: list(dict.fromkeys(tidy(text) for text in texts if not is_missing(text)))
        for at, texts in lines.items()
    }


def _band_in(
    column: Column, corner: str, before: Band | None, mark: str
) -> tuple[Band | None, list[str]]:
    """Sets the column's band from its lowest heading that has one; returns the other words."""
    rest = list(column.lines)
    if not column.is_numeric and len(rest) < 2:
        return None, rest
    for index, line in reversed(list(enumerate(rest))):
        if re.match(r"10+ ?u\w{0,3}$", line):
            continue  # “100 uA” is type A in per cent, and no current
        others = " ".join([*rest[:index], *rest[index + 1 :], corner])
        unit = named[1] if (named := FREQUENCY.search(others)) else ""
        try:
            found = find_band(line, mark)
            if not found and re.fullmatch(r"\d[\d., ]*", line):
                if not unit and not lexicon.meaning_of(others) and (unit := unit_in(others)):
                    rest = [""] * len(rest)  # such as “Temperature / °C” over the points
                found = read_band(line, mark, unit), line, ""
        except (CellError, InputError):
            column.band = line  # so that the error names this heading
            return None, rest
        if found:
            band = replace(found[0], unit=found[0].unit or unit or unit_in(corner))
            # After “10 Hz to 5 kHz”, “to 10 kHz” starts at 5 kHz.
            start = in_unit(before, band.unit) if before and band.low is None else None
            if start and start.high is not None and band.high and start.high < band.high:
                band = replace(band, low=start.high, includes_low=not start.includes_high)
            column.band, rest[index] = band_text(band), found[2]
            return band, [FREQUENCY.sub(" ", text) for text in rest]
    return None, rest


def _read_heading(column: Column, lines: list[str], shared: set[str]) -> None:
    text = " ".join(lines)
    lowest = lexicon.meaning_of(lines[-1]) if lines else ""
    is_grouped = not shared.isdisjoint(column.lines[:-1])
    column.meaning = lowest if is_grouped and lowest in _OWN_MEANING else lexicon.meaning_of(text)
    if not column.meaning or (column.band and column.meaning == "band"):
        column.meaning = "" if column.band and lowest == "band" else lowest
    if column.band and column.meaning in ("name", "value"):
        column.meaning = ""
    if column.meaning == "value" and column.share(lambda text: text[0] == "±") > 0.5:
        column.meaning = "limit"
    column.unit = next(filter(None, map(unit_in, reversed(lines))), "")
    column.k = coverage_in(text)
    column.series = series_named(text)
    if column.meaning in ("contribution", "") and re.search(
        r"[2²4⁴]\)?$", split_power(column.unit)[1]
    ):
        column.meaning = "variance-contribution" if root_unit(column.unit) else column.meaning


def _name_series(columns: list[Column], across: bool) -> None:
    """By magnitude and phase, or by the upper heading where the lower ones repeat."""
    numeric = [column for column in columns if column.is_numeric and not column.role]
    if len({column.series for column in numeric} - {""}) < 2:
        for column in columns:
            column.series = series_in(column.heading) if column.band else ""
    worded = {c.at: [line for line in c.lines if not is_unit(line)] for c in columns}
    counts = Counter((c.scope, worded[c.at][-1]) for c in columns if worded[c.at][1:])
    for column in columns:
        lines = worded[column.at]
        if lines[1:] and counts[column.scope, lines[-1]] > 1 and not lexicon.meaning_of(lines[0]):
            column.series = " ".join(lines[:-1])[:80]
        elif across and column.is_numeric and not (column.band or column.series or column.meaning):
            column.series = column.heading[:80]
    held = {column.scope for column in numeric}
    for column in columns:
        if not column.is_numeric and column.scope not in held:
            column.series = column.band = ""


def _name_panels(view: BlockView, columns: list[Column]) -> None:
    """Tables side by side, each with its own names, go by the titles above them."""
    first = columns[0].lines[-1:]
    starts = [column.at for column in columns if first and column.lines[-1:] == first]
    if len(starts) < 2 or view.block.across or columns[0].is_numeric:
        return
    top = view.items_with(HEADING)[0]
    for number, (start, end) in enumerate(pairwise([*starts, columns[-1].at + 1]), 1):
        panel = [column for column in columns if start <= column.at < end]
        texts = (
            view.own(row, at) for row in (top - 1, top - 2) if row >= 0 for at in range(start, end)
        )
        title = " ".join(panel[0].lines[:-1]) or tidy(next(filter(None, texts), ""))
        series, band = scope_in(title, view.table.decimal_mark)
        for column in panel:
            column.band = column.band or band
            column.series = series or ("" if band else title[:80] or f"table {number}")
