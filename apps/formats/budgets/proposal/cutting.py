"""Cutting a sheet into tables: the lines above the headings, the headings, and the rows below."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from apps.formats.budgets.bands import find_band
from apps.formats.budgets.figures import figure_in, mark_in
from apps.formats.budgets.lexicon import label_of, meaning_of
from apps.formats.budgets.wording import is_unit, looks_numeric, unit_in, words
from apps.formats.cells import CellError, is_missing
from apps.formats.tables import Table
from apps.metrology.budget.units import factor, kind
from apps.metrology.errors import InputError

_MOST_HEADING_ROWS = 4
_ABOUT = re.compile(r"(?i)(about|approx\w*\.?|ca\.?|circa|~|≈) ?\d")
_POWER = re.compile(r"1[eE]-\d+( .*)?")
_RANGE = re.compile(r"[<>≤≥]? ?\d[\d.,\s]*[-–—…÷] ?[<≤]?\s*\d[\d.,\s]*")


@dataclass
class Part:
    """Row indices."""

    above: list[int] = field(default_factory=list)
    headings: list[int] = field(default_factory=list)
    body: list[int] = field(default_factory=list)


def is_numeric(text: str, decimal_mark: str) -> bool:
    """Whether a cell is meant as a figure, even a mistyped one, and not as a band."""
    if figure_in(text, decimal_mark) or figure_in(text, ",") or _ABOUT.match(text):
        return True
    return looks_numeric(text) and not _RANGE.fullmatch(text[:40]) and not is_unit(text)


def is_range(text: str, decimal_mark: str) -> bool:
    with suppress(CellError, InputError):
        found = find_band(text, decimal_mark) if len(text) < 40 else None
        return found is not None and found[0].low != found[0].high and len(found[2].strip()) < 4
    return False


@dataclass
class _Row:
    at: int
    cells: dict[int, str]
    decimal_mark: str

    @cached_property
    def figures(self) -> list[int]:
        return [
            at
            for at, text in self.cells.items()
            if is_numeric(text, self.decimal_mark) and not re.match(r"[×x]? ?10[⁻^]", text)
        ]

    @cached_property
    def texts(self) -> list[str]:
        return [text for at, text in self.cells.items() if at not in self.figures]

    @property
    def first(self) -> int:
        return next(iter(self.cells))

    @cached_property
    def is_total(self) -> bool:
        keys = (
            label_of(text) for text in self.texts[:1] + [t for t in self.texts[1:] if len(t) > 3]
        )
        return any(key in ("u", "U", "sum", "variance") for key in keys)

    @property
    def is_marked(self) -> bool:
        return any(map(mark_in, self.texts)) or (
            len(self.texts) > 1 and all(map(is_missing, self.texts[1:])) and self.first == 0
        )


def cut(table: Table) -> list[Part]:
    """All the rows that hold anything. The first part may have no headings."""
    mark = table.decimal_mark
    left = min(
        (next(at for at, t in enumerate(row) if t) for row in table.grid if any(row)), default=0
    )
    rows = [
        _Row(at, {index - left: text for index, text in enumerate(cells) if text}, mark)
        for at, cells in enumerate(table.grid)
        if any(cells)
    ]
    by_index = {row.at: row for row in rows}
    parts, run, has_total = [Part()], list[_Row](), False
    ended = 0
    for row, following in zip(rows, [*rows[1:], None], strict=False):
        current = parts[-1]
        known = [by_index[at] for at in current.headings]
        if _numbers_the_columns(row) and run:
            current.above.append(row.at)
            continue
        if not row.figures or (following and _is_scale(row, run, known)):
            run.append(row)
            continue
        headings = _headings_in(run, row)
        if headings and _starts_table(headings, run, known, has_total, following):
            before = [each for each in run if each.at < headings[0].at]
            titles = before if not current.body else _titles(before, has_total)
            current.body += [each.at for each in before[: len(before) - len(titles)]]
            numbering = [at for at in current.above if at > headings[0].at]
            current.above = [at for at in current.above if at not in numbering]
            parts.append(Part([*(e.at for e in titles), *numbering], [e.at for e in headings]))
            run, has_total = [each for each in run if each.at > headings[-1].at], False
        parts[-1].body += [each.at for each in (*run, row)]
        run, has_total = [], row.is_total or (has_total and row.at < ended + 6)
        ended = row.at if row.is_total else ended
    parts[-1].body += [each.at for each in run]
    return [part for part in parts if part.body]


def _numbers_the_columns(row: _Row) -> bool:
    texts = [text.strip("()") for text in row.cells.values()]
    is_marked = len(texts) > 2 or row.cells[row.first] == "(1)"
    return is_marked and texts == [str(number + 1) for number in range(len(texts))]


def _is_scale(row: _Row, run: Sequence[_Row], known: Sequence[_Row]) -> bool:
    """Whether a row's figures head the columns, as frequencies or nominal values do."""
    if known and any(row.cells == each.cells for each in known):
        return True
    if run and row.first > 0 and all(_POWER.fullmatch(row.cells[at]) for at in row.figures):
        return run[-1].at == row.at - 1 and len(run[-1].cells) > 1 and not run[-1].is_marked
    figures = [figure_in(row.cells[at], row.decimal_mark) for at in row.figures]
    found = [each for each in figures if each and each.number > 0]
    if len(found) < len(figures):
        return False
    sizes = [float(each.number) * (factor(each.unit, found[0].unit) or 1) for each in found]
    falls = [b for a, b in pairwise(sizes) if a >= b]  # a second series starts again
    rises = len(sizes) > 1 + 2 * len(falls) and set(falls) <= {sizes[0]}
    if any(row.figures[0] < at < row.figures[-1] for at in row.cells.keys() - row.figures):
        return False
    has_units = all(each.unit for each in found) and len({kind(each.unit) for each in found}) == 1
    if has_units and kind(found[0].unit) == "frequency" and (rises or len(row.texts) > 3):
        return True
    above = (
        run[-1] if run and run[-1].at == row.at - 1 and max(run[-1].cells) > row.first - 1 else None
    )
    lead = [text for at, text in row.cells.items() if at < row.figures[0]]
    meanings = {meaning_of(text) for text in lead if len(text.split()) < 5}
    is_headed = not meanings.isdisjoint(("name", "band", "index", "contribution"))
    if above and max(above.cells) > 0:
        has_gaps = len({above.cells.get(at) for at in row.figures} - {None}) < len(found)
        of_points = any(kind(unit_in(text)) == "frequency" for text in above.texts)
        is_lone = len(found) == 1 and not lead and (has_units or of_points)
        is_first = not known and len(above.cells) == 1 and len(found) > 2
        if (has_gaps and (not lead or is_headed or is_first) and (rises or has_units)) or is_lone:
            return True
    if known:
        return bool(run) and rises and bool(lead) and words(lead[0]) in _first_words(known)
    if any(
        len(each.cells) > 1 and max(each.cells) >= row.figures[0] and len(each.cells) >= len(found)
        for each in run
    ):
        return False
    is_whole = all(each.number == int(each.number) for each in found)
    return (is_headed and (rises or has_units)) or (rises and (has_units or is_whole))


