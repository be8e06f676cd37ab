"""Telling the figures that were read from a file from those that a person typed.

Release 0.1.0 did not record what was typed or corrected on the page. But a reader, however wrong,
takes its digits from the file: a stored figure that the file lacks was typed by a person.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from decimal import Decimal

from apps.formats.tables import Table

NUMBER = re.compile(r"\d+(?:[.,'’ ]\d+)*")


class Digits:
    """The figures in some cells, without their signs, decimal marks and powers of ten."""

    def __init__(self, cells: Iterable[str]) -> None:
        self._found: set[str] = set()
        for cell in set(cells):
            text = unicodedata.normalize("NFKC", cell)
            numbers = NUMBER.findall(text)
            parts = [*numbers, *(part for each in numbers for part in each.split()), text]
            self._found |= {re.sub(r"\D", "", part).strip("0") for part in parts}

    def hold(self, figure: Decimal) -> bool:
        digits = "".join(map(str, figure.as_tuple().digits)).strip("0")
        return not digits or digits in self._found


class _Anything(Digits):
    """Where the mapping and the changed cells are stored, nothing else was typed."""

    def hold(self, figure: Decimal) -> bool:
        return True


def digits_of(tables: Sequence[Table], is_mapped: bool) -> Digits:
    cells = (c for t in tables for row in (*t.grid, t.struck.values()) for c in row)
    return _Anything(()) if is_mapped else Digits(cells)
