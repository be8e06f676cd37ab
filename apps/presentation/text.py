"""Runs of styled text. Only our own templates are parsed: what users typed stays text."""

import re
from dataclasses import dataclass

from apps.presentation.formula import Term


@dataclass(frozen=True, slots=True)
class Span:
    text: str
    italic: bool = False
    bold: bool = False
    code: bool = False
    subscript: bool = False
    superscript: bool = False
    url: str = ""
    # The anchor of a table or figure; the span then prints as its label, such as "Table 3".
    reference: str = ""
    # An equation within the line. `text` is then its source.
    term: Term | None = None
    # The span then prints as the footnote's number.
    footnote: tuple["Span", ...] = ()


Text = tuple[Span, ...]

_STYLES = {"*": "italic", "~": "subscript", "^": "superscript"}


def plain(words: str) -> Text:
    return (Span(words),) if words else ()


def see(anchor: str) -> Text:
    return (Span("", reference=anchor),)


def text(template: str, *values: object) -> Text:
    """Fill a template of ours, in which *u* is italic, ~ref~ is low and ^2^ is high.

    Each {} takes the next value: a Text as it is, anything else as plain text.
    """
    spans: list[Span] = []
    remaining = iter(values)
    style = dict.fromkeys(_STYLES.values(), False)
    unbroken = re.sub(" ([=>≤]) ", "\u00a0\\1\u00a0", template)
    for token in re.split(r"([*~^]|\{\})", unbroken):
        if token in _STYLES:
            style[_STYLES[token]] ^= True
            continue
        value = next(remaining) if token == "{}" else token
        if isinstance(value, tuple):
            spans.extend(value)
        elif value != "":
            spans.append(Span(str(value), **style))  # type: ignore[arg-type]
    return tuple(spans)


def unstyled(spans: Text) -> str:
    return "".join(span.text for span in spans)


def raised(number: int) -> str:
    """A superscript for places that hold plain text only."""
    return str(number).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
