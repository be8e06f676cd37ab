"""WordprocessingML as text. Large tables fill many times faster this way than cell by cell."""

from html import escape

from docx.oxml.ns import nsdecls

from apps.reports.document.formula import NOTHING, Term
from apps.reports.document.text import Span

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


def equation(term: Term) -> str:
    """Office Math."""
    parts = [equation(part) for part in term.parts if term.kind != "row"]
    match term.kind:
        case "row":
            return _row(term.parts)
        case "fraction":
            return f"<m:f><m:num>{parts[0]}</m:num><m:den>{parts[1]}</m:den></m:f>"
        case "root":
            hidden = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
            return f"<m:rad>{hidden}<m:e>{parts[0]}</m:e></m:rad>"
        case "fence":
            ends = f'<m:begChr m:val="{term.text[0]}"/><m:endChr m:val="{term.text[1]}"/>'
            return f"<m:d><m:dPr>{ends}</m:dPr><m:e>{parts[0]}</m:e></m:d>"
        case "scripts":
            low, high = (term.parts[place] != NOTHING for place in (1, 2))
            tag = f"m:s{'Sub' * low}{'Sup' * high}"
            scripts = f"<m:sub>{parts[1]}</m:sub>" * low + f"<m:sup>{parts[2]}</m:sup>" * high
            return f"<{tag}><m:e>{parts[0]}</m:e>{scripts}</{tag}>"
    upright = "<m:rPr><m:nor/></m:rPr>" * (term.kind in ("word", "space"))
    words = "\u2003" if term.kind == "space" else escape(term.text)
    return f'<m:r>{upright}<m:t xml:space="preserve">{words}</m:t></m:r>'


def _row(terms: tuple[Term, ...]) -> str:
    """Word's sum owns its summand: here, all up to the next relation or stop."""
    if not terms:
        return ""
    first, rest = terms[0], terms[1:]
    if first.kind != "scripts" or first.parts[0].text != "∑":
        return equation(first) + _row(rest)
    end = next((n for n, t in enumerate(rest) if t.text in ("=", ",", ".", "≤")), len(rest))
    return (
        '<m:nary><m:naryPr><m:chr m:val="∑"/><m:limLoc m:val="undOvr"/><m:supHide m:val="1"/>'
        f"</m:naryPr><m:sub>{equation(first.parts[1])}</m:sub><m:sup/>"
        f"<m:e>{_row(rest[:end])}</m:e></m:nary>{_row(rest[end:])}"
    )
