"""OpenDocument spreadsheets, as LibreOffice saves them."""

import re
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element

from apps.formats.cells import Unreadable
from apps.formats.limits import MAX_XML_BYTES, check_table_size
from apps.formats.problems import ReadError
from apps.formats.tables.builder import Builder, number_text, time_text
from apps.formats.tables.grid import Table
from apps.formats.tables.office import Package, attributes, local, styled

CONTENT = "content.xml"

_DURATION = re.compile(r"P(?:(\d{1,4})D)?T(?:(\d{1,6})H)?(?:(\d{1,6})M)?(?:([\d.]{1,20})S)?")
_SHOWN_ZEROS = re.compile(r"[-−]?\d+[.,](\d+) ?%?")
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_ROWS_UP_TO_A_VALUE = re.compile(rb'rows-repeated="(\d{6,12})"(?:(?!table>).){0,900}?value-type=')
_CELLS_UP_TO_A_VALUE = re.compile(
    rb'columns-repeated="(\d{3,12})"(?:[^<>]{0,200}/><[\w:]*table-cell )?[^<>]{0,200}value-type='
)

Styles = dict[str, dict[str, str]]


def read_ods(package: Package) -> list[Table]:
    _refuse_far_cells(package)
    builder, styles = Builder(package.name), Styles()
    sheet, hidden, row = None, False, 0
    try:
        for name, element, ancestors in package.elements(
            CONTENT, {"style", "table-row"}, b"<table:table-row"
        ):
            if name == "style":
                looks = {k: v for child in element for k, v in attributes(child).items()}
                kept: dict[str, str] = {
                    k: looks[k] for k in ("display", "text-position", "font-name") if k in looks
                }
                if kept:
                    styles[attributes(element).get("name", "")] = kept
                continue
            table = next(each for each in reversed(ancestors) if local(each.tag) == "table")
            if table is not sheet:
                sheet, row, values = table, 0, attributes(table)
                hidden = styles.get(values.get("style-name", ""), {}).get("display") == "false"
                (builder.skip_hidden_sheet if hidden else builder.start_sheet)(
                    values.get("name", "")
                )
            repeats = _count(attributes(element), "number-rows-repeated")
            if not hidden:
                _read_row(element, range(row, row + repeats), styles, builder)
            row += repeats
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


def _read_row(element: Element, rows: range, styles: Styles, builder: Builder) -> None:
    end = 0
    for cell in element:
        values = attributes(cell)
        start, end = end, end + _count(values, "number-columns-repeated")
        if local(cell.tag) != "table-cell" or not (text := _text(cell, values, styles)):
            continue
        check_table_size(builder.name, rows=rows.stop, columns=end, cells=len(rows) * (end - start))
        for row in rows:
            for column in range(start, end):
                builder.put(row, column, text)
        if (spanned := _count(values, "number-rows-spanned")) > 1:
            builder.merge_down(rows.start, start, spanned)


def _text(cell: Element, values: dict[str, str], styles: Styles) -> str:
    shown = "\n".join(_paragraph(each, styles) for each in cell if local(each.tag) == "p").strip()
    kind, formula = values.get("value-type"), values.get("formula")
    if kind == "error" or (formula and _ERROR.fullmatch(shown)):
        return Unreadable(shown or "#N/A")
    if formula and not len(cell) and not any(key.endswith("value") for key in values):
        return Unreadable("=" + formula.partition("=")[2])
    if "value" in values and kind != "string":
        zeros = _SHOWN_ZEROS.fullmatch(shown)
        number, percent = float(values["value"]), kind == "percentage"
        grouped = (
            abs(number) >= 1000 and len(shown.lstrip("-−")) <= 7 and zeros and len(zeros[1]) == 3
        )
        return number_text(number, len(zeros[1]) if zeros and not grouped else 0, percent)
    if kind == "date":
        moment = datetime.fromisoformat(values["date-value"])
        if moment.year < 1900:  # a time of day, on the day that serial numbers start from
            return time_text(moment.time())
        return time_text(moment if "T" in values["date-value"] or ":" in shown else moment.date())
    if kind == "time" and (duration := _DURATION.fullmatch(values["time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups())
        return time_text(timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds))
    return values.get("boolean-value") or shown or values.get("string-value", "")


def _paragraph(element: Element, styles: Styles) -> str:
    pieces = [element.text or ""]
    for child in element:
        name, values = local(child.tag), attributes(child)
        if name in ("s", "tab", "line-break"):
            pieces.append("\n" if name == "line-break" else " " * min(_count(values, "c"), 10))
        else:
            looks = styles.get(values.get("style-name", ""), {})
            raised = bool(re.match("super|[1-9]", looks.get("text-position", "")))
            pieces.append(styled(_paragraph(child, styles), raised, looks.get("font-name", "")))
        pieces.append(child.tail or "")
    return "".join(pieces)
