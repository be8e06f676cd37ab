"""Formulas as MathML, which browsers set without a script."""

from html import escape

from apps.reports.document.formula import NOTHING, Formula, Term


def mathml(formula: Formula) -> str:
    return f'<math display="block">{_term(formula.term)}</math>'


def _term(term: Term) -> str:
    inner = "".join(_term(part) for part in term.parts if part != NOTHING) or escape(term.text)
    match term.kind:
        case "space":
            return '<mspace width="1.5em"></mspace>'
        case "fence":
            tall = any(part.kind == "fraction" for part in term.parts[0].parts)
            left, right = (f'<mo stretchy="{str(tall).lower()}">{c}</mo>' for c in term.text)
            return f"<mrow>{left}{inner}{right}</mrow>"
        case "scripts":
            base, low, high = term.parts
            tag = "msup" if low == NOTHING else "msub" if high == NOTHING else "msubsup"
            tag = "munder" if base.text == "∑" else tag
        case _:
            tag = _TAGS[term.kind]
    return f"<{tag}>{inner}</{tag}>"


_TAGS = {
    "variable": "mi",
    "number": "mn",
    "operator": "mo",
    "word": "mtext",
    "row": "mrow",
    "fraction": "mfrac",
    "root": "msqrt",
}
