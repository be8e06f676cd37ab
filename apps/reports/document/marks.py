"""The marks in an author's text: $equations$, [^footnotes] and {{citations}}."""

import difflib
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.footnote import footnote_plugin

from apps.formats.problems import shorten
from apps.presentation.formula import Term
from apps.presentation.text import Span, Text
from apps.reports.document.latex import LatexError, parse_latex
from apps.reports.document.redaction import redact

_CITATION = re.compile(r"\{\{([^\n]{1,300}?)\}\}")
_ANCHOR = re.compile(r"[A-Za-z0-9._-]+")
_CAPTION = re.compile(r"Table ([A-Za-z0-9-]{1,32}):")
_ANY_MARK = re.compile(rf"\$|\[\^|\{{\{{|{_CAPTION.pattern}")
_MOST_HINTS = 3
_MOST_COMPARED = 2000


@dataclass(frozen=True, order=True)
class Fault:
    line: int
    cause: str

    def __str__(self) -> str:
        return f"line {self.line}: {self.cause}"


@dataclass(frozen=True)
class Sources:
    """What a text can cite. `None` is not known yet, and lets every citation of its sort pass."""

    # Each computed figure as it prints, by its name.
    values: Mapping[str, str] | None = None
    # The anchors of the numbered tables and figures.
    anchors: Collection[str] | None = None
    # Why there are no values, as a sentence.
    absence: str = ""


class MarkReader:
    """Turns the marks of one text into spans, and notes each fault with its line."""

    def __init__(self, source: str, tree: SyntaxTreeNode, sources: Sources) -> None:
        self._lines, self._sources = source.split("\n"), sources
        self._faults: set[Fault] = set()
        self._notes: dict[str, SyntaxTreeNode] = {}
        self._cited: set[str] = set()
        for node in tree.walk(include_self=False):
            if node.type == "footnote_reference":
                self._define(node)

    def faults(self) -> tuple[Fault, ...]:
        for label in self._notes.keys() - self._cited:
            self._fault(
                self._notes[label],
                f"[^{label}]",
                "the text never cites this footnote; cite it, or delete it.",
            )
        return tuple(sorted(self._faults))

    def equation(self, node: SyntaxTreeNode) -> Span:
        dollars = "$" if node.type == "math_inline" else "$$"
        typed = dollars + node.content + dollars
        if _inside(node, "td"):
            return self._fault(
                node, typed, "a table's cell cannot hold an equation, though its heading can."
            )
        try:
            term = parse_latex(redact(node.content))
        except LatexError as error:
            return self._fault(node, typed, f"this equation cannot be set: {error}.")
        if node.type == "math_block_label":
            term = Term("row", parts=(term, Term("space"), Term("upright", f"({node.info})")))
        return Span(typed, term=term)

    def footnote(self, node: SyntaxTreeNode, read: Callable[[SyntaxTreeNode], Text]) -> Span:
        label = node.meta["label"]
        typed, is_repeated = f"[^{label}]", label in self._cited
        self._cited.add(label)
        if _inside(node, "table", "footnote_reference"):
            return self._fault(node, typed, "a footnote cannot start in a table or a footnote.")
        if is_repeated:
            return self._fault(
                node, typed, "this footnote is cited twice; give each place a footnote of its own."
            )
        if label not in self._notes or not (words := read(self._notes[label])):
            return self._fault(node, typed, f"give its text on a line that starts with {typed}:")
        return Span("", footnote=words)

    def citation(self, node: SyntaxTreeNode, style: Span) -> Span:
        typed, name = f"{{{{{node.content}}}}}", citation_name(node.content)
        values, anchors = self._sources.values, self._sources.anchors
        if name.startswith(("table_", "figure_")):
            if _inside(node, "table"):
                return self._fault(node, typed, "a table cannot refer to a table or figure.")
            if name in anchors if anchors is not None else _ANCHOR.fullmatch(name):
                return Span("", reference=name)
            cause = f"the document has no such {name.partition('_')[0]}."
            return self._fault(node, typed, cause + self._nearest(name, anchors or ()))
        if values is None or name in values:
            return replace(style, text=typed if values is None else values[name])
        cause = self._sources.absence or "the evaluation has no such figure."
        return self._fault(node, typed, cause + self._nearest(name, values))

    def table_name(self, node: SyntaxTreeNode) -> str | None:
        """The anchor that a paragraph such as "Table piers: The piers." gives the next table."""
        after, parent = node.next_sibling, node.parent
        if node.type == "paragraph" and after and after.type == "table" and parent:
            found = _CAPTION.match(node.children[0].content)
            return f"table_added_{found[1]}" if found and parent.is_root else None
        return None

    def _define(self, node: SyntaxTreeNode) -> None:
        label = node.meta["label"]
        if self._notes.setdefault(label, node) is not node:
            self._fault(node, f"[^{label}]", "there are two footnotes of this name; rename one.")
        if any(part.type != "paragraph" for part in node.children):
            self._fault(node, f"[^{label}]", "a footnote holds only paragraphs.")

    def _fault(self, node: SyntaxTreeNode, typed: str, cause: str) -> Span:
        first = next((one.map[0] for one in _ancestry(node) if not one.is_root and one.map), 0)
        opening = typed.partition("\n")[0]
        places = range(first, len(self._lines))
        line = next((place for place in places if opening in self._lines[place]), first)
        self._faults.add(Fault(line + 1, f"{shorten(' '.join(typed.split()))}: {cause}"))
        return Span(typed, code=True)

    def _nearest(self, name: str, known: Collection[str]) -> str:
        if len(self._faults) >= _MOST_HINTS:
            return ""
        alike = [one for one in known if one[:8] == name[:8]] or list(known)
        near = difflib.get_close_matches(name, alike[:_MOST_COMPARED], n=1)
        return f" Did you mean {{{{{near[0]}}}}}?" if near else ""


def citation_name(words: str) -> str:
    """With single spaces, and one after each comma."""
    return re.sub(r" ?, ?", ", ", " ".join(words.split()))


def has_marks(source: str) -> bool:
    return _ANY_MARK.search(source) is not None


def needs_sources(source: str) -> bool:
    """Whether it may cite something, or number a table."""
    return "{{" in source or _CAPTION.search(source) is not None


def marks_plugin(parser: MarkdownIt) -> None:
    """With no space inside its dollars and no digit outside, so "$5 or $10" stays as it is."""
    dollarmath_plugin(
        parser, allow_space=False, allow_digits=False, allow_blank_lines=False, double_inline=True
    )
    footnote_plugin(parser, inline=False, move_to_end=False, always_match_refs=True)
    parser.inline.ruler.push("citation", _citation)


def _citation(state: StateInline, silent: bool) -> bool:
    found = _CITATION.match(state.src, state.pos, state.posMax)
    if found is None:
        return False
    if not silent:
        state.push("citation", "", 0).content = found[1]
    state.pos = found.end()
    return True


def _ancestry(node: SyntaxTreeNode | None) -> Iterator[SyntaxTreeNode]:
    while node is not None:
        yield node
        node = node.parent


def _inside(node: SyntaxTreeNode, *kinds: str) -> bool:
    return any(one.type in kinds for one in _ancestry(node))
