"""The pilot's prose: Markdown with no raw HTML, no remote pictures and only web links."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.tree import SyntaxTreeNode

from apps.presentation.formula import Formula
from apps.presentation.text import Span, Text, unstyled
from apps.reports.document.blocks import Block, Items, Paragraph, Quotation, Subheading, Verbatim
from apps.reports.document.marks import Fault, MarkReader, Sources, marks_plugin
from apps.reports.document.table import Table, columns, row

_LONGEST_LINK = 2000
# With no space inside, so that "~5 to ~10" stays as it is; nor a slash, as in a path.
_SCRIPT = re.compile(r"~[^\s~/*@\\]{1,30}~|\^[^\s^*@\\]{1,30}\^")


class _Parser(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        return (
            len(url) <= _LONGEST_LINK and re.match(r"https?://[^/]", url, re.IGNORECASE) is not None
        )


def _script(state: StateInline, silent: bool) -> bool:
    """Reads the subscript of u~c~ and the superscript of s^2^."""
    found = _SCRIPT.match(state.src, state.pos, state.posMax)
    if found is None:
        return False
    if not silent:
        token = state.push("script", "", 0)
        token.markup, token.content = found[0][0], found[0][1:-1]
    state.pos = found.end()
    return True


def _parser() -> MarkdownIt:
    parser = _Parser("commonmark", {"html": False}).enable("table")
    parser.inline.ruler.push("script", _script)
    return parser


_WITHOUT_MARKS, _WITH_MARKS = _parser(), _parser().use(marks_plugin)


@dataclass(frozen=True)
class Reading:
    """A mark with a fault stands in the blocks as it was typed."""

    blocks: tuple[Block, ...]
    faults: tuple[Fault, ...] = ()


def parse_markdown(source: str) -> tuple[Block, ...]:
    """Without marks: $, [^1] and {{…}} are ordinary text."""
    return _read(_WITHOUT_MARKS, source, Sources()).blocks


def read_markdown(source: str, sources: Sources | None = None) -> Reading:
    """With equations, footnotes and citations."""
    return _read(_WITH_MARKS, source, sources or Sources())


def escape_markdown(words: str) -> str:
    """Make a name safe to place in Markdown, with no more backslashes than it needs."""
    special = r"([\\`*_\[\]<|~^$]|\{(?=\{)|&(?=#?\w+;)|^[#>+=-])"
    line = re.sub(special, r"\\\1", " ".join(words.split()))
    return re.sub(r"^(\d+)([.)](?: |$))", r"\1\\\2", line)


def _read(parser: MarkdownIt, source: str, sources: Sources) -> Reading:
    try:
        tree = SyntaxTreeNode(parser.parse(source))
        reader = _Reader(MarkReader(source, tree, sources), numbers_tables=parser is _WITH_MARKS)
        return Reading(reader.blocks(tree), reader.marks.faults())
    except RecursionError:  # emphasis nested hundreds deep: show it as it was typed
        return Reading((Verbatim(source),))


@dataclass
class _Reader:
    marks: MarkReader
    numbers_tables: bool

    def blocks(self, parent: SyntaxTreeNode) -> tuple[Block, ...]:
        return tuple(block for node in parent.children for block in self._blocks(node))

    def _blocks(self, node: SyntaxTreeNode) -> Iterator[Block]:
        match node.type:
            case "paragraph" if self._table_name(node) is None:
                yield from _around_displays(self._text(node))
            case "heading" if words := self._text(node):
                yield Subheading(words)
            case "fence" | "code_block":
                yield Verbatim(node.content.rstrip("\n"))
            case "math_block" | "math_block_label":
                yield from _around_displays((self.marks.equation(node),))
            case "blockquote":
                yield Quotation(self.blocks(node))
            case "bullet_list" | "ordered_list":
                start = int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None
                yield Items(tuple(self.blocks(item) for item in node.children), start)
            case "table":
                yield self._table(node)

    def _table_name(self, node: SyntaxTreeNode | None) -> str | None:
        return self.marks.table_name(node) if node and self.numbers_tables else None

    def _table(self, node: SyntaxTreeNode) -> Table:
        head, *body = (line.children for part in node.children for line in part.children)
        table = Table(
            columns=columns(*map(self._text, head)),
            rows=tuple(row(*map(self._cell, line)) for line in body),
        )
        if (before := node.previous_sibling) and (name := self._table_name(before)):
            first, *rest = self._text(before)
            caption = (replace(first, text=first.text.partition(":")[2].lstrip()), *rest)
            return replace(table, anchor=name, caption=caption)
        return table

    def _cell(self, node: SyntaxTreeNode) -> str:
        """A cell has no styles, and 10^3^ must not come out as 103."""
        marked = ((s.text, "^" * s.superscript + "~" * s.subscript) for s in self._text(node))
        return "".join(mark + words + mark for words, mark in marked)

    def _text(self, node: SyntaxTreeNode) -> Text:
        spans = self._spans(node, Span(""))
        return tuple(span for span in spans if span.text or span.reference or span.footnote)

    def _footnote(self, node: SyntaxTreeNode) -> Text:
        """Its paragraphs, run together."""
        return tuple(s for part in node.children for s in (Span(" "), *self._text(part)))[1:]

    def _spans(self, parent: SyntaxTreeNode, style: Span) -> Iterator[Span]:
        for node in parent.children:
            match node.type:
                case "text" | "text_special" | "code_inline":
                    yield replace(style, text=node.content, code=node.type == "code_inline")
                case "softbreak" | "hardbreak":
                    yield replace(style, text=" " if node.type == "softbreak" else "\n")
                case "script":
                    low = node.markup == "~"
                    yield replace(style, text=node.content, subscript=low, superscript=not low)
                case "math_inline" | "math_inline_double":
                    yield self.marks.equation(node)
                case "footnote_ref":
                    yield self.marks.footnote(node, self._footnote)
                case "citation":
                    yield self.marks.citation(node, style)
                case "em":
                    yield from self._spans(node, replace(style, italic=True))
                case "strong":
                    yield from self._spans(node, replace(style, bold=True))
                case "link":
                    yield from self._spans(node, replace(style, url=str(node.attrs["href"])))
                case _:
                    yield from self._spans(node, style)


def _around_displays(spans: Text) -> Iterator[Block]:
    """An equation between $$ takes a line of its own."""
    for displayed, run in groupby(spans, lambda s: s.term is not None and s.text.startswith("$$")):
        part = tuple(run)
        if displayed:
            yield from (Formula(span.term) for span in part if span.term)
        elif unstyled(part).strip() or any(span.reference or span.footnote for span in part):
            yield Paragraph(part)
