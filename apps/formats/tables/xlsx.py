"""Excel's .xlsx workbooks."""

import re
from contextlib import suppress
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element

from apps.formats.cells import Unreadable
from apps.formats.limits import check_table_size
from apps.formats.problems import ReadError
from apps.formats.tables.builder import Builder
from apps.formats.tables.grid import Table
from apps.formats.tables.number_formats import section_for
from apps.formats.tables.office import Package, attributes, is_on, local
from apps.formats.tables.runs import Look, Shown, shown_value
from apps.formats.tables.xlsx_styles import (
    EPOCHS,
    CellStyle,
    RichText,
    look_of,
    read_styles,
    shown_number,
    shown_text,
)

WORKBOOK = "xl/workbook.xml"

_ADDRESS = re.compile(r"([A-Z]{1,3})([1-9][0-9]{0,8})")
_FAR_VALUE = re.compile(
    rb'<c r="([A-Z]{3}[0-9]+|[S-Z][A-Z][0-9]+|[A-Z]{1,2}[0-9]{6,})"[^<>/]{0,80}><(?:v>[^<]|is>)'
)
_ESCAPED = re.compile("_x(00[0-9A-F]{2})_")
_LOWEST_ROW = 2  # points
_NARROWEST_COLUMN = 0.3  # characters


class _Workbook:
    def __init__(self, package: Package, path: str) -> None:
        self.package = package
        self.sheets: list[dict[str, str]] = []
        self.epoch = EPOCHS[False]
        self.computed, self._runs = True, 0
        for name, element, _ in package.elements(path, {"sheet", "workbookPr", "calcPr"}):
            values = attributes(element)
            if name == "sheet":
                self.sheets.append(values)
            if is_on(values.get("date1904", "0")):
                self.epoch = EPOCHS[True]
            if is_on(values.get("fullCalcOnLoad", "0")):
                self.computed = False
        self.paths = package.links(path)
        strings, styles = self.paths.get("sharedStrings"), self.paths.get("styles")
        items = package.elements(strings, {"si"}) if strings else ()
        self.strings = [_rich_text(item) for _, item, _ in items]
        self.styles = read_styles(package, styles) if styles else {}

    def read(self, cell: Element) -> Shown:
        parts = {local(child.tag): child for child in cell}
        kind, value = cell.get("t", "n"), (parts["v"].text or "") if "v" in parts else ""
        style = self.styles.get(cell.get("s", "0")) or CellStyle()
        if "is" in parts:
            return shown_text(_rich_text(parts["is"]), style)
        # A program that cannot compute formulas stores nothing, or a zero as a placeholder.
        if "f" in parts and ((not value and kind != "str") or (value == "0" and not self.computed)):
            return shown_value(Unreadable(f"={parts['f'].text or '…'}"), style.look)
        if not value or kind == "str":
            return shown_text(value, style)
        if kind == "s":
            return shown_text(self._shared_string(abs(int(value))), style)
        if kind == "e":
            return shown_value(Unreadable(value), style.look)
        if kind == "b":
            return shown_value("TRUE" if value == "1" else "FALSE", style.look)
        if kind == "d":
            return self._iso_date(value, style)
        return shown_number(float(value), style, self.epoch)

    def _shared_string(self, index: int) -> RichText:
        text = self.strings[index]
        if not isinstance(text, str):  # each of its runs is as much work as a cell
            self._runs += len(text)
            check_table_size(self.package.name, cells=self._runs)
        return text

    def _iso_date(self, value: str, style: CellStyle) -> Shown:
        """As strict files write dates."""
        with suppress(ValueError):
            days = (datetime.fromisoformat(value).replace(tzinfo=None) - self.epoch) / timedelta(1)
            if days < 2:  # a time of day
                return shown_number(days % 1, CellStyle("h", style.look), self.epoch)
            if section_for(days, style.code).date:
                return shown_number(days, style, self.epoch)
        return shown_value(value, style.look)


def read_xlsx(package: Package, path: str = WORKBOOK) -> list[Table]:
    workbook, builder = _Workbook(package, path), Builder(package.name)
    for sheet in workbook.sheets:
        if sheet.get("state", "visible") != "visible":
            builder.skip_hidden_sheet(sheet.get("name", ""))
            continue
        builder.start_sheet(sheet.get("name", ""))
        part = workbook.paths.get(sheet.get("id", ""), f"{path}.rels")
        try:
            _read_sheet(workbook, part, builder)
        except ReadError:
            raise
        except (ValueError, IndexError):
            raise package.damaged(part) from None
    return builder.tables()


def _read_sheet(workbook: _Workbook, path: str, builder: Builder) -> None:
    _refuse_far_cells(workbook.package, path)
    row = -1
    for name, element, _ in workbook.package.elements(path, {"row", "cols", "mergeCell"}, b"<row"):
        if name == "mergeCell":
            ends = [_address(end) for end in element.get("ref", "").split(":")]
            (top, left), (bottom, right) = ends[0], ends[-1]
            builder.merge(top, left, bottom - top + 1, right - left + 1)
        elif name == "cols":
            for each in element:
                if _is_hidden(each, "width", _NARROWEST_COLUMN):
                    builder.hide_columns(
                        range(int(each.get("min", 1)) - 1, int(each.get("max", 0)))
                    )
        else:
            row, column = max(0, int(element.get("r", row + 2)) - 1), -1
            for cell in element:
                row, column = _address(at) if (at := cell.get("r")) else (row, column + 1)
                if len(cell) and local(cell.tag) == "c":
                    seen = workbook.read(cell)
                    builder.put(row, column, seen.text, seen.struck)
            if _is_hidden(element, "ht", _LOWEST_ROW):
                builder.hide_rows(range(row, row + 1))


def _is_hidden(line: Element, size: str, least: float) -> bool:
    """Filters and collapsed groups mark their rows and columns as hidden too."""
    return is_on(line.get("hidden", "0")) or float(line.get(size) or least) < least


def _refuse_far_cells(package: Package, path: str) -> None:
    """Find a stray value by its bytes, without first reading all the cells before it."""
    for chunk in package.archive.chunks(path) if path in package.archive.members else ():
        if far := _FAR_VALUE.search(chunk):
            row, column = _address(far[1].decode())
            check_table_size(package.name, rows=row + 1, columns=column + 1)


def _address(reference: str) -> tuple[int, int]:
    match = _ADDRESS.fullmatch(reference)
    if not match:
        raise ValueError(reference)
    column = 0
    for letter in match[1]:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


def _rich_text(item: Element) -> RichText:
    """Never the phonetic guide."""
    runs: list[tuple[str, Look | None]] = []
    for child in item:
        if local(child.tag) == "t":
            runs.append((_unescaped(child.text or ""), None))
        elif local(child.tag) == "r":
            font, text = child.find("{*}rPr"), _unescaped(child.findtext("{*}t", ""))
            runs.append((text, None if font is None else look_of(font)))
    return runs[0][0] if len(runs) == 1 and runs[0][1] is None else runs


def _unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text)
