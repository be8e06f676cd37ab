"""Word's equations (ECMA-376, part 1, 22.1) as one line of text with the same meaning."""

import re
from xml.etree.ElementTree import Element

from apps.formats.cells import Unreadable
from apps.formats.tables.office import attributes, is_on, local
from apps.formats.tables.typography import lowered, raised, styled

_UNREAD = Unreadable.because(
    "[equation]", "this equation cannot be read with certainty; type it as text"
)
_ROOTS = {"": "√", "2": "√", "3": "∛", "4": "∜"}
_ONE_TERM = re.compile(
    r"√?(?:\d+(?:[.,]\d+)?|[^\W\d]\w*(?:\([^()]*\))?|\([^()]*\)|[%°])[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]*"
)
_CONTAINERS = {"ins", "moveTo", "box", "borderBox", "e", "oMath", "sdt", "sdtContent"}
_NOT_SHOWN = re.compile(r"\w+Pr|del|moveFrom|proofErr|\w+(?:Start|End)")


class _UnsureError(Exception):
    pass


def linear(equation: Element) -> str:
    """Such as `√3`, `1/(2√3)`, `10⁻³` or `u_c²`; `Unreadable` for a matrix or the like."""
    try:
        return _line(equation)
    except _UnsureError:
        return _UNREAD


def _line(element: Element | None) -> str:
    children = () if element is None else element
    shown = (child for child in children if not _NOT_SHOWN.fullmatch(local(child.tag)))
    pieces = [(local(child.tag), text) for child in shown if (text := _piece(child))]
    line, before = "", "r"
    for index, (name, text) in enumerate(pieces):
        if name == "f":
            following = pieces[index + 1][1] if index + 1 < len(pieces) else ""
            last = line[-20:].rstrip()[-1:]
            if last.isdecimal() and text[0].isdecimal():
                raise _UnsureError  # 1½, or once a half?
            if re.match(r"[\w)/]", last) or re.match(r"[\w(√]", following):
                text = f"({text})"
        if (
            line[-1:].isdecimal()
            and text[0].isdecimal()
            and (before != "r" or name in ("f", "box"))
        ):
            raise _UnsureError
        if before in ("rad", "sSub") and text[0].isalnum():
            line += " "
        line, before = line + text, "r" if name in ("ins", "moveTo") else name
    return line


def _piece(element: Element) -> str:
    name = local(element.tag)

    def part(child: str) -> str:
        return _line(element.find(f"{{*}}{child}"))

    def setting(key: str, default: str) -> str:
        found = element.find(f"{{*}}{name}Pr/{{*}}{key}")
        return default if found is None else attributes(found).get("val", "1")

    match name:
        case "r":
            kept = (each for each in element.iter() if local(each.tag) in ("t", "br"))
            text = "".join(each.text or "" if local(each.tag) == "t" else "\n" for each in kept)
            if element.find("{*}sym") is not None or element.find(".//{*}vertAlign") is not None:
                raise _UnsureError
            return "" if element.find("{*}del") is not None else styled(text).replace("∙", "·")
        case "f" if setting("type", "bar") != "noBar":
            return f"{_term(part('num'))}/{_term(part('den'))}"
        case "rad":
            degree = "" if is_on(setting("degHide", "0")) else part("deg").strip()
            if degree in _ROOTS:
                return _ROOTS[degree] + _term(part("e"))
        case "sSup" | "sSub" | "sSubSup":
            stacked = any(
                element.find(f"{{*}}e/{{*}}{k}") is not None for k in ("f", "rad", "sSup")
            )
            base = f"({part('e')})" if stacked else part("e")
            return base + lowered(part("sub")) + raised(part("sup"))
        case "sPre":
            return raised(part("sup")) + lowered(part("sub")) + part("e")
        case "d":
            inside = setting("sepChr", "|").join(map(_line, element.iterfind("{*}e")))
            return setting("begChr", "(") + inside + setting("endChr", ")")
        case "nary":
            return f"{setting('chr', '∫')}{lowered(part('sub'))}{raised(part('sup'))} {part('e')}"
        case "func":
            return f"{part('fName')} {_term(part('e'))}"
        case "acc" | "bar":
            return part("e") + setting("chr", "\u0302" if name == "acc" else "\u0304")
        case _ if name in _CONTAINERS:
            if not any(local(each.tag).startswith("strike") for each in element.iterfind("*/*")):
                return _line(element)
    raise _UnsureError


def _term(text: str) -> str:
    text = text.strip()
    if not text:
        raise _UnsureError
    return text if _ONE_TERM.fullmatch(text) else f"({text})"
