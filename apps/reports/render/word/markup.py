"""WordprocessingML as text. Large tables fill many times faster this way than cell by cell."""

from html import escape

from docx.oxml.ns import nsdecls

from apps.reports.document.text import Span
from apps.reports.render.word.equations import equation as equation

NAMESPACES = nsdecls("w", "r", "m", "wp", "a", "pic")
KEEP_WITH_NEXT = "<w:keepNext/>"

_EMU_PER_POINT = 12700


def twips(points: float) -> int:
    return round(points * 20)


def paragraph(runs: str, style: str = "", properties: str = "") -> str:
    named = f'<w:pStyle w:val="{style}"/>' if style else ""
    return f"<w:p><w:pPr>{named}{properties}</w:pPr>{runs}</w:p>"


def run(words: str, properties: str = "") -> str:
    opening = '<w:t xml:space="preserve">'
    body = escape(words, quote=False).replace("\n", f"</w:t><w:br/>{opening}")
    return f"<w:r>{properties and f'<w:rPr>{properties}</w:rPr>'}{opening}{body}</w:t></w:r>"


def styled_run(span: Span) -> str:
    if span.term:
        return f"<m:oMath>{equation(span.term)}</m:oMath>"
    properties = {
        '<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/>': span.code,
        "<w:b/>": span.bold,
        "<w:i/>": span.italic,
        '<w:color w:val="0F5C6E"/><w:u w:val="single"/>': span.url,
        '<w:vertAlign w:val="subscript"/>': span.subscript,
        '<w:vertAlign w:val="superscript"/>': span.superscript,
    }
    return run(span.text, "".join(markup for markup, wanted in properties.items() if wanted))


def field(instruction: str, shown: str, properties: str = "") -> str:
    mark = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format
    code = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return mark("begin") + code + mark("separate") + run(shown, properties) + mark("end")


def picture(relation: str, number: int, width: float, height: float, description: str) -> str:
    size = f'cx="{round(width * _EMU_PER_POINT)}" cy="{round(height * _EMU_PER_POINT)}"'
    return (
        f"<w:r><w:drawing><wp:inline><wp:extent {size}/>"
        f'<wp:docPr id="{number}" name="Picture {number}" descr="{escape(description)}"/>'
        '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture">'
        f'<pic:pic><pic:nvPicPr><pic:cNvPr id="{number}" name="Picture {number}"/><pic:cNvPicPr/>'
        f'</pic:nvPicPr><pic:blipFill><a:blip r:embed="{relation}"/><a:stretch><a:fillRect/>'
        f'</a:stretch></pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>'
        '<a:prstGeom prst="rect"/></pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline>'
        "</w:drawing></w:r>"
    )