def _first_words(rows: Sequence[_Row]) -> set[str]:
    return {words(row.cells[row.first]) for row in rows}


def _headings_in(run: Sequence[_Row], data: _Row) -> list[_Row]:
    """The widest of the rows of words above a row of figures, and the rows that go with it."""
    rows = [row for row in run[-12:] if not row.is_marked and max(row.cells) > 0]
    if not rows:
        return []
    main = max(
        reversed(rows), key=lambda row: (len(row.cells), sum(map(bool, map(meaning_of, row.texts))))
    )
    found = [main]
    for row in (row for row in rows if row.at > main.at):
        is_units = len(row.cells) > 1 and all(
            is_unit(text) or is_missing(text) for text in list(row.cells.values())[1:]
        )
        is_titled = len(row.cells) == 1 and row.first not in data.figures
        is_unnamed = (row.first > main.first and not is_titled) or row.cells[
            row.first
        ] == main.cells[main.first]
        is_wide = len(main.cells) > 2 and len(row.cells) >= 0.7 * len(main.cells)
        if row.at == found[-1].at + 1 and (is_units or is_unnamed or is_wide):
            found.append(row)
    for row in reversed([row for row in rows if row.at < main.at]):
        is_fact = row.cells[row.first].endswith(":")
        is_over = (
            meaning_of(row.texts[-1]) in ("standard", "contribution", "uncertainty")
            if row.texts
            else False
        )
        is_upper = is_over or row.first > 0 or main.first > row.first or len(row.cells) > 2
        is_same = row.cells[row.first] == main.cells[main.first]
        if row.at == found[0].at - 1 and not is_fact and (is_upper or is_same):
            found.insert(0, row)
    headed = {at for row in found for at in row.cells}
    is_over_figures = 2 * len(headed.intersection(data.figures)) >= len(data.figures)
    is_spread = len(headed) > 1 and max(headed) <= data.figures[-1]
    return found[-_MOST_HEADING_ROWS:] if is_over_figures or is_spread or len(headed) > 2 else []


def _starts_table(
    headings: Sequence[_Row],
    run: Sequence[_Row],
    known: Sequence[_Row],
    has_total: bool,
    following: _Row | None,
) -> bool:
    """Within a table, a row of words is more often a component with no figure."""
    main = max(headings, key=lambda row: len(row.cells))
    if not known or any(main.cells == row.cells for row in known):
        return True
    labels = sum(bool(label_of(text)) for text in main.texts)
    is_last = following is None or not following.figures
    if label_of(main.cells[main.first]) or (is_last and 2 * labels >= len(main.texts)):
        return False
    meanings = {meaning_of(text) for text in main.texts} - {""}
    is_apart = run[0].at - 1 not in (row.at for row in known) and headings[0] is not run[0]
    if len(meanings) > 1 and (meaning_of(main.texts[0]) or len(meanings) > 2):
        return True
    is_full = len(main.cells) >= max(len(row.cells) for row in known)
    return sum(not is_missing(text) for text in main.texts) > 1 and (
        has_total or bool(meanings & {"correlation"}) or (is_apart and is_full)
    )


def _titles(before: Sequence[_Row], has_total: bool) -> list[_Row]:
    """The last of the rows before new headings. Without totals, most are the old table's own."""
    titles: list[_Row] = []
    for row in reversed(before):
        if row.is_total or row.is_marked or (titles and not has_total):
            break
        if not has_total and len(set(row.texts)) > 1 and not row.texts[0].endswith(":"):
            break
        titles.insert(0, row)
    return titles
