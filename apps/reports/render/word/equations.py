"""Formulas as Office Math."""

from html import escape

from apps.presentation.formula import ACCENTS, LARGE_OPERATORS, NOTHING, Term

_ENDS_A_SUM = ("=", ",", ".", "≤", "≥", "<", ">", "≈", "+", "−")


def equation(term: Term) -> str:
    if term.kind == "row":
        return _row(term.parts)
    if term.kind == "matrix":
        rows = ("".join(f"<m:e>{_filled(cell)}</m:e>" for cell in row.parts) for row in term.parts)
        return f"<m:m>{''.join(f'<m:mr>{row}</m:mr>' for row in rows)}</m:m>"
    parts = [_filled(part) for part in term.parts]
    match term.kind:
        case "fraction":
            return f"<m:f><m:num>{parts[0]}</m:num><m:den>{parts[1]}</m:den></m:f>"
        case "root":
            hidden = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
            degree = f"<m:deg>{parts[1]}</m:deg>" if parts[1:] else hidden
            return f"<m:rad>{degree}<m:e>{parts[0]}</m:e></m:rad>"
        case "fence":
            left, right = (sign.strip() for sign in term.text)
            ends = f'<m:begChr m:val="{left}"/><m:endChr m:val="{right}"/>'
            return f"<m:d><m:dPr>{ends}</m:dPr><m:e>{parts[0]}</m:e></m:d>"
        case "accent" if term.text == "overline":
            return f'<m:bar><m:barPr><m:pos m:val="top"/></m:barPr><m:e>{parts[0]}</m:e></m:bar>'
        case "accent":
            mark = ACCENTS["overline" if term.text == "bar" else term.text][0]
            return f'<m:acc><m:accPr><m:chr m:val="{mark}"/></m:accPr><m:e>{parts[0]}</m:e></m:acc>'
        case "scripts":
            low, high = (term.parts[place] != NOTHING for place in (1, 2))
            tag = f"m:s{'Sub' * low}{'Sup' * high}"
            scripts = f"<m:sub>{parts[1]}</m:sub>" * low + f"<m:sup>{parts[2]}</m:sup>" * high
            return f"<{tag}><m:e>{parts[0]}</m:e>{scripts}</{tag}>"
        case "space":
            return _run(term.text or "\u2003", as_text=True)
    return _run(term.text, as_text=term.kind in ("word", "upright") or term.text in "|°′∘∗[](){}")


def _run(words: str, as_text: bool) -> str:
    upright = "<m:rPr><m:nor/></m:rPr>" * as_text
    return f'<m:r>{upright}<m:t xml:space="preserve">{escape(words)}</m:t></m:r>'


def _filled(term: Term) -> str:
    """Word draws a box where an argument is empty, and LibreOffice wants two sides to a sign."""
    blank, parts = _run("\u200b", as_text=True), term.parts if term.kind == "row" else (term,)
    if not parts:
        return blank
    starts_open = parts[0].kind == "operator" and parts[0].text not in "+−±"
    return blank * starts_open + equation(term) + blank * (parts[-1].kind == "operator")


def _row(terms: tuple[Term, ...]) -> str:
    """Word's sum owns its summand: here, all up to the next relation, sign or stop."""
    pieces: list[str] = []
    summand: list[str] = []
    for term in reversed(terms):
        base, low, high = term.parts if term.kind == "scripts" else (term, NOTHING, NOTHING)
        if base.text in LARGE_OPERATORS:
            summand = [_large(base.text, low, high, "".join(reversed(summand)))]
        elif term.text in _ENDS_A_SUM:
            pieces += *summand, equation(term)
            summand = []
        else:
            summand.append(equation(term))
    return "".join(reversed(pieces + summand))


def _large(sign: str, low: Term, high: Term, body: str) -> str:
    hidden = '<m:subHide m:val="1"/>' * (low == NOTHING)
    hidden += '<m:supHide m:val="1"/>' * (high == NOTHING)
    place = "undOvr" if sign in "∑∏" else "subSup"
    return (
        f'<m:nary><m:naryPr><m:chr m:val="{sign}"/><m:limLoc m:val="{place}"/>{hidden}</m:naryPr>'
        f"<m:sub>{equation(low)}</m:sub><m:sup>{equation(high)}</m:sup>"
        f"<m:e>{body or _filled(NOTHING)}</m:e></m:nary>"
    )
