"""Numbers as people write them, kept as decimals with the digits that were typed."""

import re
from collections.abc import Iterable
from decimal import Decimal

from apps.formats.cells.text import (
    CellError,
    StoredNumber,
    Unreadable,
    is_infinite,
    is_missing,
    plain,
    value_text,
)
from apps.formats.problems import quote

_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_FROM_SUPERSCRIPT = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_NUMBER = re.compile(
    r"""(?P<sign>±|\+/?-|[+-])?\ ?
    (?: (?P<digits>[0-9.,][0-9.,'\ ]*?)
        (?: \ ?[eE](?P<e>[+-]?[0-9]{1,3})
          | \ ?[·⋅∙•×xX*]\ ?10\ ?(?:[\^eE]|\*\*|(?=[+-]))\(?(?P<power>[+-]?[0-9]{1,3})\)?
        )?
      | 10\^\(?(?P<bare>[+-]?[0-9]{1,3})\)?
    )""",
    re.VERBOSE,
)
_PLAIN = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]{1,20})?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*")
_FRACTION = re.compile(r"[0-9]*|(?:[0-9]{3} )+[0-9]{1,4}")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
# A line break, a tab or a wide gap parts two figures, where one space only groups digits.
_APART = re.compile(r"[\d.,](?:[\t\n\r\x85\u2028\u2029]|\s\s)\s*[\d.,]|^[-−–][^\S\n]*\n\s*\d")
_NOTE_MARK = re.compile(
    r"(?P<figure>.*?[0-9⁰¹²³⁴⁵⁶⁷⁸⁹]) ?"
    r"(?P<mark>[*†‡§]{1,3}\)?|\([a-z*]\)|⁽?[ᵃᵇᶜᵈᵉᶠᵍʰ]⁾?|(?<![⁰¹²³⁴⁵⁶⁷⁸⁹])⁽?[¹²³⁴⁵⁶⁷⁸⁹][⁾)]?)"
)
_BEFORE_UNIT = re.compile(r"(.*?[0-9⁰¹²³⁴⁵⁶⁷⁸⁹]) ?(?:[%‰°″′]|[^\W\d⁰¹²³⁴⁵⁶⁷⁸⁹])[^\s.,]{0,7}")
# Squares and their inverses must stay well inside a float's range.
_LARGEST_EXPONENT = 60
_MOST_DIGITS = 40


def read_number(text: str, decimal_mark: str = "") -> Decimal:
    """Read `1.5`, `1,5`, `980 533 569,6`, `−3`, `±2,1E-09` or `3·10-15`.

    Only `1,234` and `1.234` can be read two ways. `decimal_mark` is the mark that the rest of the
    table uses (see `decimal_mark_of`). Without one, `1.234` is a fraction and `1,234` is refused.
    """
    if decimal_mark != "," and _PLAIN.fullmatch(text) and not isinstance(text, Unreadable):
        return Decimal(text)  # the quick way, for long tables
    match = _match(value_text(text, "a number"))
    if _APART.search(text.strip()):
        raise CellError(f"{quote(text)} is more than one figure; give each a cell of its own")
    if not match:
        figure, mark = split_note_mark(text)
        if mark:
            cause = f"{quote(text)} ends with {quote(mark)}, which may be the mark of a note"
            raise CellError(f"{cause}; if the number is {figure}, write that alone")
        raise CellError(f"{quote(text)} is not a number")
    digits, exponent = match["digits"] or "1", match["e"] or match["power"] or match["bare"]
    if not exponent and not isinstance(text, StoredNumber) and _EITHER_WAY.fullmatch(digits):
        digits = _settle(digits, decimal_mark)
    parts = _split(digits)
    if parts is None:
        raise CellError(f"{quote(text)} is not a number: check its separators")
    whole, _, fraction = parts
    value = Decimal(f"{'-' if match['sign'] == '-' else ''}{whole}.{fraction}E{exponent or 0}")
    if abs(value.adjusted()) > _LARGEST_EXPONENT:
        raise CellError(f"{quote(text)} is outside the range 1E-60 to 1E+60: check its exponent")
    if len(value.as_tuple().digits) > _MOST_DIGITS:
        raise CellError(f"{quote(text)} has more than {_MOST_DIGITS} digits")
    return value


