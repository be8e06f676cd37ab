"""The reference values and degrees of equivalence that an edited report no longer holds.

A figure counts as held where it stands with its uncertainty on a line that has its row's name,
as often as it does in the generated report.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from apps.presentation.table import Table
from apps.presentation.text import unstyled
from apps.reports.document.report import Report

_RESULTS = re.compile(r"table_(reference-values|assigned|equivalence|doe|linked|pair$)")
_SYMBOL = re.compile(r"(d|g|xref)\b")
_UNCERTAINTY = re.compile(r"[uU]\b")


@dataclass(frozen=True)
class MissingFigure:
    table: str  # its label and caption in the generated report
    place: str
    figure: str  # with its uncertainty
    remark: str = ""


@dataclass(frozen=True)
class _Entry:
    row: str
    group: str
    value: Decimal
    uncertainty: Decimal
    shown: str

    @property
    def key(self) -> tuple[str, str, str]:
        return self.row, f"{self.value:f}", f"{self.uncertainty:f}"


def missing_figures(report: Report, text: str) -> tuple[int, list[MissingFigure]]:
    """How many figures were looked for, and those that `text` lacks."""
    tables = [(item, list(_entries(item))) for item in report.walk() if isinstance(item, Table)]
    expected = Counter(entry.key for _, entries in tables for entry in entries)
    lines = [_plain(line) for line in text.splitlines()]
    whole = "\n".join(lines)

    @cache
    def beside(name: str) -> str:
        plain = _plain(name)
        return "\n".join(line for line in lines if plain in line)

    sought, missing = 0, []
    for table, entries in tables:
        title = f"{report.labels[table.anchor]}. {unstyled(table.caption)}"
        for entry in entries if _RESULTS.match(table.anchor) else ():
            sought += 1
            found, wanted = _count(entry, beside(entry.row)), expected[entry.key]
            if found >= wanted:
                continue
            remark = f"Found in {found} of its {wanted} places." if found else ""
            if not found and _count(entry, whole):
                remark = "These digits stand only in other rows."
            place = ", ".join(filter(None, (entry.row, entry.group)))
            missing.append(MissingFigure(title, place, entry.shown, remark))
    return sought, missing


def _entries(table: Table) -> Iterator[_Entry]:
    headings = [unstyled(column.heading) for column in table.columns]
    for place in range(1, len(headings) - 1):
        if not (_SYMBOL.match(headings[place]) and _UNCERTAINTY.match(headings[place + 1])):
            continue
        for row in table.rows:
            value, uncertainty = row.cells[place : place + 2]
            if isinstance(value.value, Decimal) and isinstance(uncertainty.value, Decimal):
                shown = f"{value.shown.rstrip('*')} ± {uncertainty.shown}"
                group = table.columns[place].group
                yield _Entry(row.cells[0].shown, group, value.value, uncertainty.value, shown)


def _plain(line: str) -> str:
    """Words between single spaces, with one kind of minus and of decimal mark."""
    line = re.sub(r"(?<=\d),(?=\d)", ".", re.sub("[−–‐‑]", "-", line))
    line = re.sub(r"[*±+();]", " ", line)
    return f" {' '.join(line.split())} "


def _count(entry: _Entry, text: str) -> int:
    number = 0
    for value in _spellings(entry.value):
        for uncertainty in _spellings(entry.uncertainty):
            sought, place = f" {value} {uncertainty} ", -1
            while (place := text.find(sought, place + 1)) >= 0:
                number += 1
    return number


def _spellings(number: Decimal) -> set[str]:
    """Plain, and with its digits in threes on one or both sides of the point."""
    whole, point, decimals = f"{number if number else abs(number):,f}".partition(".")
    wholes = {whole.replace(",", ""), whole.replace(",", " ")}
    tails = {decimals, " ".join(re.findall(".{1,3}", decimals))}
    return {head + point + tail for head in wholes for tail in tails}
