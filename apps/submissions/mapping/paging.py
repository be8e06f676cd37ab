"""A long sheet in pages, each within what a browser and a form can take."""

from apps.formats.mapping import UNUSED, Line, SheetMapping

MOST_ROWS = 250
_MOST_CELLS = 6_000
# A column's role and a block's own fields weigh on a page as much as a few rows.
_HEAD_ROWS = 4
SHOWN_OF_UNUSED = 30

# The rows on a page, by the number of their block.
Page = dict[int, list[int]]


def pages_of(mapping: SheetMapping) -> list[Page]:
    pages: list[Page] = [{}]
    rows = cells = 0
    for number, block in enumerate(mapping.blocks):
        shown = sorted(block.rows)[: SHOWN_OF_UNUSED if block.use.role == UNUSED else None]
        for row in shown:
            if rows >= MOST_ROWS or cells >= _MOST_CELLS:
                pages.append({})
                rows = cells = 0
            weight = 1 if number in pages[-1] else 1 + _HEAD_ROWS
            rows, cells = rows + weight, cells + weight * len(block.columns)
            pages[-1].setdefault(number, []).append(row)
    return pages


def is_on(page: Page, line: Line) -> bool:
    return line.block in page and (line.axis != "row" or line.at in page[line.block])
