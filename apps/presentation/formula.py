"""Displayed formulas, as a tree that MathML, Typst and Word each set in their own way."""

import re
from collections import deque
from dataclasses import dataclass
from typing import Literal

Kind = Literal[
    "variable", "number", "operator", "word", "upright", "space",
    "row", "fraction", "root", "scripts", "fence", "accent", "matrix",
]  # fmt: skip

# By name: the combining character, and the one that stands alone.
ACCENTS = {
    "bar": "\u0304¯", "overline": "\u0305‾", "hat": "\u0302^", "tilde": "\u0303~",
    "dot": "\u0307˙", "ddot": "\u0308¨", "vec": "\u20d7→",
}  # fmt: skip
LARGE_OPERATORS = ("∑", "∏", "∫", "∬", "∮")


@dataclass(frozen=True)
class Term:
    """The parts are (numerator, denominator) of a fraction and (base, low, high) of scripts.

    A root may have its degree as a second part. A matrix has rows of cells.
    A fence's text is its two brackets, with a space for none; an accent's is its name.
    A word is spaced as an operator, as "max" is; upright text is not.
    """

    kind: Kind
    text: str = ""
    parts: tuple["Term", ...] = ()


@dataclass(frozen=True)
class Formula:
    term: Term


NOTHING = Term("row")
_CLOSING = {"(": ")", "[": "]"}


def formula(source: str) -> Formula:
    r"""Parse our own notation: \frac{}{}, \sqrt{}, \quad, _ and ^, with "words" in quotes."""
    tokens = deque(re.findall(r'\\[a-z]+|"[^"]*"|\d+|\S', source))
    return Formula(_row(tokens, until=""))


def _row(tokens: deque[str], until: str) -> Term:
    terms: list[Term] = []
    while tokens and tokens[0] != until:
        term = _atom(tokens)
        scripts = {}
        while tokens and tokens[0] in ("_", "^"):
            position = tokens.popleft()
            scripts[position] = _atom(tokens)
        if scripts:
            parts = (term, scripts.get("_", NOTHING), scripts.get("^", NOTHING))
            term = Term("scripts", parts=parts)
        terms.append(term)
    if until:
        tokens.popleft()
    return Term("row", parts=tuple(terms))


def _atom(tokens: deque[str]) -> Term:
    token = tokens.popleft()
    if token == "{":
        return _row(tokens, until="}")
    if token in _CLOSING:
        return Term("fence", token + _CLOSING[token], (_row(tokens, until=_CLOSING[token]),))
    match token:
        case r"\frac":
            return Term("fraction", parts=(_atom(tokens), _atom(tokens)))
        case r"\sqrt":
            return Term("root", parts=(_atom(tokens),))
        case r"\quad":
            return Term("space")
    if token.startswith('"'):
        return Term("word", token.strip('"'))
    if token.isdigit():
        return Term("number", token)
    return Term("variable" if token.isalpha() else "operator", token)
