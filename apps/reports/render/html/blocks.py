"""Blocks as HTML."""

import base64
from dataclasses import dataclass, field
from html import escape

from apps.reports.document.blocks import (
    Block,
    Items,
    Pages,
    Paragraph,
    Quotation,
    Subheading,
    Verbatim,
)
from apps.reports.document.figure import Figure, Gallery, Picture
from apps.reports.document.formula import Formula
from apps.reports.document.table import Cell, Row, Table
from apps.reports.document.text import Span, Text, unstyled
from apps.reports.render.html.graphs import plotly_json
from apps.reports.render.html.mathml import inline_mathml, mathml

_TAGS = {"code": "code", "italic": "em", "bold": "strong", "subscript": "sub", "superscript": "sup"}
_LONGEST_UNBROKEN_CELL = 24
_UNNUMBERED = "Table"  # in a preview of a section that is left out
_PDF = "application/pdf"


@dataclass(frozen=True)
class BlockWriter:
    labels: dict[str, str]
    # By anchor. A picture with no file of its own is embedded.
    picture_files: dict[str, str]
    # Whether appended PDFs are files beside the page. If not, they are embedded.
    links_files: bool = False
    # Keeps the footnotes' ids apart where one page shows the work of several writers.
    prefix: str = "note"
    # Every footnote so far; those already printed are None.
    _notes: list[Text | None] = field(default_factory=list)

    def footnotes(self) -> str:
        """Those cited since this was last called."""
        lines = "".join(
            f'<li id="{self.prefix}-{number}" value="{number}">{self._text(note)} '
            f'<a href="#{self.prefix}-{number}-cited" aria-label="Back to the text">↑</a></li>'
            for number, note in enumerate(self._notes, 1)
            if note
        )
        self._notes[:] = [None] * len(self._notes)
        return lines and f'<ol class="footnotes" aria-label="Footnotes">{lines}</ol>'

    def blocks(self, blocks: tuple[Block, ...], level: int = 3) -> str:
        return "".join(self._block(block, level) + "\n" for block in blocks)

    def _block(self, block: Block, level: int) -> str:
        match block:
            case Paragraph():
                return f"<p>{self._text(block.text)}</p>"
            case Subheading():
                return f"<h{level}>{self._text(block.text)}</h{level}>"
            case Verbatim():
                return f"<pre>{escape(block.text)}</pre>"
            case Quotation():
                return f"<blockquote>{self.blocks(block.blocks, level)}</blockquote>"
            case Items():
                body = "".join(f"<li>{self.blocks(item, level)}</li>" for item in block.items)
                if block.start is None:
                    return f"<ul>{body}</ul>"
                return f'<ol start="{block.start}">{body}</ol>'
            case Formula():
                return f'<div class="formula" tabindex="0">{mathml(block)}</div>'
            case Table():
                return self._table(block)
            case Figure():
                return self._figure(block)
            case Pages():
                source = block.name if self.links_files else _embedded(block.content, _PDF)
                link = f'<a href="{source}" download="{block.name}">Download {block.name}</a>'
                return f"<p>{link}</p>"
            case Gallery():
                return f'<div class="gallery">{"".join(map(self._figure, block.figures))}</div>'

    def _text(self, spans: Text) -> str:
        return "".join(map(self._span, spans))

    def _span(self, span: Span) -> str:
        if span.reference:
            return f'<a href="#{span.reference}">{self.labels[span.reference]}</a>'
        if span.term:
            return inline_mathml(span.term)
        if span.footnote:
            self._notes.append(span.footnote)
            name, number = f"{self.prefix}-{len(self._notes)}", len(self._notes)
            return f'<sup><a href="#{name}" id="{name}-cited">{number}</a></sup>'
        markup = escape(span.text).replace("\n", "<br>")
        for style, tag in _TAGS.items():
            if getattr(span, style):
                markup = f"<{tag}>{markup}</{tag}>"
        if span.url:
            return f'<a href="{escape(span.url)}" rel="noopener noreferrer">{markup}</a>'
        return markup

    def source(self, anchor: str, picture: Picture) -> str:
        kind = "image/png" if picture.ending == "png" else "image/jpeg"
        return self.picture_files.get(anchor) or _embedded(picture.content, kind)

    def _caption(self, item: Table | Figure) -> str:
        label = f'<a href="#{item.anchor}">{self.labels.get(item.anchor, _UNNUMBERED)}.</a>'
        return f"<figcaption>{label} {self._text(item.caption)}</figcaption>"

    def _figure(self, figure: Figure) -> str:
        description = escape(unstyled(figure.caption))
        if isinstance(picture := figure.content, Picture):
            source = self.source(figure.anchor, picture)
            size = f'width="{picture.width}" height="{picture.height}"'
            body = f'<img src="{source}" alt="{description}" {size}>'
        else:
            body = (
                f'<div class="graph" role="group" aria-label="Graph: {description}"></div>'
                f'<script type="application/json">{plotly_json(picture)}</script>'
            )
        return f'<figure id="{figure.anchor}">{body}{self._caption(figure)}</figure>'

    def _table(self, table: Table) -> str:
        paddings = [
            table.padding(index) if table.is_numeric(index) else None
            for index in range(len(table.columns))
        ]
        groups = "".join(
            f'<th colspan="{width}" scope="colgroup">{escape(name)}</th>'
            if name
            else f'<td colspan="{width}"></td>'
            for name, width in table.groups()
        )
        headings = "".join(
            f'<th scope="col"{"" if padding is None else " class=number"}>'
            f"{self._text(column.heading)}</th>"
            for column, padding in zip(table.columns, paddings, strict=True)
        )
        body = "".join(
            ("<tr" + f' id="{row.anchor}"' * bool(row.anchor) + _row_classes(row) + ">")
            + "".join(
                _cell(cell, None if padding is None else padding[place], heads_row=index == 0)
                for index, (cell, padding) in enumerate(zip(row.cells, paddings, strict=True))
            )
            + "</tr>\n"
            for place, row in enumerate(table.rows)
        )
        name = self.labels.get(table.anchor, "Table")
        markup = (
            f'<div class="scroll" tabindex="0" role="group" aria-label="{name}"><table><thead>'
            f"{groups and f'<tr class=groups>{groups}</tr>'}<tr>{headings}</tr></thead>\n"
            f"<tbody>{body}</tbody></table></div>"
        )
        if table.note:
            markup += f'<p class="note">{self._text(table.note)}</p>'
        if not table.anchor:
            return markup
        return f'<figure class="table" id="{table.anchor}">{self._caption(table)}{markup}</figure>'


def _row_classes(row: Row) -> str:
    classes = ["ruled"] * row.ruled + ["heads"] * row.heads
    return f' class="{" ".join(classes)}"' if classes else ""


def _embedded(content: bytes, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _cell(cell: Cell, padding: str | None, heads_row: bool) -> str:
    classes = ["number"] * (padding is not None) + ["shaded"] * cell.shaded
    classes += ["long"] * (padding is None and len(cell.shown) > _LONGEST_UNBROKEN_CELL)
    attributes = f' class="{" ".join(classes)}"' if classes else ""
    attributes += f' data-pad="{padding}"' if padding else ""
    attributes += ' title="Not equivalent: |d| &gt; U"' if cell.shaded else ""
    if heads_row and cell.shown:
        return f'<th scope="row"{attributes}>{escape(cell.shown)}</th>'
    return f"<td{attributes}>{escape(cell.shown)}</td>"
