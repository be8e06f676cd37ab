"""Powers of ten that may instead be a figure with the mark of a note."""

import re
from collections.abc import Collection
from dataclasses import replace

from apps.formats.cells import Unreadable
from apps.formats.problems import quote
from apps.formats.tables.grid import Table

_NOTE = re.compile(r"([¹²³⁴⁵⁶⁷⁸⁹])⁾?\s*[^\W\d].*\s", re.DOTALL)
# 10² alone, or an exponent that is only so large because a mark follows it: 3·10⁻⁶².
_EITHER = re.compile(r"(?:[-−±]?10|.{0,40}10[⁺⁻]?[³⁴⁵⁶⁷⁸⁹])([¹²³⁴⁵⁶⁷⁸⁹])(?: \D.{0,20})?")


def mark_of_note(text: str) -> str:
    """The raised digit that a note such as `² From the certificate` starts with."""
    note = _NOTE.match(text[:200])
    return note[1] if note else ""


def doubt_powers(table: Table, marks: Collection[str] = ()) -> Table:
    """With `Unreadable` for each 10² where the table, or the text around it, has a note ²."""
    unusual = [
        (row, column, text)
        for row, cells in enumerate(table.grid)
        if not "".join(cells).isascii()
        for column, text in enumerate(cells)
        if _EITHER.fullmatch(text) or mark_of_note(text)
    ]
    known = {*marks, *(mark_of_note(text) for _, _, text in unusual)}
    changed: dict[int, list[str]] = {}
    for row, column, text in unusual:
        if (either := _EITHER.fullmatch(text)) and either[1] in known:
            cause = (
                f"{quote(text)} may be a power of ten, or a figure with the mark of note "
                f"{either[1]}; write it with no raised digit"
            )
            changed.setdefault(row, list(table.grid[row]))[column] = Unreadable.because(text, cause)
    if not changed:
        return table
    return replace(table, grid=[changed.get(row, cells) for row, cells in enumerate(table.grid)])
