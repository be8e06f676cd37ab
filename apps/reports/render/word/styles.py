"""The look of the Word file, as styles that a journal's template can replace."""

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from apps.reports.document.figure import ACCENT, ALERT, MUTED
from apps.reports.render.paper import PAGE_HEIGHT, PAGE_WIDTH, SIDE_MARGIN, TABLE_TEXT
from apps.reports.render.word.markup import twips

_BLACK = "#000000"
# Size, space before and space after in points; bold; colour.
_STYLES = {
    "Normal": (10.5, 0, 6, False, _BLACK),
    "Title": (21, 4, 12, True, _BLACK),
    "Subtitle": (12, 0, 4, True, ACCENT),
    "Heading 1": (13.5, 16, 6, True, _BLACK),
    "Heading 2": (11.5, 12, 5, True, _BLACK),
    "Heading 3": (10.5, 10, 4, True, _BLACK),
    "TOC Heading": (13.5, 0, 8, True, _BLACK),
    "TOC 1": (10.5, 4, 0, False, _BLACK),
    "TOC 2": (10.5, 1, 0, False, _BLACK),
    "Caption": (9, 8, 5, False, _BLACK),
    "Note": (8.5, 3, 4, False, _BLACK),
    "Table Text": (TABLE_TEXT, 0, 0, False, _BLACK),
    "Verbatim": (8, 0, 6, False, _BLACK),
    "Header": (8.5, 0, 0, True, ALERT),
    "Footer": (8.5, 0, 0, False, MUTED),
}


def set_styles(document: Document) -> None:
    styles = document.styles
    for name, (size, before, after, bold, colour) in _STYLES.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        style = styles[name]
        # The template's theme fonts and rules would win over ours.
        for element in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
            element.getparent().remove(element)
        style.font.name = "Courier New" if name == "Verbatim" else "Times New Roman"
        style.font.size, style.font.bold = Pt(size), bold
        style.font.color.rgb = RGBColor.from_string(colour[1:].upper())
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after = Pt(before), Pt(after)
        spacing.line_spacing = 1.05 if name == "Normal" else 1.0
    styles["TOC 2"].paragraph_format.left_indent = Pt(14)
    for name in ("TOC 1", "TOC 2"):
        styles[name].paragraph_format.tab_stops.add_tab_stop(
            Pt(PAGE_WIDTH - 2 * SIDE_MARGIN), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS
        )
    for name in ("Header", "Footer"):
        styles[name].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    for language in styles.element.xpath("w:docDefaults//w:lang"):
        language.set(qn("w:val"), "en-GB")
    # Without this, Word opens the file in its compatibility mode.
    for setting in document.settings.element.xpath(
        "//w:compatSetting[@w:name='compatibilityMode']"
    ):
        setting.set(qn("w:val"), "15")


def update_fields_on_opening(document: Document) -> None:
    # The schema fixes the order of the settings.
    (compatibility,) = document.settings.element.xpath("w:compat")
    compatibility.addprevious(OxmlElement("w:updateFields", {qn("w:val"): "true"}))


def page_setup(document: Document, landscape: bool) -> str:
    """The properties that end a run of upright or of turned pages."""
    own = document.sections[0]._sectPr
    references = ""
    for tag in ("w:headerReference", "w:footerReference"):
        (relation,) = own.xpath(f"{tag}/@r:id")
        references += f'<{tag} w:type="default" r:id="{relation}"/>'
    width, height = sorted(map(twips, (PAGE_WIDTH, PAGE_HEIGHT)), reverse=landscape)
    side = twips(SIDE_MARGIN)
    return (
        f'<w:sectPr>{references}<w:pgSz w:w="{width}" w:h="{height}" '
        f'w:orient="{"landscape" if landscape else "portrait"}"/>'
        f'<w:pgMar w:top="1247" w:right="{side}" w:bottom="1134" w:left="{side}" '
        'w:header="624" w:footer="567" w:gutter="0"/></w:sectPr>'
    )
