"""Cutting sheets into blocks: the lines above a header, the rows below it, and their totals."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from apps.formats.budgets.blocks import check_size, is_site_title
from apps.formats.budgets.columns import CONTRIBUTIONS, INPUTS
from apps.formats.budgets.wording import looks_numeric, words
from apps.formats.budgets.writing import HEADINGS
from apps.formats.cells import is_missing, is_negligible
from apps.formats.release_0_1.columns import Header, find_header
from apps.formats.release_0_1.totals import label_of
from apps.formats.tables import Cell, Table
from apps.metrology.budget.chain import names_instrument_result

Line = list[Cell]

_FACT = re.compile(r"(budget|role|unit|series|band from|band to|band unit|warning|gravimeter) ?:")


@dataclass
class Block:
    header: Header
    table: Table
    above: list[Line]
    rows: list[Line] = field(default_factory=list)
    totals: list[Line] = field(default_factory=list)
    # Lines after the totals: notes, or what stands above the next header.
    below: list[Line] = field(default_factory=list)

    @cached_property
    def own_layout(self) -> bool:
        """Whether it is laid out as we write budgets, so that nothing is left to infer."""
        return bool(self.facts("role"))

    def is_after_totals(self, line: Line) -> bool:
        return not self.totals or line[0].row > self.totals[-1][0].row

    def facts(self, label: str) -> list[list[Cell]]:
        """What follows each `Label:` above the header."""
        found = []
        for first, *others in map(filled, self.above):
            if fact_in(first) == label:
                inline = first.text.partition(":")[2].strip()
                found.append([replace(first, text=inline), *others] if inline else others)
        return found


def filled(line: Line) -> list[Cell]:
    return [cell for cell in line if cell.text]


def fact_in(cell: Cell) -> str:
    match = _FACT.match(words(cell.text))
    return match[1] if match else ""


def is_stray(line: Line, block: Block) -> bool:
    """Whether a line below the totals has a figure that may have been meant to count."""
    named = _name(line, block) and not fact_in(filled(line)[0])
    return bool(named and _figures(line, block))


def split_unnamed_end(block: Block) -> tuple[list[Line], list[Line]]:
    """The rows, and the last lines with neither name nor input: totals, by unknown labels."""
    rows = list(block.rows)
    while rows and not _name(rows[-1], block) and not {*INPUTS} & {*_figures(rows[-1], block)}:
        rows.pop()
    return rows, block.rows[len(rows) :]


def find_blocks(tables: Iterable[Table]) -> list[Block]:
    blocks: list[Block] = []
    check_size(tables := list(tables))
    for table in tables:
        width = max(map(len, table.grid), default=0)
        # A table that a page break cut in two goes on without a header.
        cut = blocks[-1] if blocks and not blocks[-1].totals else None
        goes_on = cut and cut.header.width == width and table.title in ("", cut.table.title)
        blocks += _blocks_in(table, cut if goes_on else None)
    return [block for block in blocks if block.rows or block.totals]


def _blocks_in(table: Table, block: Block | None) -> Iterator[Block]:
    lines = list(table.rows())
    above: list[Line] = []
    index = 0
    while index < len(lines):
        line = lines[index]
        # In the layout that we write, no name can be taken for a total, a title or a heading.
        if block and block.own_layout and not block.totals and _name(line, block):
            block.rows.append(line)
            index += 1
            continue
        header, height = _header_at(lines, index)
        index += height
        if header:
            if block:
                above = _take_titles(block)
            repeated = block and block.header == header and not (above or block.totals)
            names = [row[header.columns["name"].index].text for row in lines[index : index + 1]]
            if not repeated or any(map(names_instrument_result, names)):
                block = Block(header, table, above)
                yield block
        elif block is None:
            above.append(line)
        else:
            if _starts_site_budget(line, block):
                block = Block(block.header, table, _take_titles(block))
                yield block
            _place(line, block)


def _header_at(lines: list[Line], index: int) -> tuple[Header | None, int]:
    """The header that starts on a line, and how many lines it takes: units may have their own."""
    line = lines[index]
    cells = filled(line)
    if len(cells) < 2 or fact_in(cells[0]) or any(looks_numeric(cell.text) for cell in cells):
        return None, 1
    if label_of(cells[0].text):
        return None, 1
    under = lines[index + 1] if index + 1 < len(lines) else []
    first = cells[0].column - 1
    # We never write headings on two lines, and a row of ours may be named like a heading.
    is_own = [cell.text for cell in cells] == list(HEADINGS.values())
    if (
        under
        and not is_own
        and under[first].text in ("", cells[0].text)
        and not label_of(filled(under)[0].text)
    ):
        joined = [
            top if is_missing(low.text) or low.text == top.text else _joined(top, low)
            for top, low in zip(line, under, strict=True)
        ]
        header = None if any(looks_numeric(cell.text) for cell in under) else find_header(joined)
        if header and under[header.columns["name"].index].text in ("", cells[0].text):
            return header, 2
    return find_header(line), 1


def _joined(top: Cell, under: Cell) -> Cell:
    return replace(top, text=f"{top.text} {under.text}".strip())


def _take_titles(block: Block) -> list[Line]:
    """Take from the end of a block the lines that belong above the next one."""
    titles = [line for line in block.below if not is_stray(line, block)]
    block.below = [line for line in block.below if is_stray(line, block)]
    while block.rows and block.is_after_totals(block.rows[-1]) and _is_title(block.rows[-1]):
        titles.insert(0, block.rows.pop())
    return titles


def _is_title(line: Line) -> bool:
    texts = {cell.text for cell in filled(line)}
    return bool(fact_in(filled(line)[0])) or (
        len(texts) == 1
        and bool(re.search(r"budget|uncertainty$|magnitude$|phase$", words(texts.pop())))
    )


def _starts_site_budget(line: Line, block: Block) -> bool:
    """Whether a second budget starts here, under the header of the first."""
    if not block.rows or not _figures(line, block):
        return False
    before = block.below or ([] if block.totals else block.rows)
    titled = before and _is_title(before[-1]) and is_site_title(filled(before[-1])[0].text)
    return bool(titled or (block.totals and names_instrument_result(_name(line, block))))


def _place(line: Line, block: Block) -> None:
    name, figures = _name(line, block), _figures(line, block)
    is_computed = "sensitivity" in figures and any(key in figures for key in INPUTS)
    is_chained = not block.rows and names_instrument_result(name)
    if "subtotal" in (label_of(name), label_of(filled(line)[0].text)) and not is_computed:
        return
    if name:
        # A row may be named "Correction"; the total of them has no uncertainty.
        is_total = bool(label_of(name)) and not (words(name).startswith("corr") and figures)
    else:
        first, *others = (cell.text for cell in filled(line))
        # Further along a line, "U" is a distribution.
        is_total = any(map(label_of, [first, *(text for text in others if text != "U")]))
    if is_total and not is_computed and not is_chained:
        block.totals.append(line)
    elif block.totals and block.rows and not block.is_after_totals(block.rows[0]):
        is_marked = any(is_negligible(cell.text) for cell in line)
        is_row = name and not fact_in(filled(line)[0]) and (len(figures) > 1 or is_marked)
        (block.rows if is_row else block.below).append(line)
    elif re.search(r"\w", name) or any(key in figures for key in (*INPUTS, *CONTRIBUTIONS)):
        block.rows.append(line)


def _name(line: Line, block: Block) -> str:
    return line[block.header.columns["name"].index].text


def _figures(line: Line, block: Block) -> list[str]:
    """The columns of uncertainties in which the line has a figure."""
    return [
        column.key
        for column in (*block.header.columns.values(), *block.header.bands)
        if column.key in (*INPUTS, "sensitivity", *CONTRIBUTIONS)
        and looks_numeric(line[column.index].text)
    ]
