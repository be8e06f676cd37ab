"""The pilot's prose: Markdown with no raw HTML, no remote pictures and only web links."""

import re
from collections.abc import Iterator
from dataclasses import replace

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from apps.reports.document.blocks import Block, Items, Paragraph, Quotation, Subheading, Verbatim
from apps.reports.document.table import Table, columns, row
from apps.reports.document.text import Span, Text, unstyled

_LONGEST_LINK = 2000


class _Parser(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        return (
            len(url) <= _LONGEST_LINK and re.match(r"https?://[^/]", url, re.IGNORECASE) is not None
        )


_parser = _Parser("commonmark", {"html": False}).enable("table")


def parse_markdown(source: str) -> tuple[Block, ...]:
    try:
        return _blocks(SyntaxTreeNode(_parser.parse(source)))
    except RecursionError:  # emphasis nested hundreds deep: show it as it was typed
        return (Verbatim(source),)


def escape_markdown(words: str) -> str:
    """Make a name safe to place in Markdown, with no more backslashes than it needs."""
    line = re.sub(r"([\\`*_\[\]<|]|&(?=#?\w+;)|^[#>+~=-])", r"\\\1", " ".join(words.split()))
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
                rows=tuple(row(*(unstyled(_text(cell)) for cell in line)) for line in body),
            )
    return None


def _text(node: SyntaxTreeNode) -> Text:
    return tuple(span for span in _spans(node, Span("")) if span.text)


def _spans(parent: SyntaxTreeNode, style: Span) -> Iterator[Span]:
    for node in parent.children:
        match node.type:
            case "text" | "text_special" | "code_inline":
                yield replace(style, text=node.content, code=node.type == "code_inline")
            case "softbreak" | "hardbreak":
                yield replace(style, text=" " if node.type == "softbreak" else "\n")
            case "em":
                yield from _spans(node, replace(style, italic=True))
            case "strong":
                yield from _spans(node, replace(style, bold=True))
            case "link":
                yield from _spans(node, replace(style, url=str(node.attrs["href"])))
            case _:
                yield from _spans(node, style)
