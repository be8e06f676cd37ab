"""OpenDocument spreadsheets, as LibreOffice saves them."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element

from apps.formats.cells import Unreadable
from apps.formats.limits import MAX_COLUMNS, MAX_XML_BYTES, check_table_size
from apps.formats.problems import ReadError, refusal
from apps.formats.tables.builder import Builder, time_text
from apps.formats.tables.grid import Table
from apps.formats.tables.number_formats import formatted
from apps.formats.tables.ods_styles import STYLE_ELEMENTS, Styles
from apps.formats.tables.office import Package, attributes, local
from apps.formats.tables.runs import Look, Run, Shown, shown, shown_value

CONTENT = "content.xml"

_DURATION = re.compile(r"P(?:(\d{1,4})D)?T(?:(\d{1,6})H)?(?:(\d{1,6})M)?(?:([\d.]{1,20})S)?")
_SHOWN_ZEROS = re.compile(r"[-−]?\d+[.,](\d+)(?: ?[^\d\sEe.,]\D*| [Ee]\D+)?")
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_ROWS_UP_TO_A_VALUE = re.compile(rb'rows-repeated="(\d{6,12})"(?:(?!table>).){0,900}?value-type=')
_CELLS_UP_TO_A_VALUE = re.compile(
    rb'columns-repeated="(\d{3,12})"(?:[^<>]{0,200}/><[\w:]*table-cell )?[^<>]{0,200}value-type='
)
_CONTENTS = {"value-type", "value", "formula"}
_STYLES, _MANIFEST = "styles.xml", "META-INF/manifest.xml"


class _Sheet:
    def __init__(self, table: Element, styles: Styles, builder: Builder) -> None:
        self.table, self._styles, self._builder = table, styles, builder
        values = attributes(table)
        settings = styles.settings("table", values.get("style-name", ""))
        self.is_hidden = settings.get("display") == "false"
        (builder.skip_hidden_sheet if self.is_hidden else builder.start_sheet)(
            values.get("name", "")
        )
        self._row = 0
        self._column_ends, self._column_styles = [0], [""]

    def add_column(self, element: Element, folded: bool) -> None:
        values, start = attributes(element), self._column_ends[-1]
        if start < MAX_COLUMNS:
            self._column_ends.append(start + _count(values, "number-columns-repeated"))
            self._column_styles.append(values.get("default-cell-style-name", ""))
            if folded or self._styles.hides("table-column", values):
                self._builder.hide_columns(range(start, self._column_ends[-1]))

    def add_row(self, element: Element, folded: bool) -> None:
        values, end = attributes(element), 0
        rows = range(self._row, self._row + _count(values, "number-rows-repeated"))
        self._row = rows.stop
        for cell in element:
            own = attributes(cell)
            start, end = end, end + _count(own, "number-columns-repeated")
            if cell.tag.endswith("table-cell") and (len(cell) or own.keys() & _CONTENTS):
                style = own.get("style-name") or values.get("default-cell-style-name")
                self._put(cell, own, style, rows, range(start, end))
        if folded or self._styles.hides("table-row", values):
            self._builder.hide_rows(rows)

    def _put(
        self, cell: Element, values: dict[str, str], style: str | None, rows: range, columns: range
    ) -> None:
        builder, seen = self._builder, dict[str, Shown]()
        for column in columns:  # a repeated cell takes the style of each column in turn
            at = bisect_right(self._column_ends, column)
            name = style or "".join(self._column_styles[at : at + 1])
            if name not in seen:
                seen[name] = _read(cell, values, name, self._styles)
            if not seen[name].text.strip():
                return
            cells = (rows.stop - rows.start) * (columns.stop - columns.start)
            check_table_size(builder.name, rows=rows.stop, columns=columns.stop, cells=cells)
            for row in rows:
                builder.put(row, column, seen[name].text, seen[name].struck)
        down, across = (_count(values, f"number-{way}-spanned") for way in ("rows", "columns"))
        for row in rows if down == 1 else rows[:1]:
            builder.merge(row, columns.start, down, across)


def read_ods(package: Package) -> list[Table]:
    members = package.archive.members
    if _MANIFEST in members and b"encryption-data" in next(package.archive.chunks(_MANIFEST), b""):
        raise refusal(package.name, "is protected by a password; save it without one")
    _refuse_far_cells(package)
    builder, styles, sheet = Builder(package.name), Styles(), None
    try:
        for _, element, _ in (
            package.elements(_STYLES, STYLE_ELEMENTS) if _STYLES in members else ()
        ):
            styles.add(element)
        wanted = {*STYLE_ELEMENTS, "table-column", "table-row"}
        for name, element, ancestors in package.elements(CONTENT, wanted, b"<table:table-row"):
            if name in STYLE_ELEMENTS:
                styles.add(element)
                continue
            table = next(each for each in reversed(ancestors) if local(each.tag) == "table")
            if sheet is None or table is not sheet.table:
                sheet = _Sheet(table, styles, builder)
            if not sheet.is_hidden:
                groups = (attributes(each) for each in ancestors if each.tag.endswith("-group"))
                folded = any(group.get("display") == "false" for group in groups)
                (sheet.add_row if name == "table-row" else sheet.add_column)(element, folded)
    except ReadError:
        raise
    except (ValueError, KeyError, StopIteration, OverflowError):
        raise package.damaged(CONTENT) from None
    return builder.tables()


def _refuse_far_cells(package: Package) -> None:
    """By a search of the bytes: parsing up to the cell could take seconds."""
    if package.archive.members[CONTENT].file_size > MAX_XML_BYTES:
        return  # refused for its size
    tail = b""
    for chunk in package.archive.chunks(CONTENT):
        text = tail + chunk
        for rows in _ROWS_UP_TO_A_VALUE.findall(text):
            check_table_size(package.name, rows=int(rows))
        for columns in _CELLS_UP_TO_A_VALUE.findall(text):
            check_table_size(package.name, columns=int(columns))
        tail = text[-1000:]


def _count(values: dict[str, str], key: str) -> int:
    return max(1, int(values.get(key, 1)))


def _read(cell: Element, values: dict[str, str], style: str, styles: Styles) -> Shown:
    look, runs = styles.look("table-cell", style, Look()), list[Run]()
    for paragraph in (each for each in cell if local(each.tag) == "p"):
        own = styles.look("paragraph", attributes(paragraph).get("style-name", ""), look)
        runs += [Run("\n", runs[-1].look)] if runs else []
        runs += _runs(paragraph, own, styles)
    value = _value(cell, values, "".join(run.text for run in runs).strip(), styles.code(style))
    if value is not None:
        return shown_value(value, look)
    return shown(runs or [Run(values.get("string-value", ""), look)])


def _value(cell: Element, values: dict[str, str], text: str, code: str) -> str | None:
    """What a cell holds if not text. `text` is how it was last displayed."""
    kind, formula = values.get("value-type"), values.get("formula")
    if kind == "error" or (formula and _ERROR.fullmatch(text)):
        return Unreadable(text or "#N/A")
    if formula and not len(cell) and not any(key.endswith("value") for key in values):
        return Unreadable("=" + formula.partition("=")[2])
    if "value" in values and kind != "string":
        zeros, number = _SHOWN_ZEROS.fullmatch(text), float(values["value"])
        decimals = len(zeros[1]) if zeros else 0
        if zeros and decimals == 3 and 1000 <= abs(number) < 1e6 and zeros.end(1) <= 8:
            decimals = 0  # those three digits follow a thousands separator
        return formatted(number, code or ("0%" if kind == "percentage" else ""), decimals)
    if kind == "date":
        moment = datetime.fromisoformat(values["date-value"])
        if moment.year < 1900:  # a time of day, on the day that serial numbers start from
            return time_text(moment.time())
        return time_text(moment if "T" in values["date-value"] or ":" in text else moment.date())
    if kind == "time" and (duration := _DURATION.fullmatch(values["time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups())
        return time_text(timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds))
    return values.get("boolean-value")


def _runs(element: Element, look: Look, styles: Styles) -> Iterator[Run]:
    if element.text:
        yield Run(element.text, look)
    for child in element:
        name, values = local(child.tag), attributes(child)
        if name in ("s", "tab", "line-break"):
            spaces = " " * min(_count(values, "c"), 10)
            yield Run({"line-break": "\n", "tab": "\t"}.get(name, spaces), look)
        elif name not in ("note", "annotation"):
            yield from _runs(child, styles.look("text", values.get("style-name", ""), look), styles)
        if child.tail:
            yield Run(child.tail, look)
