"""The pilot's prose: Markdown with no raw HTML, no remote pictures and only web links."""

import re
from collections.abc import Iterator
from dataclasses import replace

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.tree import SyntaxTreeNode

from apps.reports.document.blocks import Block, Items, Paragraph, Quotation, Subheading, Verbatim
from apps.reports.document.table import Table, columns, row
from apps.reports.document.text import Span, Text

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


_parser = _Parser("commonmark", {"html": False}).enable("table")
_parser.inline.ruler.push("script", _script)


def parse_markdown(source: str) -> tuple[Block, ...]:
    try:
        return _blocks(SyntaxTreeNode(_parser.parse(source)))
    except RecursionError:  # emphasis nested hundreds deep: show it as it was typed
        return (Verbatim(source),)


def escape_markdown(words: str) -> str:
    """Make a name safe to place in Markdown, with no more backslashes than it needs."""
    line = re.sub(r"([\\`*_\[\]<|~^]|&(?=#?\w+;)|^[#>+=-])", r"\\\1", " ".join(words.split()))
    return re.sub(r"^(\d+)([.)](?: |$))", r"\1\\\2", line)


def _blocks(parent: SyntaxTreeNode) -> tuple[Block, ...]:
    return tuple(block for node in parent.children if (block := _block(node)))


def _block(node: SyntaxTreeNode) -> Block | None:
    match node.type:
        case "paragraph":
            return Paragraph(_text(node))
        case "heading" if _text(node):
            return Subheading(_text(node))
        case "fence" | "code_block":
            return Verbatim(node.content.rstrip("\n"))
        case "blockquote":
            return Quotation(_blocks(node))
        case "bullet_list" | "ordered_list":
            start = int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None
            return Items(tuple(_blocks(item) for item in node.children), start)
        case "table":
            head, *body = (line.children for part in node.children for line in part.children)
            return Table(
                columns=columns(*map(_text, head)),
                rows=tuple(row(*map(_cell, line)) for line in body),
            )
    return None


def _cell(node: SyntaxTreeNode) -> str:
    """A cell has no styles, and 10^3^ must not come out as 103."""
    marked = ((span.text, "^" * span.superscript + "~" * span.subscript) for span in _text(node))
    return "".join(mark + words + mark for words, mark in marked)


def _text(node: SyntaxTreeNode) -> Text:
    return tuple(span for span in _spans(node, Span("")) if span.text)


def _spans(parent: SyntaxTreeNode, style: Span) -> Iterator[Span]:
    for node in parent.children:
        match node.type:
            case "text" | "text_special" | "code_inline":
                yield replace(style, text=node.content, code=node.type == "code_inline")
            case "softbreak" | "hardbreak":
                yield replace(style, text=" " if node.type == "softbreak" else "\n")
            case "script":
                low = node.markup == "~"
                yield replace(style, text=node.content, subscript=low, superscript=not low)
            case "em":
                yield from _spans(node, replace(style, italic=True))
            case "strong":
                yield from _spans(node, replace(style, bold=True))
            case "link":
                yield from _spans(node, replace(style, url=str(node.attrs["href"])))
            case _:
                yield from _spans(node, style)
