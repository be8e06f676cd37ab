"""Word, with real headings, captions, lists and formulas, so that it can still be edited."""

import datetime
import io

import docx
import typst
from docx.oxml import parse_xml

from apps.reports.document.figure import Figure, Gallery, Graph
from apps.reports.document.report import Report, Section
from apps.reports.render.paper import SMALL_GRAPH, text_width_of
from apps.reports.render.pdf import render_drawings
from apps.reports.render.pdf.drawing import Drawing, draw
from apps.reports.render.word import markup
from apps.reports.render.word.blocks import BlockWriter
from apps.reports.render.word.styles import page_setup, set_styles, update_fields_on_opening


def render_word(report: Report, fonts: typst.Fonts | None = None) -> bytes:
    """`fonts` are for the labels of graphs, which are pictures here."""
    document = docx.Document()
    set_styles(document)
    _describe(document, report)
    drawings = _drawings(report.sections)
    pictures = render_drawings(list(drawings.values()), fonts)
    graphs = dict(zip(drawings, zip(drawings.values(), pictures, strict=True), strict=True))
    writer = BlockWriter(report, document, graphs)

    pieces = [writer.logo(report.logo) if report.logo else "", _title(report)]
    if report.layout == "full":
        pieces.append(_contents(report, writer))
        update_fields_on_opening(document)
    landscape = False
    for place, section in enumerate(report.sections):
        turned = section.landscape != landscape
        if turned:
            pieces.append(markup.paragraph("", properties=page_setup(document, landscape)))
        landscape = section.landscape
        new_page = section.kind == "annex" or (place == 0 and report.layout == "full")
        pieces.append(_section(writer, section, 1, new_page and not turned))
    pieces.append(page_setup(document, landscape))
    body = parse_xml(f"<w:body {markup.NAMESPACES}>{''.join(pieces)}</w:body>")
    document.element.replace(document.element.body, body)
    writer.footnotes.attach(document)
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def _describe(document: docx.document.Document, report: Report) -> None:
    properties = document.core_properties
    properties.title = f"{report.identifier}: {report.title}"[:255]
    properties.author = ", ".join(report.authors)[:255]
    properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = datetime.datetime.combine(
        report.date, datetime.time(), datetime.UTC
    )
    page = document.sections[0]
    page.header.paragraphs[0].text = " · ".join(report.markings)
    footer = page.footer.paragraphs[0]
    footer.text = f"{report.identifier} · {report.edition} · "
    number = markup.paragraph(markup.field("PAGE", "1"))
    footer._p.extend(parse_xml(f"<w:body {markup.NAMESPACES}>{number}</w:body>")[0])


def _drawings(sections: tuple[Section, ...]) -> dict[str, Drawing]:
    drawings = {}
    for section in sections:
        for block in section.blocks:
            small = isinstance(block, Gallery)
            for figure in block.figures if isinstance(block, Gallery) else (block,):
                if isinstance(figure, Figure) and isinstance(figure.content, Graph):
                    width = SMALL_GRAPH if small else text_width_of(section)
                    drawings[figure.anchor] = draw(figure.content, width, small)
        drawings |= _drawings(section.sections)
    return drawings


def _title(report: Report) -> str:
    lines = [
        (report.title, "Title"),
        (f"{report.edition} · {report.date.isoformat()}", "Normal"),
        *[(", ".join(report.authors), "Normal")] * bool(report.authors),
        *((line, "Note") for line in report.affiliations),
        *((f"{name}: {value}", "Note") for name, value in report.facts),
    ]
    lowered = '<w:spacing w:before="3000"/>' * (report.layout == "full")
    subtitle = markup.paragraph(markup.run(report.subtitle), "Subtitle", lowered)
    return subtitle + "".join(markup.paragraph(markup.run(words), style) for words, style in lines)


def _contents(report: Report, writer: BlockWriter) -> str:
    """The word processor fills in the page numbers. LibreOffice would not within a TOC field."""
    heading = markup.paragraph(markup.run("Contents"), "TOCHeading", "<w:pageBreakBefore/>")
    return heading + "".join(
        markup.paragraph(
            writer.entry(part.anchor, report.heading(part)), "TOC1" if part is section else "TOC2"
        )
        for section in report.sections
        for part in (section, *section.sections)
    )


def _section(writer: BlockWriter, section: Section, level: int, new_page: bool = False) -> str:
    words = writer.bookmark(section.anchor, markup.run(writer.report.heading(section)))
    return (
        markup.paragraph(words, f"Heading{level}", "<w:pageBreakBefore/>" * new_page)
        + writer.blocks(section.blocks, text_width_of(section))
        + "".join(_section(writer, part, level + 1) for part in section.sections)
    )
