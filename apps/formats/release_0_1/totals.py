"""The lines on which a sheet states its totals: a label anywhere, and a figure to its right."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal

from apps.formats.budgets.columns import CONTRIBUTIONS
from apps.formats.budgets.totals import Total
from apps.formats.budgets.wording import looks_numeric, root_unit, tidy, usual_unit, words
from apps.formats.cells import CellError, read_number
from apps.formats.problems import quote
from apps.formats.release_0_1.columns import Column
from apps.formats.release_0_1.wording import unit_in
from apps.formats.tables import Cell

_STANDARD = r"((standard|std\.?|rel\w*\.?) )*unc\w*\.?"
_END = r" ?($|[,:=(\[/]|(u ?c?|in)\b)"
# The first that matches decides. The keys are the fields of StatedTotals, where it has one.
_LABELS = [
    (key, re.compile(pattern))
    for key, pattern in (
        ("ignored", r"(confidence|level of confidence|coverage probability)\b"),
        ("subtotal", rf"sub-?total\b|(combined|total) (of )?type [ab]\b|{_STANDARD} of type [ab]$"),
        ("U_relative", r"rel\w*\.? expanded|expanded rel|u ?rel\b"),
        ("U_uncorrected", r"expanded unc\w*\W+(with )?corrections? (are )?not applied"),
        ("U", r"((combined|total|overall) )?(expanded|extended) (\w+ )?unc"),
        ("dof", r"(eff\w*\.? )?(number of )?(degrees? of freedom|d\.?o\.?f\b)|(ν|n|v|nu) ?eff\b"),
        ("k", r"coverage factor"),
        ("correction", r"((tot(al)?\.?|sum of( the)?) )?corr(ections?|\.)? ?($|[,:=(/]|[-+]?\d)"),
        ("variance", rf"(sum of( the)? |total |combined )?variances?{_END}|sum of squares"),
        ("u", rf"(rel\w*\.? )?(combined|total|overall) ({_STANDARD}|(standard )?u){_END}"),
        ("u", rf"(rel\w*\.? )?combined (\w+ ){{1,2}}unc|{_STANDARD}(, u ?c?)?$"),
        ("sum", rf"(total|sum|combined|rss|root[ -]sum[ -](of )?squares?){_END}"),
    )
]
_SYMBOLS = {"u": "u", "uc": "u", "u c": "u", "U": "U", "k": "k"}
_INLINE = re.compile(r"(?:[=:]|^corr\w*\.?) ?([-+]?\d[^ ()]*)(?: ([^()]+))?$", re.IGNORECASE)
_COVERAGE = re.compile(r"\bk ?= ?(\d(?:[.,]\d+)?)")
_OWN_COLUMNS = {
    "variance": "variance_contribution",
    "u": "u_contribution",
    "correction": "correction",
}


def label_of(text: str) -> str:
    """Which total a cell announces; "" if none."""
    if not text or looks_numeric(text):
        return ""
    symbol = re.split(r" ?[=:(/\[]", tidy(text))[0]
    label = words(text)
    key = _SYMBOLS.get(symbol) or next((key for key, form in _LABELS if form.match(label)), "")
    return "ignored" if key == "U_relative" and "not applied" in label else key


def read_totals(cells: Sequence[Cell], columns: dict[str, Column]) -> Iterator[Total | str]:
    """The totals on a line, or for one that is unreadable a warning: they are only checked."""
    labels = [(index, key) for index, cell in enumerate(cells) if (key := label_of(cell.text))]
    ends = [*(index for index, _ in labels[1:]), len(cells)]
    band = next((column for column in columns.values() if column.band), None)
    for (start, key), end in zip(labels, ends, strict=False):
        label = tidy(cells[start].text)
        figures = {i: figure for i in range(start + 1, end) if (figure := _figure(cells, i))}
        if key in ("ignored", "subtotal"):
            continue
        if key != "correction" and sum(other != "correction" for _, other in labels) == 1:
            # The columns of contributions may stand to the left of the label.
            left = (columns[name].index for name in CONTRIBUTIONS if name in columns)
            figures |= {i: figure for i in left if i < start and (figure := _figure(cells, i))}
        if key == "sum":
            for total, name in _OWN_COLUMNS.items():
                if name in columns and columns[name].index in figures:
                    yield Total(total, figures[columns[name].index][0], "")
            continue
        if key == "U" and (k := _COVERAGE.search(label)) and (number := _number(k[1], cells[0])):
            yield Total("k", number, "")
        elif not figures and (inline := _INLINE.search(label)):
            number = _number(inline[1], cells[0])
            figures = {} if number is None else {start: (number, inline[2] or "")}
        if band:
            figures = {i: figure for i, figure in figures.items() if i == band.index or key == "k"}
        if figures:
            own = band or columns.get(_OWN_COLUMNS.get(key, ""))
            number, unit = figures[own.index if own and own.index in figures else min(figures)]
            unit = unit or unit_in(label)
            if key == "U_relative" and band:
                key = "U"  # such a budget is relative throughout
            yield Total(key, number, root_unit(unit) if key == "variance" else usual_unit(unit))
        elif not band:
            texts = (cell.text for cell in cells[start + 1 : end] if looks_numeric(cell.text))
            if text := next(texts, ""):
                yield f"{quote(text)} beside {quote(label)} is not a number and is not checked."


def _figure(cells: Sequence[Cell], index: int) -> tuple[Decimal, str] | None:
    """The number in a cell, and the unit that follows it there or in the next filled cell."""
    cell = cells[index]
    if not cell.text:
        return None
    if (number := _number(cell.text, cell)) is not None:
        after = next((other.text for other in cells[index + 1 : index + 4] if other.text), "")
        is_unit = len(tidy(after)) < 16 and not looks_numeric(after) and not label_of(after)
        return number, after if is_unit else ""
    figure, _, unit = tidy(cell.text).replace("%", " %").partition(" ")
    number = _number(figure, cell)
    return None if number is None else (number, unit)


def _number(text: str, cell: Cell) -> Decimal | None:
    with suppress(CellError):
        return read_number(text, cell.table.decimal_mark)
    return None
