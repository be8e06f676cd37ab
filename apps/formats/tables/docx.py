"""The tables of a Word document, as they look with its tracked changes accepted."""

from collections.abc import Iterable, Iterator
from itertools import count, groupby
from xml.etree.ElementTree import Element

from apps.formats.problems import ReadError
from apps.formats.tables.builder import Builder
from apps.formats.tables.grid import Table
from apps.formats.tables.office import Package, attributes, local, styled

DOCUMENT = "word/document.xml"

_CHARACTERS = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_NOT_TEXT = {"del", "moveFrom", "tbl", "pPr", "drawing", "pict", "AlternateContent"}
_LONGEST_TITLE = 200


def read_docx(package: Package) -> list[Table]:
    builder, numbers, title = Builder(package.name), count(1), ""
    stream = package.elements(DOCUMENT, {"tr", "p"}, b"<w:tr")
    try:
        for table, items in groupby(stream, lambda item: _table_of(item[0], item[2])):
            elements = (element for _, element, _ in items)
            if table is None:
                for paragraph in elements:
                    title = _text(paragraph).strip()[:_LONGEST_TITLE] or title
            else:
                _read_table(elements, title, numbers, builder)
                title = ""
    except ReadError:
        raise
    except (ValueError, OverflowError):
        raise package.damaged(DOCUMENT) from None
    return builder.tables()


def _table_of(name: str, ancestors: list[Element]) -> Element | None:
    tables = [each for each in ancestors if local(each.tag) == "tbl"]
    return tables[-1] if tables and name == "tr" else None


def _read_table(
    rows: Iterable[Element], title: str, numbers: Iterator[int], builder: Builder
) -> None:
    builder.start(f"table {next(numbers)}", title)
    nested: list[Element] = []
    merges: list[list[int]] = []  # row, column, rows
    above: dict[int, list[int]] = {}
    kept = (row for row in rows if row.find("{*}trPr/{*}del") is None)
    for index, row in enumerate(kept):
        column = _setting(row, "{*}trPr/{*}gridBefore", 0)
        for cell in _inside(row, "tc"):
            merge = cell.find("{*}tcPr/{*}vMerge")
            if merge is None or attributes(merge).get("val") == "restart":
                builder.put(index, column, "\n".join(map(_text, _inside(cell, "p"))))
                above[column] = [index, column, 1]
            elif column in above:
                above[column][2] += 1
                if above[column][2] == 2:
                    merges.append(above[column])
            nested += _inside(cell, "tbl")
            column += max(1, _setting(cell, "{*}tcPr/{*}gridSpan", 1))
    for first, column, length in merges:
        builder.merge_down(first, column, length)
    for table in nested:
        _read_table(_inside(table, "tr"), title, numbers, builder)


def _setting(element: Element, path: str, default: int) -> int:
    return abs(int(attributes(element.find(path)).get("val", default)))


def _inside(element: Element, name: str) -> Iterator[Element]:
    """The children of that name, also where a content control wraps them."""
    for child in element:
        if local(child.tag) == name:
            yield child
        elif local(child.tag) in ("sdt", "sdtContent", "customXml") and not _is_prompt(child):
            yield from _inside(child, name)
        elif name in ("tc", "tr") and local(child.tag) == "sdt":
            yield from (
                Element(each.tag) for each in child.iterfind(f"{{*}}sdtContent/{{*}}{name}")
            )


def _is_prompt(element: Element) -> bool:
    """Whether this is a form's field that still says “Click to enter text”."""
    return local(element.tag) == "sdt" and element.find("{*}sdtPr/{*}showingPlcHdr") is not None


def _text(element: Element) -> str:
    name = local(element.tag)
    if name in _NOT_TEXT or _is_prompt(element):
        return ""
    if name == "t":
        return element.text or ""
    if name == "sym":
        return styled(chr(0xF000 | int(attributes(element).get("char", "20")[-2:], 16)))
    text = _CHARACTERS.get(name) or "".join(map(_text, element))
    if name != "r" or (settings := element.find("{*}rPr")) is None:
        return text
    looks = {local(each.tag): attributes(each) for each in settings}
    if "vanish" in looks and looks["vanish"].get("val") not in ("0", "false"):
        return ""
    raised = looks.get("vertAlign", {}).get("val") == "superscript"
    return styled(text, raised, looks.get("rFonts", {}).get("ascii", ""))