def split_note_mark(text: str) -> tuple[str, str]:
    """`2.4¹⁾`, `2.4*` or `2.4ᵃ` as the figure and its mark; any other text whole, with no mark.

    The note may change what the figure means, so `read_number` does not drop a mark by itself.
    """
    cleaned = plain(text)
    found = _NOTE_MARK.fullmatch(cleaned) if len(cleaned) <= 60 else None
    if isinstance(text, Unreadable) or _APART.search(text):
        return text, ""
    if not found or _match(cleaned) or not _match(found["figure"]):
        return text, ""
    return found["figure"], found["mark"]


def read_optional_number(text: str, decimal_mark: str = "") -> Decimal | None:
    return None if is_missing(text) else read_number(text, decimal_mark)


def read_positive(text: str, decimal_mark: str = "") -> Decimal:
    value = read_number(text, decimal_mark)
    if value <= 0:
        raise CellError(f"must be greater than zero, not {quote(text)}")
    return value


def read_uncertainty(text: str, decimal_mark: str = "") -> Decimal:
    """An uncertainty that may be zero. One that gives a result its weight is `read_positive`."""
    value = read_number(text, decimal_mark)
    if value < 0:
        raise CellError(f"an uncertainty cannot be negative, as {quote(text)} is")
    return value


def read_dof(text: str, decimal_mark: str = "") -> Decimal | None:
    """Degrees of freedom; None where they are infinite or not stated."""
    return None if is_missing(text) or is_infinite(text) else read_positive(text, decimal_mark)


def decimal_mark_of(texts: Iterable[str]) -> str:
    """`.` or `,` where all the numbers that show their decimal mark agree, and otherwise empty.

    Figures with a unit, such as `15,89 µGal`, decide only where no bare number does.
    """
    bare: set[str] = set()
    with_unit: set[str] = set()
    for text in texts:
        if isinstance(text, StoredNumber) or len(text) > 60 or not ("," in text or "." in text):
            continue
        if text.isascii() and ("." in bare or "." not in text) and ("," in bare or "," not in text):
            continue  # it can show nothing new
        match, marks = _match(cleaned := plain(text)), bare
        if not match and (figure := _BEFORE_UNIT.fullmatch(cleaned)):
            match, marks = _match(figure[1]), with_unit
        if not match or not match["digits"]:
            continue
        if match["e"] or match["power"] or not _EITHER_WAY.fullmatch(match["digits"]):
            parts = _split(match["digits"])
            if parts and parts[1] and parts[2]:
                marks.add(parts[1])
    marks = bare or with_unit
    return marks.pop() if len(marks) == 1 else ""


def _match(text: str) -> re.Match[str] | None:
    if not text.isascii():
        text = _SUPERSCRIPT.sub(lambda power: "^" + power[0].translate(_FROM_SUPERSCRIPT), text)
    return _NUMBER.fullmatch(text)


def _settle(digits: str, decimal_mark: str) -> str:
    mark = digits[-4]
    if mark == (decimal_mark or "."):
        return digits
    grouped = digits.replace(mark, "")
    raise CellError(
        f"{quote(digits)} could mean {digits.replace(',', '.')} or {grouped}; "
        f"write {digits.replace(mark, decimal_mark or '.')} or {grouped}"
    )


def _split(digits: str) -> tuple[str, str, str] | None:
    """The whole part, the decimal mark and the fraction, with no grouping."""
    position = max(digits.rfind("."), digits.rfind(","))
    whole, mark, fraction = digits, "", ""
    if position >= 0 and digits.count(digits[position]) == 1:
        whole, mark, fraction = digits.partition(digits[position])
    if grouped := _GROUPED.fullmatch(whole):
        whole = whole.replace(grouped[1], "")
    if (whole and not whole.isdigit()) or not _FRACTION.fullmatch(fraction):
        return None
    return (whole or "0", mark, fraction.replace(" ", "")) if whole or fraction else None
