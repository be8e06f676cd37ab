"""Cells that list several things: an institute's instruments, its operators and their addresses."""

import re
from dataclasses import dataclass

from apps.formats import cells
from apps.formats.problems import quote
from apps.formats.protocol.lists import read_list

_NOTE_MARK = re.compile(r"\s*[⁽]?[¹²³⁴⁵⁶⁷⁸⁹*†‡]+[⁾]?$")
_ADDRESS = re.compile(r"(?:mailto:)?([^\s<>()\[\],;:@]+@[^\s<>()\[\],;:@]+)")
_BETWEEN = re.compile(r"\s*;\s*|,?\s+(?:and|&|\+|/)\s+")
_INITIALS = re.compile(r"(?:[^\W\d_]\.[- ]?){1,4}|jr\.?|sr\.?", re.IGNORECASE)
_MODEL_AND_SERIAL = re.compile(r"[^\W\d_]\w*[-#]\w*\d\w*")
_UNDECIDED = re.compile(r"\b(?:or|tb[acd])\b|\?", re.IGNORECASE)
_LONGEST_CELL = 4000


@dataclass(frozen=True)
class ListedPerson:
    """One of the two may be empty."""

    name: str = ""
    email: str = ""

    def __str__(self) -> str:
        return (
            f"{self.name} <{self.email}>" if self.name and self.email else self.name or self.email
        )


def without_note_mark(text: str) -> str:
    return _NOTE_MARK.sub("", cells.read_text(text)[:_LONGEST_CELL])


def read_instrument_names(text: str) -> list[str]:
    """`FG5-905 and AQG-906`, or one on each line. Raises `CellError`."""
    names = []
    for part in (part for piece in _pieces(text) for part in piece.split(",")):
        if _UNDECIDED.search(part):
            raise cells.CellError(f"{quote(part)} is undecided; name one instrument, or none yet")
        words = without_note_mark(part).split()
        several = all(map(_MODEL_AND_SERIAL.fullmatch, words))
        names += words if several else [" ".join(words)]
    return [cells.read_name(name) for name in names if not cells.is_missing(name)]


def read_people(text: str) -> list[ListedPerson]:
    """Names, addresses, or names that are each followed by an address. Raises `CellError`."""
    found: list[ListedPerson] = []
    for piece in _pieces(text):
        for position, part in enumerate(_ADDRESS.split(piece)):
            if position % 2 == 0:
                found += map(ListedPerson, _names(part))
            elif found and not found[-1].email:
                found[-1] = ListedPerson(found[-1].name, part.rstrip(".").lower())
            else:
                found.append(ListedPerson(email=part.rstrip(".").lower()))
    if any(not one.name for one in found) and any(one.name and one.email for one in found):
        # All the names come first, or one has two addresses: their order says nothing.
        names = [ListedPerson(one.name) for one in found if one.name]
        return paired(names, [ListedPerson(email=one.email) for one in found if one.email])
    return found


def paired(people: list[ListedPerson], addresses: list[ListedPerson]) -> list[ListedPerson]:
    """Addresses go to names in their order, if there are as many. Otherwise they stand alone."""
    if len(people) == len(addresses) and not any(one.email for one in people):
        return [ListedPerson(a.name, b.email) for a, b in zip(people, addresses, strict=True)]
    known = {one.email for one in people}
    return [*people, *(one for one in addresses if one.email not in known)]


def _pieces(text: str) -> list[str]:
    if len(cells.read_text(text)) > _LONGEST_CELL:
        raise cells.CellError(f"the list is longer than {_LONGEST_CELL:,} characters")
    lines = (" ".join(line.split()) for line in read_list(text, numbered=False))
    return [piece for line in lines for piece in _BETWEEN.split(line) if piece]


def _names(text: str) -> list[str]:
    if "@" in text:
        raise cells.CellError(f"{quote(text)} is not an e-mail address")
    names: list[str] = []
    for part in re.sub(r"^[\s>)\]]+|[\s<(\[:]+$", "", text).split(","):
        name = without_note_mark(part)
        if names and _INITIALS.fullmatch(name):
            names[-1] += f", {name}"
        elif not cells.is_missing(name):
            names.append(cells.read_name(name))
    return names
