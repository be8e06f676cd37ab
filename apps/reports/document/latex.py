r"""Equations in a subset of LaTeX, read into a `Term`.

latex2mathml lends its table of symbols. Its converter is not used, since it guesses: it drops
what follows a %, prints an unknown command, and takes \frac with one argument.
"""

import re
import unicodedata
from collections import deque
from dataclasses import replace

from latex2mathml.symbols_parser import convert_symbol

from apps.presentation.formula import ACCENTS, LARGE_OPERATORS, NOTHING, Term

LONGEST = 1500
_DEEPEST = 12
_MOST_SUMS = 20

_TOKEN = re.compile(
    r"\\(?:text|textrm|mbox|operatorname|begin|end)\s*\{(?:[^{}\\]|\\.)*\}"
    r"|\\[A-Za-z]+|\\.|[0-9]+(?:\.[0-9]+)?|\S",
    re.DOTALL,
)
_FUNCTIONS = re.compile(r"\\((?:arc)?(?:sin|cos|tan|cot)h?|exp|ln|lg|log|max|min|lim|det|arg)")
_SPACES = {r"\,": "\u2009", r"\:": "\u2005", r"\;": "\u2005", "\\ ": "\u2005", "~": "\u2005"}
_ALPHABETS = {
    r"\mathbf": "BOLD",
    r"\boldsymbol": "BOLD ITALIC",
    r"\mathcal": "SCRIPT",
    r"\mathbb": "DOUBLE-STRUCK",
}
_MATRICES = {"matrix": "", "aligned": "", "pmatrix": "()", "bmatrix": "[]", "cases": "{ "}
_SIGNS = {"-": "−", "*": "∗", "'": "′", r"\|": "‖", r"\cdot": "⋅", r"\dots": "…", r"\degree": "°"}
_SIGNS |= {f"\\{sign}": sign for sign in "%&#$_{}"} | {r"\lvert": "|", r"\rvert": "|"}
_OPENED_BY = {")": "(", "]": "[", "}": "{", "|": "|", "⟩": "⟨", "‖": "‖"}
_IGNORED = (r"\!", r"\limits", r"\displaystyle")
_MISPLACED = {
    "}": "a } has no {",
    "%": r"write a percent sign as \%",
    "#": r"write # as \#",
    "$": r"a $ stands inside it; write \$ for a dollar sign",
    "&": r"& belongs in a matrix or in \begin{aligned}",
    "\\\\": r"\\ belongs in a matrix or in \begin{aligned}",
    r"\right": r"\right has no \left",
    "^": "a ^ has nothing to raise",
    "_": "a _ has nothing to lower",
}


class LatexError(ValueError):
    """Its text is the cause, to follow a colon."""


def parse_latex(source: str) -> Term:
    if len(source) > LONGEST:
        raise LatexError(f"it is longer than {LONGEST} characters")
    tokens = deque(t for t in _TOKEN.findall(" ".join(source.split())) if t not in _IGNORED)
    if (term := _row(tokens, 0)) == NOTHING:
        raise LatexError("it is empty")
    if _large_operators(term) > _MOST_SUMS:  # Word nests each in the one before it
        raise LatexError(f"it has more than {_MOST_SUMS} sums and integrals")
    return term


def _row(tokens: deque[str], depth: int, *ends: str) -> Term:
    """Reads up to one of `ends`, and leaves that one unread."""
    terms: list[Term] = []
    while tokens and tokens[0] not in ends:
        term = _enclosed(terms, NOTHING if tokens[0] in ("_", "^") else _atom(tokens, depth))
        scripts: dict[str, Term] = {}
        while tokens and tokens[0] in ("_", "^", "'"):
            if (place := tokens.popleft()) == "'":
                term = Term("row", parts=(term, Term("operator", "′")))
                depth = _deeper(depth)
            elif place in scripts:
                raise LatexError(f"one symbol has {place} twice; add braces")
            else:
                scripts[place] = _argument(tokens, depth, place)
        if scripts:
            parts = (term, scripts.get("_", NOTHING), scripts.get("^", NOTHING))
            term = term if parts[1:] == (NOTHING, NOTHING) else Term("scripts", parts=parts)
        terms.append(term)
    if ends and not tokens:
        raise LatexError(f"{ends[0]} is missing")
    return Term("row", parts=tuple(terms))


def _enclosed(before: list[Term], term: Term) -> Term:
    """A closing bracket takes in all of `before` from its opening one."""
    if term.kind == "operator" and (sign := _OPENED_BY.get(term.text)):
        for place in reversed(range(len(before))):
            if before[place] == Term("operator", sign):
                inner = Term("row", parts=tuple(before[place + 1 :]))
                del before[place:]
                if _height(inner) > 4 * _DEEPEST:
                    raise LatexError("its brackets are nested too deeply")
                return Term("fence", sign + term.text, (inner,))
    return term


def _height(term: Term) -> int:
    return 1 + max(map(_height, term.parts), default=0)


def _large_operators(term: Term) -> int:
    return (term.text in LARGE_OPERATORS) + sum(map(_large_operators, term.parts))


def _deeper(depth: int) -> int:
    if depth >= _DEEPEST:
        raise LatexError("it is nested too deeply")
    return depth + 1


