"""Excel's .xlsx workbooks."""

import posixpath
import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache
from xml.etree.ElementTree import Element

from apps.formats.cells import Unreadable
from apps.formats.limits import check_table_size
from apps.formats.problems import ReadError
from apps.formats.tables.builder import Builder, number_text, time_text
from apps.formats.tables.grid import Table
from apps.formats.tables.office import Package, attributes, local, styled

WORKBOOK = "xl/workbook.xml"

# The formats that a file names only by number (ECMA-376, part 1, 18.8.30), as far as they matter.
_BUILT_IN = {
    **{"2": "0.00", "4": "0.00", "9": "0%", "10": "0.00%", "22": "d h"},
    **{str(number): "d" for number in (*range(14, 18), *range(27, 32), 36, *range(50, 59))},
    **{str(number): "h" for number in (*range(18, 22), *range(32, 36), 45, 46, 47)},
}
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard')
_ADDRESS = re.compile(r"([A-Z]{1,3})([1-9][0-9]{0,8})")
_FAR_VALUE = re.compile(
    rb'<c r="([A-Z]{3}[0-9]+|[S-Z][A-Z][0-9]+|[A-Z]{1,2}[0-9]{6,})"[^<>/]{0,80}><(?:v>[^<]|is>)'
)
_ESCAPED = re.compile("_x(00[0-9A-F]{2})_")


@dataclass(frozen=True)
class _Format:
    date: bool = False
    time: bool = False
    percent: bool = False
    decimals: int = 0


class _Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.sheets: list[dict[str, str]] = []
        self.epoch = datetime(1899, 12, 30)  # noqa: DTZ001
        self.computed = True
        for name, element, _ in package.elements(WORKBOOK, {"sheet", "workbookPr", "calcPr"}):
            values = attributes(element)
            if name == "sheet":
                self.sheets.append(values)
            if values.get("date1904") in ("1", "true"):
                self.epoch = datetime(1904, 1, 1)  # noqa: DTZ001
            if values.get("fullCalcOnLoad") in ("1", "true"):
                self.computed = False
        self.paths: dict[str, str] = {}  # by the relationship's id, and by its type
        for _, link, _ in package.elements("xl/_rels/workbook.xml.rels", {"Relationship"}):
            path = posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))).lstrip("/")
            self.paths[link.get("Id", "")] = self.paths[link.get("Type", "").split("/")[-1]] = path
        strings = self.paths.get("sharedStrings", "")
        self.strings = [
            _text(item)
            for _, item, _ in (
                package.elements(strings, {"si"}) if strings in package.archive.members else ()
            )
        ]
        self.formats = self._formats() if "styles" in self.paths else {}

    def _formats(self) -> dict[str, _Format]:
        codes, formats = dict(_BUILT_IN), dict[str, _Format]()
        for name, element, ancestors in self.package.elements(
            self.paths["styles"], {"numFmt", "xf"}
        ):
            parent, number = (
                local(ancestors[-1].tag) if ancestors else "",
                element.get("numFmtId", ""),
            )
            if name == "numFmt" and parent == "numFmts":
                codes[number] = element.get("formatCode", "")[:255]
            elif parent == "cellXfs":
                formats[str(len(formats))] = _format(codes.get(number, ""))
        return formats

    def text(self, cell: Element) -> str:
        parts = {local(child.tag): child for child in cell}
        kind, value = cell.get("t", "n"), (parts["v"].text or "") if "v" in parts else ""
        if "is" in parts:
            return _text(parts["is"])
        # A program that cannot compute formulas stores nothing, or a zero as a placeholder.
        if "f" in parts and ((not value and kind != "str") or (value == "0" and not self.computed)):
            return Unreadable(f"={parts['f'].text or '…'}")
        if not value or kind in ("str", "d"):
            return value
        if kind == "s":
            return self.strings[abs(int(value))]
        if kind == "e":
            return Unreadable(value)
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        number, shown = float(value), self.formats.get(cell.get("s", "0"), _Format())
        if shown.time and 0 <= number < (1 if shown.date else 2):
            return time_text(timedelta(days=number))
        if (shown.date or shown.time) and 1 <= number < 1e6:
            moment = self.epoch + timedelta(days=number)
            return time_text(moment if shown.time or number % 1 else moment.date())
        return number_text(number, shown.decimals, shown.percent)


def read_xlsx(package: Package) -> list[Table]:
    workbook, builder = _Workbook(package), Builder(package.name)
    for sheet in workbook.sheets:
        if sheet.get("state", "visible") != "visible":
            builder.skip_hidden_sheet(sheet.get("name", ""))
            continue
        builder.start_sheet(sheet.get("name", ""))
        path = workbook.paths.get(sheet.get("id", ""), WORKBOOK + ".rels")
        try:
            _read_sheet(workbook, path, builder)
        except ReadError:
            raise
        except (ValueError, IndexError):
            raise package.damaged(path) from None
    return builder.tables()


def _read_sheet(workbook: _Workbook, path: str, builder: Builder) -> None:
    _refuse_far_cells(workbook.package, path)
    row = -1
    for name, element, _ in workbook.package.elements(path, {"row", "mergeCell"}, b"<row"):
        if name == "mergeCell":
            ends = [_address(end) for end in element.get("ref", "").split(":")]
            if ends[-1][0] > ends[0][0]:
                builder.merge_down(*ends[0], rows=ends[-1][0] - ends[0][0] + 1)
            continue
        row, column = max(0, int(element.get("r", row + 2)) - 1), -1
        for cell in element:
            row, column = _address(cell.attrib["r"]) if "r" in cell.attrib else (row, column + 1)
            if len(cell) and local(cell.tag) == "c":
                builder.put(row, column, workbook.text(cell))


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


@lru_cache
def _format(code: str) -> _Format:
    bare = _LITERALS.sub("", code.lower()).split(";")[0]
    zeros = re.search(r"\.(0+)", bare)
    return _Format(
        date=bool(re.search("[dy]|mmm", bare)),
        time=bool(re.search("[hs]", bare)),
        percent="%" in bare,
        decimals=len(zeros[1]) if zeros and "e" not in bare else 0,
    )


def _text(item: Element) -> str:
    """Plain text, or runs of it with their own fonts; never the phonetic guide."""
    pieces = []
    for child in item:
        if local(child.tag) == "t":
            pieces.append(child.text or "")
        elif local(child.tag) == "r":
            looks = {local(each.tag): each.get("val", "") for each in child.iter()}
            raised = looks.get("vertAlign") == "superscript"
            pieces.append(styled(child.findtext("{*}t", ""), raised, looks.get("rFont", "")))
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), "".join(pieces))
