"""A workbook with numbers as numbers, text as text, and charts that Excel draws itself."""

import io
import re
from decimal import Decimal
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_range_abs

from apps.metrology.rounding import places_of
from apps.reports.document.figure import ACCENT, ALERT, LINE, SHADE
from apps.reports.document.table import Cell
from apps.reports.document.text import unstyled
from apps.reports.document.workbook import Chart, Sheet, Workbook

_HEADING_ROW = 3
_ROWS_PER_CHART = 16
_LONGEST_SHEET_NAME = 31


def render_workbook(workbook: Workbook) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": workbook.title})
        writer = _Writer(book, " · ".join(workbook.markings))
        for sheet in workbook.sheets:
            writer.add(sheet)
    return content.getvalue()


class _Writer:
    def __init__(self, book: Any, markings: str) -> None:
        self._book = book
        self._markings = markings
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}

    def add(self, sheet: Sheet) -> None:
        table, page = sheet.table, self._book.add_worksheet(self._free_name(sheet.name))
        page.write_string(0, 0, unstyled(table.caption), self._format(bold=True))
        page.write_string(1, 0, self._markings, self._format(bold=True, font_color=ALERT))
        page.write_string(2, 0, unstyled(table.note))
        for index, column in enumerate(table.columns):
            heading, side = unstyled(column.heading), "right" if table.is_numeric(index) else "left"
            style = self._format(bold=True, bottom=1, align=side, indent=1)
            page.write_string(_HEADING_ROW, index, heading, style)
            longest = max([len(heading), *(len(row.cells[index].shown) for row in table.rows)])
            page.set_column(index, index, min(longest + 5, 90))
        for place, row in enumerate(table.rows, _HEADING_ROW + 1):
            for index, cell in enumerate(row.cells):
                self._write(page, place, index, cell)
        free = 0
        for chart in sheet.charts:
            top = max(free, _HEADING_ROW + 1 + chart.rows.start)
            height = (
                max(len(chart.rows), _ROWS_PER_CHART - 3) if sheet.charts[1:] else _ROWS_PER_CHART
            )
            drawn = self._chart(page.name, chart, height)
            page.insert_chart(top, len(table.columns) + 1, drawn, {"description": chart.title})
            free = top + height
        page.freeze_panes(_HEADING_ROW + 1, 0)
        page.repeat_rows(_HEADING_ROW)
        page.set_header(self._markings and f"&C{self._markings}")
        page.set_paper(9)  # A4
        page.fit_to_pages(1, 0)

    def _write(self, page: Any, place: int, index: int, cell: Cell) -> None:
        shade = {"bg_color": SHADE} if cell.shaded else {}
        if isinstance(cell.value, Decimal):
            digits = f"0.{'0' * places_of(cell.value)}".rstrip(".")
            if cell.grouped:
                digits = r"###\ ###\ ##" + digits
            style = self._format(num_format=digits, align="right", indent=1, **shade)
            page.write_number(place, index, float(cell.value), style)
        elif cell.value:
            # The prefix keeps "=1+1" text even after somebody edits the cell.
            style = self._format(quote_prefix=True, align="left", indent=1, **shade)
            page.write_string(place, index, cell.value, style)

    def _chart(self, name: str, chart: Chart, rows: int) -> Any:
        def cells(column: int) -> str:
            first, last = (_HEADING_ROW + 1 + chart.rows[end] for end in (0, -1))
            return f"={quote_sheetname(name)}!{xl_range_abs(first, column, last, column)}"

        drawn = self._book.add_chart({"type": "line"})
        ink, errors = {"color": ACCENT}, cells(chart.errors)
        drawn.add_series(
            {
                "categories": cells(chart.names),
                "values": cells(chart.values),
                "line": {"none": True},
                "marker": {"type": "circle", "size": 6, "fill": ink, "border": ink},
                "y_error_bars": {
                    "type": "custom",
                    "plus_values": errors,
                    "minus_values": errors,
                    "line": ink,
                },
            }
        )
        drawn.set_title({"name": _not_a_reference(chart.title), "name_font": {"size": 11}})
        drawn.set_x_axis({"label_position": "low"})
        grid = {"visible": True, "line": {"color": LINE}}
        drawn.set_y_axis({"name": _not_a_reference(chart.y_title), "major_gridlines": grid})
        drawn.set_legend({"none": True})
        drawn.set_size({"width": 640, "height": 20 * rows - 4})
        return drawn

    def _format(self, **properties: object) -> Any:
        key = tuple(properties.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format(properties)
        return self._formats[key]

    def _free_name(self, wanted: str) -> str:
        taken = {page.name.casefold() for page in self._book.worksheets()} | {"history"}
        stem = re.sub(r"[\[\]:*?/\\'!\s]+", " ", wanted).strip() or "Series"
        name, number = stem[:_LONGEST_SHEET_NAME], 1
        while name.casefold() in taken:
            number += 1
            name = f"{stem[: _LONGEST_SHEET_NAME - 5]} {number}"
        return name


def _not_a_reference(title: str) -> str:
    """XlsxWriter takes a title such as "Sheet!A1" for a reference to a cell."""
    return title.replace("!", "ǃ")
