"""Blocks as Word paragraphs and tables."""

from html import escape

from docx.document import Document
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.parts.image import ImagePart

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
from apps.reports.document.report import Report
from apps.reports.document.table import Table
from apps.reports.document.text import Span, Text, unstyled
from apps.reports.render.paper import TABLE_TEXT, logo_width, picture_width
from apps.reports.render.pdf.drawing import Drawing
from apps.reports.render.widths import fit
from apps.reports.render.word import markup
from apps.reports.render.word.equations import equation
from apps.reports.render.word.footnotes import Footnotes
from apps.reports.render.word.markup import KEEP_WITH_NEXT, paragraph, run, twips
from apps.reports.render.word.tables import frame, table_markup

_INDENT = 18.0
_BOLD = "<w:b/>"
# Word would join two tables that have nothing between them.
_GAP = paragraph("", "TableText")


class BlockWriter:
    def __init__(
        self, report: Report, document: Document, graphs: dict[str, tuple[Drawing, bytes]]
    ) -> None:
        self.report = report
        self._document = document
        self._graphs = graphs
        self.footnotes = Footnotes()
        # Word's bookmarks take neither our anchors' length nor their characters.
        self._numbers = {anchor: number for number, anchor in enumerate(report.labels, 1)}

    def bookmark(self, anchor: str, runs: str) -> str:
        number = self._numbers[anchor]
        start = f'<w:bookmarkStart w:id="{number}" w:name="_Ref{number}"/>'
        return f'{start}{runs}<w:bookmarkEnd w:id="{number}"/>'

    def entry(self, anchor: str, words: str) -> str:
        """A line of the contents."""
        name = f"_Ref{self._numbers[anchor]}"
        page = "<w:r><w:tab/></w:r>" + markup.field(rf"PAGEREF {name} \h", "")
        return f'<w:hyperlink w:anchor="{name}">{run(words)}{page}</w:hyperlink>'

    def blocks(self, blocks: tuple[Block, ...], width: float, indent: float = 0) -> str:
        return "".join(self._block(block, width, indent) for block in blocks)

    def _block(self, block: Block, width: float, indent: float) -> str:
        indented = f'<w:ind w:left="{twips(indent)}"/>' if indent else ""
        match block:
            case Paragraph():
                words = unstyled(block.text)
                # Word would stretch the line before a forced break across the page.
                justified = '<w:jc w:val="both"/>' * ("\n" not in words)
                keep = KEEP_WITH_NEXT * words.endswith(":")
                return paragraph(self._text(block.text), "", keep + indented + justified)
            case Subheading():
                return paragraph(self._text(block.text), "Heading3")
            case Verbatim():
                return paragraph(run(block.text), "Verbatim", indented)
            case Quotation():
                return self.blocks(block.blocks, width, indent + _INDENT)
            case Items():
                return self._items(block, width, indent + _INDENT)
            case Formula():
                formula = f"<m:oMath>{equation(block.term)}</m:oMath>"
                return paragraph(
                    f"<m:oMathPara>{formula}</m:oMathPara>", "", '<w:jc w:val="center"/>'
                )
            case Table():
                return self._table(block, width)
            case Figure():
                return self._figure(block, width)
            case Pages():
                words = f"{Pages.ELSEWHERE}, and in appendices/{block.name}"
                return paragraph(run(f"{words} of the data package."))
            case Gallery():
                return self._gallery(block, width)

    def _text(self, spans: Text) -> str:
        return "".join(map(self._span, spans))

    def _span(self, span: Span) -> str:
        if span.reference:
            code = rf"REF _Ref{self._numbers[span.reference]} \h \* MERGEFORMAT"
            return markup.field(code, self.report.wording(span))
        if span.footnote:
            return self.footnotes.add("".join(map(self._in_footnote, span.footnote)))
        if not span.url:
            return markup.styled_run(span)
        relation = self._document.part.relate_to(span.url, RELATIONSHIP_TYPE.HYPERLINK, True)
        return f'<w:hyperlink r:id="{relation}">{markup.styled_run(span)}</w:hyperlink>'

    def _in_footnote(self, span: Span) -> str:
        """Links are fields here, since the footnotes' part has no relations."""
        if span.url:
            return markup.field(f'HYPERLINK "{escape(span.url)}"', span.text)
        return self._span(span)

    def _items(self, items: Items, width: float, indent: float) -> str:
        style = self._document.styles["List Bullet" if items.start is None else "List Number"]
        numbering = self._document.part.numbering_part.element
        shared = numbering.num_having_numId(style.element.pPr.numPr.numId.val)
        own = numbering.add_num(shared.abstractNumId.val)
        own.add_lvlOverride(0).add_startOverride(1 if items.start is None else items.start)
        properties = (
            f'<w:numPr><w:ilvl w:val="0"/><w:numId w:val="{own.numId}"/></w:numPr>'
            f'<w:ind w:left="{twips(indent)}" w:hanging="{twips(_INDENT)}"/>'
        )
        pieces = []
        for blocks in items.items:
            opening = blocks[0] if blocks and isinstance(blocks[0], Paragraph) else None
            pieces.append(paragraph(self._text(opening.text) if opening else "", "", properties))
            pieces.append(self.blocks(blocks[1:] if opening else blocks, width, indent))
        return "".join(pieces)

    def _caption(self, item: Table | Figure) -> str:
        kind, number = self.report.labels[item.anchor].split()
        label = run(f"{kind} ", _BOLD) + markup.field(rf"SEQ {kind} \* ARABIC", number, _BOLD)
        runs = self.bookmark(item.anchor, label) + run(". ", _BOLD) + self._text(item.caption)
        return paragraph(runs, "Caption", KEEP_WITH_NEXT * isinstance(item, Table))

    def _table(self, table: Table, width: float) -> str:
        pieces = []
        for place, part in enumerate(fit(table, width / TABLE_TEXT)):
            if table.anchor and place:
                runs = run(f"{self.report.labels[table.anchor]}. ", _BOLD) + run("Continued.")
                pieces.append(paragraph(runs, "Caption", KEEP_WITH_NEXT))
            elif table.anchor:
                pieces.append(self._caption(table))
            pieces.append(table_markup(part))
            pieces.append(paragraph(self._text(table.note), "Note") if table.note else _GAP)
        return "".join(pieces)

    def _figure(self, figure: Figure, width: float) -> str:
        if isinstance(picture := figure.content, Picture):
            content, ending = picture.content, picture.ending
            width = picture_width(picture, width)
            height = width * picture.height / picture.width
        else:
            (drawing, content), ending = self._graphs[figure.anchor], "png"
            width, height = drawing.width, drawing.height
        number = self._numbers[figure.anchor]
        relation = self._image(number, ending, content)
        runs = markup.picture(relation, number, width, height, unstyled(figure.caption))
        placed = KEEP_WITH_NEXT + '<w:spacing w:before="120" w:after="0"/><w:jc w:val="center"/>'
        return paragraph(runs, "", placed) + self._caption(figure)

    def logo(self, logo: Picture) -> str:
        number, width = len(self._numbers) + 1, logo_width(logo)
        relation = self._image(number, logo.ending, logo.content)
        height = width * logo.height / logo.width
        return paragraph(markup.picture(relation, number, width, height, "Logo"))

    def _image(self, number: int, ending: str, content: bytes) -> str:
        """Added directly: add_picture searches the whole document each time."""
        kind = "image/png" if ending == "png" else "image/jpeg"
        part = ImagePart(PackURI(f"/word/media/image{number}.{ending}"), kind, content)
        return self._document.part.relate_to(part, RELATIONSHIP_TYPE.IMAGE)

    def _gallery(self, gallery: Gallery, width: float) -> str:
        half = twips(width / 2)
        cells = [self._figure(figure, width / 2) for figure in gallery.figures]
        cells += [_GAP] * (len(cells) % 2)
        cell = f'<w:tc><w:tcPr><w:tcW w:w="{half}" w:type="dxa"/></w:tcPr>{{}}</w:tc>'.format
        # A row cannot split anyway, and keeping each with the next would chain them all.
        rows = [
            f"<w:tr><w:trPr><w:cantSplit/></w:trPr>{cell(a)}{cell(b)}</w:tr>".replace(
                KEEP_WITH_NEXT, ""
            )
            for a, b in zip(cells[::2], cells[1::2], strict=True)
        ]
        return frame(rows, [half, half], "", 3, 0) + _GAP
