"""Word marks merges and hidden text cell by cell; this gathers them into rows and columns."""

import re
from xml.etree.ElementTree import Element

from apps.formats.problems import quote
from apps.formats.tables.builder import Builder
from apps.formats.tables.office import attributes
from apps.formats.tables.runs import Shown, hidden_figure


class WordGrid:
    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._merges: list[list[int]] = []  # row, column, rows, columns
        self._above: dict[int, list[int]] = {}
        self._left: list[int] = []
        self._shown_columns: set[int] = set()
        self._hidden_cells: dict[tuple[int, int], str] = {}

    def continues_merge(self, cell: Element, row: int, column: int, width: int) -> bool:
        if _continues(cell, "hMerge") and self._left:
            merge = self._left
            size = merge[2], max(merge[3], column + width - merge[1])
        elif _continues(cell, "vMerge") and column in self._above:
            merge = self._left = self._above[column]
            size = row - merge[0] + 1, merge[3]
        else:
            self._left = self._above[column] = [row, column, 1, width]
            if width > 1:
                self._merges.append(self._left)
            return False
        if merge[2:] == [1, 1]:
            self._merges.append(merge)
        merge[2:] = size
        return True

    def put_row(self, row: int, texts: dict[int, Shown], is_hidden: bool) -> None:
        filled = {column: seen for column, seen in texts.items() if seen.text.strip()}
        is_hidden = is_hidden or all(seen.text == seen.hidden for seen in filled.values())
        for column, seen in filled.items():
            self._builder.put(row, column, seen.text, seen.struck)
            if is_hidden:
                continue
            if seen.text == seen.hidden:
                self._hidden_cells[row, column] = seen.text
                continue
            self._shown_columns.add(column)
            if re.search(r"\d", seen.hidden):
                self._builder.warn(row, column, f"the hidden text {quote(seen.hidden)} is not read")
        if is_hidden:
            self._builder.hide_rows(range(row, row + 1))

    def finish(self) -> None:
        for merge in self._merges:
            self._builder.merge(*merge)
        for (row, column), text in self._hidden_cells.items():
            if column not in self._shown_columns:
                self._builder.hide_columns(range(column, column + 1))
            elif re.search(r"\d", text):
                self._builder.put(row, column, hidden_figure(text))
            else:
                self._builder.clear(row, column)


def _continues(cell: Element, merge: str) -> bool:
    found = cell.find(f"{{*}}tcPr/{{*}}{merge}")
    return found is not None and attributes(found).get("val") != "restart"
