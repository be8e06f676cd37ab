"""Cutting a table into blocks, and finding the headings of each, in any language."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile

from apps.formats import cells
from apps.formats.limits import MAX_TABLES
from apps.formats.mapped.roles import RESULT
from apps.formats.mapping import HEADING, NOTE, Block, BlockView, Use
from apps.formats.problems import refusal
from apps.formats.proposals.across import across
from apps.formats.proposals.language import DATE_OR_TIME, Language
from apps.formats.tables import Table

_MOST_HEADING_LINES = 4
_NAMING = ("site", "instrument", "series", "lab")

_HEADING, _NOTE, _RESULT = Use(HEADING), Use(NOTE), Use(RESULT)


def outline(tables: Sequence[Table], language: Language) -> list[BlockView]:
    """Blocks that cover the tables. Each item is a heading, a note, or so far a result."""
    found: list[BlockView] = []
    for number, table in enumerate(tables):
        for block in _Rows(table, number, language).blocks():
            found.append(BlockView(table, block, len(found)))
        if len(found) > 2 * MAX_TABLES:
            raise refusal(table.file, f"has more than the limit of {2 * MAX_TABLES} tables")
    return found


class _Rows:
    def __init__(self, table: Table, number: int, language: Language) -> None:
        self.table, self.number, self.language, self.grid = table, number, language, table.grid
        self.filled = [at for at, row in enumerate(table.grid) if any(row)]
        self.with_figures = {at for at in self.filled if language.has_figures(table.grid[at])}
        self.data = {at for at in self.with_figures if not language.is_caption(table.grid[at])}
        self.first_data = min(self.data, default=0)

    def blocks(self) -> list[Block]:
        if not self.filled:
            return []
        if self.table.first_row == 0:  # a form
            return [self._block(self.filled, self.filled[:1], typed=True)]
        groups = list(self._heading_groups())
        texts = ([text for at in group for text in self.grid[at]] for group in groups)
        known = any(self.language.is_complete(self.language.roles(each)) for each in texts)
        headed = bool(groups) and sum(at < groups[0][0] for at in self.data) < 3
        if not known and (
            blocks := across(self.table, self.number, self.language, self.data, headed)
        ):
            return blocks
        starts = [self._start(group[0], above[-1]) for above, group in pairwise(groups)]
        edges = pairwise([0, *starts, len(self.grid)])
        return [
            self._block([at for at in range(start, end) if any(self.grid[at])], group)
            for (start, end), group in zip(edges, groups or [[]], strict=True)
        ]

    def _block(self, rows: list[int], headings: list[int], typed: bool = False) -> Block:
        uses = {}
        for at in rows:
            if at in headings:
                uses[at] = _HEADING
            elif headings and at < headings[0]:
                uses[at] = Use() if at in self.data and not self._only_dated(at) else _NOTE
            else:
                uses[at] = _RESULT if typed or at in self.data else self._wordy(at)
        columns = {column for at in rows for column, text in enumerate(self.grid[at]) if text}
        return Block(table=self.number, rows=uses, columns=dict.fromkeys(sorted(columns), Use()))

    def _only_dated(self, at: int) -> bool:
        return all(map(DATE_OR_TIME.match, filter(self.language.is_figure, self.grid[at])))

    def _wordy(self, at: int) -> Use:
        return _NOTE if self.language.is_caption(self.grid[at]) else _RESULT

    def _count(self, at: int) -> int:
        return sum(map(bool, self.grid[at])) if 0 <= at < len(self.grid) else 0

    def _heading_groups(self) -> Iterator[list[int]]:
        taken, found, seen = -1, 0, set[tuple[str, ...]]()
        for order, at in enumerate(self.filled):
            if at <= taken or self._count(at) < 2 or found > 2 * MAX_TABLES:
                continue
            apart = not found or self._count(at - 1) < 2
            if (
                tuple(self.grid[at]) in seen
                or self._is_known(at, apart)
                or self._heads(order, taken if found else None)
            ):
                group = self._extended(at, taken)
                taken, found = group[-1], found + 1
                seen.add(tuple(self.grid[at]))
                yield group

    def _is_known(self, at: int, apart: bool) -> bool:
        """Whether the words of a row make it headings, wherever it stands."""
        row, language = self.grid[at], self.language
        if at in self.with_figures and not apart:
            return False
        words = [text for text in row if text and not language.is_figure(text)]
        roles = language.roles(words)
        known = sum(1 for text in words if language.role(text) and not language.is_name(text))
        if language.is_complete(roles):
            return known >= (2 if apart else 3) or (apart and at not in self.with_figures)
        return at not in self.with_figures and len(roles) > 2 and 2 * known > len(words)

    def _heads(self, order: int, earlier: int | None) -> bool:
        """Whether a row of any words stands over the figures of a new table."""
        at, *following = self.filled[order : order + 3]
        if at in self.with_figures and (earlier is not None or at > self.first_data):
            return False
        over_figures = following[1:] and following[0] == at + 1 and following[1] in self.data
        if over_figures and self._only_units(at + 1):
            following.pop(0)
        below = following[0] if following else at
        if below not in self.data or self._count(below) < 2:
            return False
        if earlier is not None:
            run = list(takewhile(self._is_wordy, range(at, at - _MOST_HEADING_LINES - 1, -1)))
            if run[-1] - 1 in self.data or run[-1] - 1 <= earlier:
                return False
        row = self.grid[at]
        columns = [c for c, text in enumerate(self.grid[below]) if self.language.is_figure(text)]
        above = [text for c in columns for text in row[c : c + 1] if not cells.is_missing(text)]
        over = sum(not self.language.is_figure(text) for text in above)
        return 2 * over >= len(columns) and not row[0].endswith(":")

    def _is_wordy(self, at: int) -> bool:
        return self._count(at) > 1 and at not in self.with_figures

    def _extended(self, anchor: int, earlier: int) -> list[int]:
        group = [anchor]
        while len(group) < _MOST_HEADING_LINES and self._continues(group[-1] + 1, group):
            group.append(group[-1] + 1)
        while len(group) < _MOST_HEADING_LINES and group[0] - 1 > earlier:
            if not self._stands_over(group[0] - 1, group):
                break
            group.insert(0, group[0] - 1)
        return group

    def _only_units(self, at: int) -> bool:
        """Or k = 2, or 95 %; or the names of several series."""
        filled = [text for text in self.grid[at] if not cells.is_missing(text)]
        headings = [self.language.parser.parse(["x", text]) for text in filled]
        if not filled or set(filled) == {"1"} or any(each.names != ("x",) for each in headings):
            return False
        return len(filled) > 1 or bool(headings[0].unit or headings[0].k)

    def _continues(self, at: int, group: list[int]) -> bool:
        """Whether a row holds the units or symbols of the headings above it."""
        if not self._count(at):
            return False
        row, language = self.grid[at], self.language
        filled = [text for text in row if not cells.is_missing(text)]
        first = next(c for c, text in enumerate(self.grid[group[0]]) if text)
        under = zip(self.grid[group[0]], row, strict=False)
        names = [text for heading, text in under if language.role(heading) in _NAMING]
        if any(map(language.is_name, (*row[: first + 1], *names))):
            return False
        if self._only_units(at):
            return True
        if at in self.with_figures or len(filled) < 2:
            return False
        known = sum(map(language.parser.is_bare_unit, filled)) + len(language.roles(filled))
        return 2 * known > len(filled) or not any((*row[: first + 1], *names))

    def _stands_over(self, at: int, group: list[int]) -> bool:
        """Whether a row above headings belongs to them, and is no title."""
        if not self._count(at) or at in self.with_figures or at in self.table.hidden_rows:
            return False
        row, language = self.grid[at], self.language
        own = {c for c, text in enumerate(row) if text}
        under = {c for each in group for c, text in enumerate(self.grid[each]) if text}
        if any(row[c].endswith(":") for c in own) or min(own) > max(under):
            return False
        if len(own) == 1:
            covered = sum(self.table.spans.get((at, c)) == (at, min(own)) for c in under)
            return min(own) > min(under) and 0 < covered < len(under) - 1
        if (
            own - under
            or min(own) > min(under)
            or any((at, c + 1) in self.table.spans for c in own)
        ):
            return True
        in_groups = not any(c + 1 in own for c in own) and max(own) < max(under)
        known = sum(map(bool, map(language.role, row))) > 1
        return in_groups or known or (len(own) > 2 and own >= under)

    def _start(self, heading: int, earlier: int) -> int:
        """Titles go with the headings below them, and notes with the figures that they touch."""
        start = heading
        while start - 1 > earlier and start - 1 not in self.data:
            start -= 1
        gaps = [at for at in range(start, heading) if not self._count(at)]
        return gaps[0] if gaps else start
