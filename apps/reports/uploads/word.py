"""An uploaded Word file, which is published as it is."""

import re
from collections import Counter
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from apps.formats.archive import Archive, is_zip
from apps.formats.limits import check_file_size
from apps.formats.problems import quote, refusal
from apps.formats.tables.office import Package, attributes, is_on, local
from apps.reports.uploads.inspection import Inspection, disclosures
from apps.reports.uploads.pdf import MAX_REPORT_BYTES

_CODE = re.compile(r"vbaProject|activeX", re.IGNORECASE)
_FETCHING_FIELD = re.compile(r"\s*(DDE|DDEAUTO|INCLUDE\w*|IMPORT|LINK)\b", re.IGNORECASE)
_WITH_TEXT = ("header", "footer", "footnotes", "endnotes")
_CHANGES = ("ins", "del", "moveFrom", "moveTo")
_PROPERTIES = {"creator": "author", "lastModifiedBy": "last editor", "title": "title"}
_PROPERTIES |= {"subject": "subject", "description": "remark", "keywords": "keywords"}


def inspect_word(data: bytes, name: str) -> Inspection:
    """Refuses a file that could run or fetch something. Its text has the changes accepted."""
    check_file_size(len(data), name, MAX_REPORT_BYTES)
    package = Package(Archive(data, name)) if is_zip(data) else None
    main = package.links().get("officeDocument", "") if package else ""
    if not package or not main or package.root_name(main) != "document":
        raise refusal(name, "this is not a Word file; save it as .docx, with no password")
    _refuse_active_parts(package)
    links, counts = package.links(main), Counter[str]()
    others = {path for path in links.values() if path.rpartition("/")[2].startswith(_WITH_TEXT)}
    lines = [line for path in (main, *sorted(others)) for line in _lines(package, path, counts)]
    if "comments" in links:
        counts["comment"] = sum(1 for _ in package.elements(links["comments"], {"comment"}))
    counts["embedded_file"] = sum("embeddings/" in path for path in package.archive.members)
    core = package.links().get("core-properties")
    stated = package.elements(core, _PROPERTIES) if core else ()
    properties = {_PROPERTIES[tag]: element.text or "" for tag, element, _ in stated}
    text = "\n".join(lines)
    return Inspection(
        content=data, text=text, disclosures=tuple(disclosures(text, properties, **counts))
    )


def _refuse_active_parts(package: Package) -> None:
    for path in package.archive.members:
        listed = package.elements(path, {"Relationship"}) if path.lower().endswith(".rels") else ()
        for _, link, _ in listed:
            kind, target = link.get("Type", "").rpartition("/")[2], link.get("Target", "")
            if _CODE.search(kind) or kind in ("control", "aFChunk"):
                raise refusal(package.name, "holds a macro or a control; save it as plain .docx")
            if link.get("TargetMode") == "External" and kind != "hyperlink":
                cause = f"fetches {quote(target)} when it is opened; break that link in Word"
                raise refusal(package.name, f"{cause}, or detach the template")


def _lines(package: Package, path: str, counts: Counter[str]) -> Iterator[str]:
    for _, element, _ in package.elements(path, {"tr", "p"}):
        if any(map(_FETCHING_FIELD.match, _field_codes(element))):
            raise refusal(package.name, "has a field that fetches another file; unlink it in Word")
        yield "".join(_words(element, counts))


def _field_codes(element: Element) -> list[str]:
    codes = [""]
    for part in element.iter():
        if (tag := local(part.tag)) in ("fldChar", "fldSimple"):
            codes.append(attributes(part).get("instr", ""))
        elif tag == "instrText":
            codes[-1] += part.text or ""
    return codes


def _words(element: Element, counts: Counter[str]) -> Iterator[str]:
    tag = local(element.tag)
    counts["tracked_change"] += tag in _CHANGES
    if tag == "r" and _is_hidden(element):
        counts["hidden_passage"] += 1
    elif tag == "t":
        yield element.text or ""
    elif tag not in ("del", "moveFrom"):
        yield " " * (tag in ("p", "tab", "br")) + "-" * (tag == "noBreakHyphen")
        for part in element:
            yield from _words(part, counts)


def _is_hidden(run: Element) -> bool:
    vanish = run.find("{*}rPr/{*}vanish")
    return vanish is not None and is_on(attributes(vanish).get("val"))
