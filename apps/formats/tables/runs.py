"""Runs of formatted text, and the text that a person sees in them."""

import re
from collections.abc import Iterable
from itertools import groupby
from typing import Literal, NamedTuple

from apps.formats.cells import StoredNumber, Unreadable
from apps.formats.problems import quote
from apps.formats.tables.typography import lowered, raised, styled

_MARK = re.compile(r"[-−]?\d{1,2}\)?|[a-z]\)?")
_WORD = re.compile(r"[^\W\d_]{4}")


class Look(NamedTuple):
    # `lifted` is text moved up by some points, which is a superscript only beside other text.
    position: Literal["", "super", "sub", "lifted"] = ""
    font: str = ""
    struck: bool = False
    hidden: bool = False


class Run(NamedTuple):
    text: str  # `Unreadable` for a picture, or an equation that has no sure linear form
    look: Look = Look()
    is_equation: bool = False


class Shown(NamedTuple):
    """`text` is without what is struck out or hidden, unless all of it is."""

    text: str = ""
    struck: str = ""
    hidden: str = ""


def shown(runs: Iterable[Run]) -> Shown:
    filled = [run for run in runs if run.text]
    if len(filled) == 1 and filled[0].look == Look(font=filled[0].look.font):
        text, look, _ = filled[0]
        return Shown(text if isinstance(text, Unreadable) else styled(text, font=look.font))
    visible = [run for run in filled if not run.look.hidden]
    hidden = _joined([run for run in filled if run.look.hidden])
    struck = _joined([run for run in visible if run.look.struck])
    kept = _joined([run for run in visible if not run.look.struck])
    return Shown(kept or struck or hidden, struck, hidden)


def shown_value(value: str, look: Look) -> Shown:
    """A number, a date or an error in a cell's font. Only a raised mark loses its type."""
    text = value
    if look.position == "super" and _MARK.fullmatch(value):
        text = raised(value)
    elif isinstance(value, StoredNumber) and " " in value:  # the font sets its unit too
        number, _, unit = value.partition(" ")
        text = StoredNumber(f"{number} {styled(unit, font=look.font)}")
    return Shown(text, text if look.struck else "")


def hidden_figure(text: str) -> Unreadable:
    return Unreadable.because(text, f"{quote(text)} is hidden by its format; show it or delete it")


def _joined(runs: list[Run]) -> str:
    positions = {run.look.position for run in runs if run.text.strip()}
    whole = "".join(run.text for run in runs).strip()
    # A whole cell is shifted to align it, unless it is a note mark or an exponent.
    level = len(positions) == 1 and not (positions == {"super"} and _MARK.fullmatch(whole))
    text, before, cause = "", ("", False), ""
    for kind, group in groupby(runs, lambda run: (run.look.position, run.is_equation)):
        piece = "".join(styled(run.text, font=run.look.font) for run in group)
        if kind[0] and not level:
            piece = lowered(piece) if kind[0] == "sub" else raised(piece)
        if before[0] == "sub" and not level and text[-1:].isalpha() and piece[0].isalpha():
            text += " "
        if kind[1] != before[1] and text[-1:].isdecimal() and piece[0].isdecimal():
            text, cause = f"{text} ", "an equation runs into a figure here; type the value as text"
        text, before = text + piece, kind
    unread = next((run.text for run in runs if isinstance(run.text, Unreadable)), None)
    words = any(_WORD.search(run.text) for run in runs if not isinstance(run.text, Unreadable))
    if unread is not None and not words:  # a name or a heading stays readable around the gap
        cause = unread.cause
    return Unreadable.because(text.strip(), cause) if cause else text.strip()
