"""Several budgets under one row of headings, and one budget under several."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise

from apps.formats.budgets import lexicon
from apps.formats.budgets.blocks import is_site_title
from apps.formats.budgets.figures import figure_in
from apps.formats.budgets.proposal.cutting import Part
from apps.formats.budgets.proposal.orientation import Proposed, read_table
from apps.formats.budgets.proposal.titles import scope_in, titled
from apps.formats.cells import fold
from apps.formats.mapping import (
    HEADING,
    Use,
    is_figure,
)
from apps.formats.tables import Table
from apps.metrology.budget.chain import names_instrument_result

_OF_COMPONENTS = ("type-a", "type-b", "standard", "uncertainty", "contribution")


def is_preamble(table: Table, part: Part) -> bool:
    """Whether it lists facts, such as the date and the temperature, and is no table of figures."""
    cells = [(at, text) for row in part.body for at, text in enumerate(table.grid[row])]
    figures = ((at, figure_in(text, table.decimal_mark)) for at, text in cells)
    alike = Counter((at, figure.unit) for at, figure in figures if figure)
    is_labelled = all(_first_text(table, row).endswith(":") for row in part.body)
    if (
        alike
        and part.headings
        and any(
            lexicon.meaning_of(text) in _OF_COMPONENTS
            for row in part.headings
            for text in table.grid[row]
        )
    ):
        return False
    return is_labelled or max(alike.values(), default=0) < (3 if part.headings else 5)


def without_repeats(table: Table, parts: list[Part]) -> list[Part]:
    """Headings that are repeated after a page break start nothing new."""
    kept = parts[:1]
    for part in parts[1:]:
        last = kept[-1]
        same = [table.grid[row] for row in part.headings] == [
            table.grid[row] for row in last.headings
        ]
        first = _first_text(table, part.body[0])
        names = [{_first_text(table, row) for row in each.body} for each in (last, part)]
        is_ended = any(
            lexicon.label_of(text) in ("u", "U")
            for row in last.body
            for text in table.grid[row]
            if len(text) > 3
        )
        if same and not (
            part.above
            or is_ended
            or names_instrument_result(first)
            or len(names[0] & names[1] - {""}) > 1
        ):
            last.above, last.body = last.above + part.headings, last.body + part.body
        else:
            kept.append(part)
    return kept


def budgets_in(
    table: Table, part: Part, outer: Use, gravimeter: str, tries: int
) -> Iterator[tuple[Proposed, list[int]]]:
    """Each budget under the part's headings, with the lines that stand above it."""
    pending = _by_titles(table, part)
    is_first = True
    while pending:
        above, body = pending.pop(0)
        use = titled(table, above, outer, gravimeter) if above else outer
        proposed = read_table(table, Part([*part.above, *above], part.headings, body), use, tries)
        restarts = _band_starts(proposed) or proposed.found.items.restarts
        if restarts and not proposed.view.block.across:
            starts = [body[0], *restarts, body[-1] + 1]
            pieces = [
                [row for row in body if start <= row < end] for start, end in pairwise(starts)
            ]
            pending[:0] = [
                (above, pieces[0]),
                *(_with_titles(table, piece) for piece in pieces[1:]),
            ]
            continue
        if not is_first:
            rows = {
                at: use for at, use in proposed.view.block.rows.items() if at not in part.headings
            }
            proposed.view = replace(proposed.view, block=replace(proposed.view.block, rows=rows))
        yield proposed, [*(part.above if is_first else ()), *above]
        is_first = False


def _band_starts(proposed: Proposed) -> list[int]:
    """Where the same components are listed again under each band or series of a column."""
    view = proposed.view
    rows = [row for row, use in sorted(view.block.rows.items()) if use.role != HEADING]
    for at in view.fields_with("series", "band") if not view.block.across else ():
        named = [(row, view.text(row, at)) for row in rows if view.text(row, at)]
        runs = [next(run)[0] for _, run in groupby(named, key=lambda pair: pair[1])]
        names = {view.text(row, name) for row in runs for name in view.fields_with("name")}
        if (
            len(runs) == len({text for _, text in named}) > 1
            and len(names) == 1
            and runs[1] > runs[0] + 1
        ):
            return runs[1:]
    return []


def _first_text(table: Table, row: int) -> str:
    return next(filter(None, table.grid[row]))


def _lone_text(table: Table, row: int) -> str:
    texts = {text for text in table.grid[row] if text}
    return texts.pop() if len(texts) == 1 else ""


def _with_titles(table: Table, body: list[int]) -> tuple[list[int], list[int]]:
    count = next((at for at, row in enumerate(body) if not _lone_text(table, row)), 0)
    return body[:count], body[count:]


def _by_titles(table: Table, part: Part) -> list[tuple[list[int], list[int]]]:
    """The rows, cut where a title names another series, another band or the site."""
    scopes = {
        row: scope_in(text, table.decimal_mark)
        for row, following in pairwise(part.body)
        if (text := _lone_text(table, row)) and any(map(is_figure, table.grid[following]))
    }
    opening = scope_in(
        " ".join(text for row in part.above for text in table.grid[row]), table.decimal_mark
    )
    named = {
        row: (fold(series), band)
        for row, (series, band) in scopes.items()
        if band or (series and len(_lone_text(table, row).split()) < 4)
    }
    kinds = {
        *named.values(),
        *([] if part.body[0] in named or not any(opening) else [(fold(opening[0]), opening[1])]),
    }
    starts = [
        row
        for row in scopes
        if (row in named and (len(kinds) > 1 or row == part.body[0]))
        or is_site_title(_lone_text(table, row))
    ]
    bounds = sorted({part.body[0], *starts, part.body[-1] + 1})
    pieces = [[row for row in part.body if start <= row < end] for start, end in pairwise(bounds)]
    return [(piece[:1], piece[1:]) if piece[0] in starts else ([], piece) for piece in pieces]
