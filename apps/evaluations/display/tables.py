"""Tables for evaluations/_table.html, with numbers lined up on the decimal point."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from django.utils.html import format_html
from django.utils.safestring import SafeString

from apps.metrology.rounding import (
    MISSING,
    format_number,
    format_uncertainty,
    format_value,
    round_to_places,
)
from apps.pages.filters import aligned, escaped
from apps.presentation import table as model
from apps.presentation.text import Text
from apps.presentation.wording import per

SHADED, DOUBTFUL, CHOSEN = "shaded", "doubtful", "own"
_SHORT_TEXT = 24  # such as a name or a date, which is not broken over two lines


class Column(NamedTuple):
    heading: str
    numeric: bool = False
    group: str = ""


class Cell(NamedTuple):
    text: str
    url: str = ""
    tone: str = ""
    mark: str = ""  # stands before a number, and says what the tone says


class Row(NamedTuple):
    cells: Sequence[Cell | str]
    tone: str = ""
    # Links, as text and address.
    actions: Sequence[tuple[str, str]] = ()


@dataclass(frozen=True)
class Table:
    label: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    caption: str = ""

    @classmethod
    def of(cls, label: str, table: model.Table, caption: str = "") -> "Table":
        """A table that reports share. Marks stand before a number, and say what shading says."""
        numeric = [table.is_numeric(index) for index in range(len(table.columns))]
        columns = [
            Column(_styled(column.heading), is_numeric, column.group)
            for column, is_numeric in zip(table.columns, numeric, strict=True)
        ]
        return cls(label, columns, [Row(list(_cells(row))) for row in table.rows], caption)

    @property
    def groups(self) -> list[tuple[str, int]]:
        names = [column.group for column in self.columns]
        return [(name, len(list(run))) for name, run in groupby(names)] if any(names) else []

    @property
    def has_actions(self) -> bool:
        return any(row.actions for row in self.rows)

    def body(self) -> Iterator[tuple[Row, str, SafeString]]:
        """Each row with its name and its cells' markup: a template is too slow for 2,000 cells."""
        grid = [[Cell(c) if isinstance(c, str) else c for c in row.cells] for row in self.rows]
        places = [
            max(len(cell.text.partition(".")[2]) for cell in cells) if column.numeric else None
            for column, cells in zip(self.columns, zip(*grid, strict=True), strict=False)
        ]
        for row, cells in zip(self.rows, grid, strict=True):
            tags = ["th", *["td"] * (len(cells) - 1)]
            yield row, cells[0].text, SafeString("".join(map(_markup, tags, cells, places)))


def _styled(heading: Text) -> SafeString:
    markup = ""
    for span in heading:
        words = escaped(span.text)
        for tag, applies in (
            ("i", span.italic),
            ("sub", span.subscript),
            ("sup", span.superscript),
        ):
            words = f"<{tag}>{words}</{tag}>" if applies else words
        markup += words
    return SafeString(markup)


def _cells(row: model.Row) -> Iterator[Cell]:
    """Of a shaded d and U, only d is marked."""
    marked = False
    for cell in row.cells:
        marked = cell.shaded and not marked
        shown = cell.shown.removesuffix("*") if cell.starred else cell.shown
        yield Cell(shown, tone=SHADED * cell.shaded, mark="!" * marked + "*" * cell.starred)


def _markup(tag: str, cell: Cell, places: int | None) -> str:
    content = aligned(cell.text, places) if places else escaped(cell.text)
    if cell.mark:
        content = f"{escaped(cell.mark)} {content}"
    if cell.url:
        content = f'<a href="{escaped(cell.url)}">{content}</a>'
    kind = "nowrap" if 0 < len(cell.text) <= _SHORT_TEXT else ""
    classes = f"{kind if places is None else 'n'} {cell.tone}".strip()
    return f'<{tag} class="{classes}">{content}</{tag}>'


def quantity(name: str, unit: str = "", group: str = "") -> Column:
    """A column of numbers. In `name`, which is never a user's text, [d] sets a symbol."""
    symbols = SafeString(name.replace("[", "<i>").replace("]", "</i>"))
    return Column(format_html("{}{}", symbols, per(unit)), True, group)


def unit_or_caption(unit: str, groups: int) -> tuple[str, str]:
    """Above many groups of columns, the unit stands once, so that they fit the page."""
    return ("", f"Every figure is in {unit}.") if unit and groups > 3 else (unit, "")


def with_uncertainty(value: float | None, u: float | None) -> list[str]:
    return [format_value(value, u), format_uncertainty(u)]


def fixed(number: float | None, places: int = 2) -> str:
    return MISSING if number is None else format_number(round_to_places(number, places))


def percent(share: float | None) -> str:
    return fixed(None if share is None else 100 * share, 1)


def probability(p: float | None) -> str:
    return "< 0.001" if p is not None and p < 0.001 else fixed(p, 3)


def listed(names: Iterable[str], most: int = 6) -> str:
    names = list(names)
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
