"""Word's own footnotes, for which python-docx has no part."""

from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml

from apps.reports.render.word.markup import NAMESPACES, paragraph, run

_RAISED = '<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr>{}</w:r>'.format
_RULES = {"separator": -1, "continuationSeparator": 0}


class Footnotes:
    def __init__(self) -> None:
        self._notes: list[str] = []

    def add(self, runs: str) -> str:
        """Returns the run that cites the new footnote."""
        number = len(self._notes) + 1
        words = paragraph(_RAISED("<w:footnoteRef/>") + run(" ") + runs, "Note")
        self._notes.append(f'<w:footnote w:id="{number}">{words}</w:footnote>')
        return _RAISED(f'<w:footnoteReference w:id="{number}"/>')

    def attach(self, document: Document) -> None:
        if not self._notes:
            return
        rules = "".join(
            f'<w:footnote w:type="{kind}" w:id="{number}"><w:p><w:r><w:{kind}/></w:r></w:p>'
            "</w:footnote>"
            for kind, number in _RULES.items()
        )
        content = f"<w:footnotes {NAMESPACES}>{rules}{''.join(self._notes)}</w:footnotes>"
        name, package = PackURI("/word/footnotes.xml"), document.part.package
        part = Part(name, CONTENT_TYPE.WML_FOOTNOTES, content.encode(), package)
        document.part.relate_to(part, RELATIONSHIP_TYPE.FOOTNOTES)
        # The schema fixes the order of the settings.
        (compatibility,) = document.settings.element.xpath("w:compat")
        named = "".join(f'<w:footnote w:id="{number}"/>' for number in _RULES.values())
        compatibility.addprevious(parse_xml(f"<w:footnotePr {NAMESPACES}>{named}</w:footnotePr>"))
