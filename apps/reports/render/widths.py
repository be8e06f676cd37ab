"""Column widths for paper, and the splitting of tables that are too wide for it."""

import math
import unicodedata
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import groupby, pairwise

from apps.reports.document.table import Table, select_columns
from apps.reports.document.text import unstyled
from apps.reports.render.paper import PAGE_WIDTH, TABLE_TEXT

CELL_MARGIN = 0.45  # em, on each side
_NARROWEST_WRAPPED = 9.0  # em
_WIDEST_WORD = 24.0
_NARROWEST_BLANK, _WIDEST_BLANK = 6.5, 45.0
_MOST_STRETCH = 1.6
_SHORT_TABLE, _ROWS_ON_A_PAGE, _ROWS_ON_A_TURNED_PAGE = 22, 63, 38
_WRAPPING = 1.4  # lines end early where the next word does not fit


@dataclass(frozen=True)
class Part:
    table: Table
    widths: list[float]  # em
    whole: bool  # the table needed no splitting
    turned: bool = False  # it is on a landscape page

    @property
    def breakable(self) -> bool:
        """Short tables stay on one page; so do the parts of a split one, if a page holds them."""
        lines = sum(
            max(
                math.ceil(text_width(cell.shown) / width) + cell.shown.count("\n") or 1
                for cell, width in zip(row.cells, self.widths, strict=True)
            )
            for row in self.table.rows
        )
        if self.whole:
            return lines > _SHORT_TABLE
        wrapped = (lines - len(self.table.rows)) * _WRAPPING
        page = _ROWS_ON_A_TURNED_PAGE if self.turned else _ROWS_ON_A_PAGE
        return len(self.table.rows) + wrapped > page


@cache
def _character_width(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF" or character in "MWmw%\u2003":
        return 1.0 if character > "~" else 0.88
    if character in " .,:;/()-|iljtf\u00a0\u202f":
        return 0.3
    return 0.72 if character.isupper() else 0.57 if character == "−" else 0.51


@lru_cache(maxsize=4096)
def text_width(words: str) -> float:
    """In em: a slightly generous estimate for a serif face such as Times."""
    return sum(map(_character_width, words))


def with_breaks(words: str, width: float) -> str:
    """A word wider than `width` em, such as a file's name, may break after any character."""
    if text_width(words) <= width:
        return words
    broken = ("\u200b".join(w) if text_width(w) > width else w for w in words.split(" "))
    return " ".join(broken)


def indents(table: Table) -> list[float]:
    """In em. Flush-left text keeps its distance from the flush-right numbers before it."""
    numeric = [table.is_numeric(index) for index in range(len(table.columns))]
    return [1.0 * (before and not own) for before, own in pairwise([False, *numeric])]


def fit(table: Table, available: float) -> list[Part]:
    """Parts of about equal width. Key columns repeat, and a group of columns stays whole."""
    least, wanted = _limits(table)
    keys = list(range(table.key_columns))
    groups: list[list[int]] = []
    others = range(table.key_columns, len(table.columns))
    for name, run in groupby(others, key=lambda index: table.columns[index].group):
        members = list(run)
        groups += [members] if name else [[index] for index in members]
    room = max(available - sum(least[index] for index in keys), _NARROWEST_WRAPPED)
    sizes = [sum(least[index] for index in group) for group in groups]
    parts = []
    chunks = _chunks(sizes, math.inf if table.form else room)
    for chunk in chunks:
        kept = keys + [index for place in chunk for index in groups[place]]
        widths = _share([least[i] for i in kept], [wanted[i] for i in kept], available, table.form)
        part = select_columns(table, kept)
        parts.append(
            Part(
                _filled(part) if table.sparse else part,
                widths,
                whole=len(chunks) == 1,
                turned=available > PAGE_WIDTH / TABLE_TEXT,
            )
        )
    return parts


def _filled(table: Table) -> Table:
    """Without its blank rows. The rule of such a row passes to the next."""
    rows, ruled = [], False
    for row in table.rows:
        ruled |= row.ruled
        if row.heads or any(cell.value != "" for cell in row.cells[table.key_columns :]):
            rows.append(replace(row, ruled=ruled))
            ruled = False
    return replace(table, rows=tuple(rows))


def _limits(table: Table) -> tuple[list[float], list[float]]:
    """Each column's width with its text wrapped as far as is decent, and with none wrapped."""
    least, wanted = [], []
    for index, (column, indent) in enumerate(zip(table.columns, indents(table), strict=True)):
        shown = [row.cells[index].shown for row in table.rows]
        if table.is_numeric(index):
            shown = [a + b for a, b in zip(shown, table.padding(index), strict=True)]
        heading = unstyled(column.heading)
        longest = max(map(text_width, shown), default=0.0)
        words = {word for line in (*shown, heading) for word in line.split(" ")}
        unbroken = min(max(map(text_width, words)), _WIDEST_WORD)
        least.append(max(unbroken, min(longest, _NARROWEST_WRAPPED)) + 2 * CELL_MARGIN + indent)
        wanted.append(max(longest, text_width(heading)) + 2 * CELL_MARGIN + indent)
        if table.form and not longest:
            least[-1], wanted[-1] = max(least[-1], _NARROWEST_BLANK), _WIDEST_BLANK
    first = 0
    for name, span in table.groups():
        for widths, words in ((least, set(name.split(" "))), (wanted, {name})):
            needed = min(max(map(text_width, words)), _WIDEST_WORD) + 2 * CELL_MARGIN
            lack = max(needed - sum(widths[first : first + span]), 0)
            widths[first : first + span] = [w + lack / span for w in widths[first : first + span]]
        first += span
    return least, list(map(max, least, wanted))


def _chunks(sizes: list[float], room: float) -> list[list[int]]:
    def pack(limit: float) -> list[list[int]]:
        chunks: list[list[int]] = [[]]
        used = 0.0
        for place, size in enumerate(sizes):
            if chunks[-1] and used + size > limit:
                chunks.append([])
                used = 0.0
            chunks[-1].append(place)
            used += size
        return chunks

    best = pack(room)
    limit = room
    while len(best) > 1 and limit > 0 and len(tighter := pack(limit := limit - 0.5)) == len(best):
        best = tighter
    return best


def _share(least: list[float], wanted: list[float], available: float, fill: bool) -> list[float]:
    if sum(least) >= available:
        return [width * available / sum(least) for width in least]
    if sum(wanted) > available:
        share = (available - sum(least)) / (sum(wanted) - sum(least))
        return [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]
    spare = (available - sum(wanted)) / len(wanted)
    return [width + (spare if fill else min(spare, _MOST_STRETCH)) for width in wanted]
