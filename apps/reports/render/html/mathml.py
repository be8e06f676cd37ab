"""Formulas as MathML, which browsers set without a script."""

from html import escape

from apps.presentation.formula import ACCENTS, NOTHING, Formula, Term

_TAGS = {
    "variable": "mi",
    "number": "mn",
    "operator": "mo",
    "row": "mrow",
    "fraction": "mfrac",
}
_UNDER_AND_OVER = {"msub": "munder", "msup": "mover", "msubsup": "munderover"}


def mathml(formula: Formula) -> str:
    return f'<math display="block">{_term(formula.term)}</math>'


def inline_mathml(term: Term) -> str:
    return f"<math>{_term(term)}</math>"


def _term(term: Term) -> str:
    parts = [_term(part) for part in term.parts if term.kind != "matrix"]
    inner = "".join(parts) or escape(term.text)
    match term.kind:
        case "space":
            return f'<mspace width="{"0.2em" if term.text else "1.5em"}"></mspace>'
        case "upright":
            return f'<mi mathvariant="normal">{inner}</mi>'
        case "word":
            return f'<mo lspace="0.17em" rspace="0.17em">{inner}</mo>'
        case "operator" if term.text in "/′|()[]{}":
            return f'<mo stretchy="false" lspace="0" rspace="0">{inner}</mo>'
        case "fence":
            tall = str(_is_tall(term.parts[0])).lower()
            left, right = (f'<mo stretchy="{tall}">{c}</mo>' * (c != " ") for c in term.text)
            return f"<mrow>{left}{inner}{right}</mrow>"
        case "accent":
            wide = str(term.text == "overline").lower()
            mark = f'<mo stretchy="{wide}">{ACCENTS[term.text][1]}</mo>'
            return f'<mover accent="true">{inner}{mark}</mover>'
        case "matrix":
            rows = ("".join(f"<mtd>{_term(c)}</mtd>" for c in row.parts) for row in term.parts)
            body = "".join(f"<mtr>{row}</mtr>" for row in rows)
            return f'<mtable class="{term.text}" displaystyle="true">{body}</mtable>'
        case "root":
            tag = "msqrt" if len(parts) == 1 else "mroot"
        case "scripts":
            base, low, high = term.parts
            tag = "msup" if low == NOTHING else "msub" if high == NOTHING else "msubsup"
            tag = _UNDER_AND_OVER[tag] if base.text in ("∑", "∏") else tag
            inner = parts[0] + parts[1] * (low != NOTHING) + parts[2] * (high != NOTHING)
        case _:
            tag = _TAGS[term.kind]
    return f"<{tag}>{inner}</{tag}>"


def _is_tall(term: Term) -> bool:
    parts = term.parts[:1] if term.kind == "scripts" else term.parts
    return term.kind in ("fraction", "matrix") or any(map(_is_tall, parts))
