"""Matching a written name with those that the protocol knows."""

from collections.abc import Iterable

from apps.formats import cells
from apps.formats.problems import quote, shorten

_NAMES_SHOWN = 12


class Names:
    """The names that a column may hold. With none, it may hold any."""

    def __init__(self, what: str, names: Iterable[str] = ()) -> None:
        self.what, self.names = what, dict.fromkeys(names)
        self._spellings: dict[str, list[str]] = {}
        for name in self.names:
            self._spellings.setdefault(cells.fold(name), []).append(name)

    def find(self, text: str) -> str | None:
        if text in self.names:
            return text
        spellings = self._spellings.get(cells.fold(text), []) if self.names else []
        return spellings[0] if len(spellings) == 1 else None

    def read(self, text: str) -> str:
        name = cells.read_name(text)
        found = self.find(text) or self.find(name) if self.names else name
        if found is None:
            shown = [shorten(each) for each in list(self.names)[:_NAMES_SHOWN]]
            listed = ", ".join(shown) + (", …" if len(self.names) > _NAMES_SHOWN else "")
            expected = f"one of {listed}" if len(self.names) > 1 else listed
            raise cells.CellError(f"unknown {self.what} {quote(name)}; expected {expected}")
        return found
