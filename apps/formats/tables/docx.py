"""The tables of a Word document, as they look with its tracked changes accepted."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, groupby, pairwise
from xml.etree.ElementTree import Element

from apps.formats.problems import ReadError, quote, refusal
from apps.formats.tables.builder import Builder
from apps.formats.tables.docx_grid import WordGrid
from apps.formats.tables.docx_styles import Settings, Styles, parts_set_apart, value_at
from apps.formats.tables.docx_text import Paragraph, is_prompt
from apps.formats.tables.grid import Table
from apps.formats.tables.note_marks import doubt_powers, mark_of_note
from apps.formats.tables.office import Package, attributes, is_on, local
from apps.formats.tables.runs import Run, Shown, shown

DOCUMENT = "word/document.xml"

_LONGEST_TITLE = 200
_LONGEST_PARAGRAPH = 1000
_NEAR = 3  # paragraphs on either side of a table
_THINNEST = 40  # twentieths of a point


def read_docx(package: Package, path: str = DOCUMENT) -> list[Table]:
    try:
        document, marks = _Document(package, path), set()
        stream = package.elements(path, {"tr", "p", "tblPr"}, b"<w:tr")
        for table, items in groupby(stream, lambda item: _table_of(item[0], item[2])):
            elements = (element for _, element, _ in items)
            if table is None:
                marks |= {mark_of_note(document.read_paragraph(each)) for each in elements}
            else:
                document.read_outer_table(elements)
    except ReadError:
        raise
    except (ValueError, OverflowError):
        raise package.damaged(path) from None
    tables = document.builder.tables()
    if not tables and any(re.search(r"embeddings/.*\.xls", n) for n in package.archive.members):
        cause = "its table is an embedded workbook; open that in Excel, and save it as .xlsx"
        raise refusal(package.name, cause)
    return [
        replace(doubt_powers(table, marks), paragraphs=tuple(document.around.get(table.sheet, ())))
        for table in tables
    ]


def _table_of(name: str, ancestors: list[Element]) -> Element | None:
    tables = [each for each in ancestors if local(each.tag) == "tbl"]
    return tables[-1] if tables and name != "p" else None


class _Document:
    def __init__(self, package: Package, path: str) -> None:
        links = package.links(path)
        self.builder, self.styles = Builder(package.name), Styles(package, links.get("styles", ""))
        self.around: dict[str, list[str]] = {}  # the paragraphs near each table
        self._count = 0
        self._above: deque[str] = deque(maxlen=_NEAR + 1)
        self._last_around: list[str] = []
        self._notes = {
            (kind, attributes(note).get("id", "")): "".join(note.itertext())[:_LONGEST_TITLE]
            for kind in ("footnote", "endnote")
            if f"{kind}s" in links
            for _, note, _ in package.elements(links[f"{kind}s"], {kind})
        }

    def read_paragraph(self, element: Element) -> str:
        """One outside the tables."""
        seen = shown(Paragraph(element, self.styles, {}).runs)
        text = seen.text.strip()
        if text in ("", "[picture]", seen.hidden, seen.struck):
            return ""
        if len(self._above) < _NEAR:
            self._last_around.append(text[:_LONGEST_PARAGRAPH])
        self._above.append(text[:_LONGEST_PARAGRAPH])
        return text

    def read_outer_table(self, elements: Iterable[Element]) -> None:
        title = self._above.pop() if self._above else ""
        if title in self._last_around[-1:] and len(self._above) < _NEAR:
            self._last_around.pop()  # it belongs to this table, not to the one before
        self._last_around = self.around[f"table {self._count + 1}"] = list(self._above)
        self._above.clear()
        self._read_table(elements, title[:_LONGEST_TITLE])

    def _read_table(self, elements: Iterable[Element], title: str) -> None:
        """From the table's settings and rows."""
        self._count += 1
        self.builder.start(f"table {self._count}", title)
        table, index = WordGrid(self.builder), 0
        style, parts, nested = "", list[str](), list[Element]()
        kept = (each for each in elements if each.find("{*}trPr/{*}del") is None)
        end = Element("end")
        for element, following in pairwise(chain(kept, [end])):
            if local(element.tag) == "tblPr":
                style, parts = value_at(element, "{*}tblStyle"), parts_set_apart(element)
                continue
            column, cells = _number(element, "{*}trPr/{*}gridBefore"), list(_inside(element, "tc"))
            texts = {}
            for cell in cells:
                width = max(1, _number(cell, "{*}tcPr/{*}gridSpan"))
                if not table.continues_merge(cell, index, column, width):
                    place = {"firstRow": index == 0, "lastRow": following is end}
                    place |= {"firstColumn": cell is cells[0], "lastColumn": cell is cells[-1]}
                    settings = self.styles.of_cell(style, filter(place.get, parts))
                    texts[column] = self._text(cell, settings, index, column)
                nested += _inside(cell, "tbl")
                column += width
            table.put_row(index, texts, _is_hidden(element))
            index += 1
        table.finish()
        for inner in nested:
            self._read_table(chain(inner.iterfind("{*}tblPr"), _inside(inner, "tr")), title)

    def _text(self, cell: Element, settings: Settings, row: int, column: int) -> Shown:
        runs: list[Run] = []
        for element in _inside(cell, "p"):
            paragraph = Paragraph(element, self.styles, settings)
            runs += [Run("\n", runs[-1].look), *paragraph.runs] if runs else paragraph.runs
            for note in paragraph.notes:
                cause = f"its {note[0]} is not read: {quote(self._notes.get(note, ''))}"
                self.builder.warn(row, column, cause)
        return shown(runs)


def _is_hidden(row: Element) -> bool:
    hidden, height = row.find("{*}trPr/{*}hidden"), attributes(row.find("{*}trPr/{*}trHeight"))
    fixed = height.get("hRule") == "exact" and height.get("val", "").isdecimal()
    thin = fixed and int(height["val"]) < _THINNEST
    return thin or (hidden is not None and is_on(attributes(hidden).get("val")))


def _number(element: Element, path: str) -> int:
    return abs(int(value_at(element, path) or 0))


def _inside(element: Element, name: str) -> Iterator[Element]:
    """The children of that name, also where a content control wraps them."""
    for child in element:
        if local(child.tag) == name:
            yield child
        elif local(child.tag) in ("sdt", "sdtContent", "customXml") and not is_prompt(child):
            yield from _inside(child, name)
        elif name in ("tc", "tr") and local(child.tag) == "sdt":
            yield from (
                Element(each.tag) for each in child.iterfind(f"{{*}}sdtContent/{{*}}{name}")
            )
