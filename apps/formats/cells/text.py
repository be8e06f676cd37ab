"""Cells that hold words: names, yes and no, and the marks for a missing value."""

import re
import unicodedata

from apps.formats.problems import quote


class CellError(ValueError):
    """Why a cell cannot be read. The caller knows the place."""


class StoredNumber(str):
    """A number that a workbook holds as a number, so that its point is surely a decimal point.

    What the cell's format prints around it is part of the text: `2.4 mGal`, `0.7%`, `±3`.
    """

    __slots__ = ()


class Unreadable(str):
    """A cell with no sure value: an error such as #REF!, a formula never computed, a picture."""

    cause = ""

    @classmethod
    def because(cls, text: str, cause: str) -> "Unreadable":
        made = cls(text)
        made.cause = cause
        return made


_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"))
# Not NFKC, which would turn 10⁵ into 105.
_PLAIN = {
    **_INVISIBLE,
    **dict.fromkeys(map(ord, "−‐‑‒–—―﹣"), "-"),
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},  # full-width forms
    ord("’"): "'",
    ord("\xad"): None,
}
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_NEGLIGIBLE = {"negligible", "negligeable", "négligeable", "negl", "neglected", "insignificant"}
_MISSING = {
    *("", "-", "--", "---", "/", "?", "…", "n/a", "n.a", "na", "nan", "none", "null", "n.d"),
    *("unknown", "not known", "not applicable", "not available", "not measured", "not stated"),
    *_NEGLIGIBLE,
}
_INFINITE = {"inf", "infinity", "infinite", "infty", "∞"}
_YES = {"yes", "y", "true", "1", "1.0", "x", "✓", "oui", "ja", "si", "sí", "wahr", "vrai"}
_NO = {"no", "n", "false", "0", "0.0", "non", "nein", "falsch", "faux"}
_LONGEST_NAME = 200
_LONGEST_VALUE = 120


def plain(text: str) -> str:
    """The text with ordinary dashes, digits and single spaces."""
    return " ".join((text if text.isascii() else text.translate(_PLAIN)).split())


def fold(name: str) -> str:
    """What two spellings of one name share, whatever their case, dashes and spaces."""
    return unicodedata.normalize("NFKC", plain(name)).casefold()


def value_text(text: str, what: str) -> str:
    """The plain text of a cell that must hold `what`, short enough for any pattern."""
    cleaned = plain(read_text(text))
    if not cleaned:
        raise CellError(f"{what} is needed here")
    if len(cleaned) > _LONGEST_VALUE:
        raise CellError(f"{quote(text)} is not {what}")
    return cleaned


def _word(text: str) -> str:
    return plain(text).casefold().rstrip(".")


def is_missing(text: str) -> bool:
    """Whether the cell is empty or says that it has no value: `-`, `unknown`, `negligible`."""
    if text[:1].isdigit() or isinstance(text, Unreadable):
        return False
    return not text or _word(text) in _MISSING


def is_negligible(text: str) -> bool:
    return _word(text) in _NEGLIGIBLE


def is_infinite(text: str) -> bool:
    return _word(text).removeprefix("+") in _INFINITE


def read_text(text: str) -> str:
    if isinstance(text, Unreadable):
        if text.cause:
            raise CellError(text.cause)
        if text.startswith("="):
            raise CellError(
                f"the formula {quote(text)} has no stored value; "
                "open the workbook in a spreadsheet program and save it again, or type the value"
            )
        raise CellError(
            f"the cell holds the spreadsheet error {quote(text)}; correct the formula, or type "
            "the value"
        )
    if _CONTROL.search(text):
        raise CellError(f"{quote(text)} contains a control character; retype it")
    return text.strip()


def read_name(text: str) -> str:
    """The name of a site, an instrument or a laboratory, on one line."""
    name = re.sub(r"[^\S ]+", " ", read_text(text).translate(_INVISIBLE)).strip()
    if not name:
        raise CellError("a name is needed here")
    if len(name) > _LONGEST_NAME:
        raise CellError(f"{quote(name)} is longer than {_LONGEST_NAME} characters")
    return name


def read_yes_no(text: str) -> bool:
    word = _word(value_text(text, "yes or no"))
    if word not in _YES | _NO:
        raise CellError(f"{quote(text)} is neither yes nor no")
    return word in _YES