def _argument(tokens: deque[str], depth: int, of: str) -> Term:
    if not tokens or tokens[0] in ("}", "^", "_"):
        raise LatexError(f"{of} lacks an argument")
    if tokens[0][0].isdigit() and len(tokens[0]) > 1:
        if of in ("^", "_"):  # LaTeX would move the first digit alone, which is seldom meant
            raise LatexError(f"write {of}{tokens[0]} as {of}{{{tokens[0]}}}")
        tokens.extendleft(reversed(tokens.popleft()))
    if of == "^" and tokens[0] in ("-", "+") and len(tokens) > 1 and tokens[1][0].isdigit():
        raise LatexError(f"write ^{tokens[0]}{tokens[1]} as ^{{{tokens[0]}{tokens[1]}}}")
    return _atom(tokens, depth if tokens[0] == "{" else _deeper(depth))


def _atom(tokens: deque[str], depth: int) -> Term:
    token = tokens.popleft()
    if token in ("{", r"\left"):
        opening = _bracket(tokens) if token == r"\left" else ""
        inner = _row(tokens, _deeper(depth), r"\right" if opening else "}")
        tokens.popleft()
        return Term("fence", opening + _bracket(tokens), (inner,)) if opening else inner
    if token in (r"\frac", r"\dfrac", r"\tfrac"):
        return Term("fraction", parts=tuple(_argument(tokens, depth, token) for _ in "ab"))
    if token == r"\sqrt":
        degree: tuple[Term, ...] = ()
        if tokens and tokens[0] == "[":
            tokens.popleft()
            degree = (_row(tokens, _deeper(depth), "]"),)
            tokens.popleft()
        return Term("root", parts=(_argument(tokens, depth, token), *degree))
    if token[0] == "\\" and token[1:] in ACCENTS:
        return Term("accent", token[1:], (_argument(tokens, depth, token),))
    if token in (r"\mathrm", r"\mathit", *_ALPHABETS):
        return _styled(_argument(tokens, depth, token), token)
    if found := re.fullmatch(r"\\(\w+)\s*\{(.*)\}", token):
        return _named(found[1], found[2], tokens, depth)
    return _symbol(token)


def _named(command: str, words: str, tokens: deque[str], depth: int) -> Term:
    if command == "end":
        raise LatexError(rf"\end{{{words}}} has no \begin")
    if command != "begin":
        if unknown := re.search(r"\\[A-Za-z]+", words):
            raise LatexError(rf"{unknown[0]} cannot stand inside \{command}")
        kind = "word" if command == "operatorname" else "upright"
        return Term(kind, re.sub(r"\\(.)", r"\1", words).replace(" ", "\u00a0"))  # type: ignore[arg-type]
    if words not in _MATRICES:
        raise LatexError(f"“{words}” is unknown; choose from {', '.join(_MATRICES)}")
    end, ending = rf"\end{{{words}}}", ""
    rows: list[list[Term]] = [[]]
    while ending != end:
        rows[-1].append(_row(tokens, _deeper(depth), end, "&", "\\\\"))
        if (ending := tokens.popleft()) == "\\\\":
            rows.append([])
    if len(rows) > 1 and rows[-1] == [NOTHING]:
        rows.pop()
    width = max(map(len, rows))
    lines = (Term("row", parts=(*row, *[NOTHING] * (width - len(row)))) for row in rows)
    matrix = Term("matrix", words if words in ("aligned", "cases") else "", tuple(lines))
    brackets = _MATRICES[words]
    return Term("fence", brackets, (Term("row", parts=(matrix,)),)) if brackets else matrix


def _bracket(tokens: deque[str]) -> str:
    """A space stands for none."""
    sign = tokens and (tokens.popleft() if tokens[0] == "." else _symbol(tokens.popleft()).text)
    if not sign or sign not in (".", *_OPENED_BY, *_OPENED_BY.values()):
        raise LatexError(r"\left and \right need a bracket, or a full stop for none")
    return sign.replace(".", " ")


def _symbol(token: str) -> Term:
    if token in _MISPLACED:
        raise LatexError(_MISPLACED[token])
    if token in _SPACES or token in (r"\quad", r"\qquad"):
        return Term("space", _SPACES.get(token, ""))
    if _FUNCTIONS.fullmatch(token):
        return Term("word", token[1:])
    if token[0] in "0123456789":
        return Term("number", token)
    sign = _SIGNS.get(token, token)
    if sign.startswith("\\"):
        code = convert_symbol(token) if token[1:].isalpha() else None
        sign = chr(int(code, 16)) if code else ""
    if not sign or unicodedata.category(sign)[0] not in "LNPS":
        raise LatexError(f"{token if token.isascii() else ascii(token)} is not known here")
    is_upright = sign in "%°‰" or unicodedata.name(sign, "").startswith("GREEK CAPITAL")
    return Term("upright" if is_upright else "variable" if sign.isalpha() else "operator", sign)


def _styled(term: Term, command: str) -> Term:
    if term.kind not in ("variable", "upright") or command == r"\mathit":
        return replace(term, parts=tuple(_styled(part, command) for part in term.parts))
    if command == r"\mathrm":
        return Term("upright", term.text)
    letter = re.sub("^(LATIN|GREEK) |LETTER ", "", unicodedata.name(term.text[:1] or " ", ""))
    for name in (f"MATHEMATICAL {_ALPHABETS[command]} {letter}", f"{_ALPHABETS[command]} {letter}"):
        try:
            return Term("upright", unicodedata.lookup(name) + term.text[1:])
        except KeyError:
            continue
    raise LatexError(f"{command} has no form of “{term.text}”")
