"""A station's place as protocols print it: `105.2327 West`, `40° 07′ 51″ N`, `1683 m`."""

import re
from decimal import Decimal

from apps.formats import cells
from apps.formats.cells.text import plain
from apps.formats.figures import scaled, split_unit
from apps.formats.problems import quote
from apps.formats.units import LENGTH

_SIDES = {"n": "north", "s": "south", "e": "east", "w": "west"}
_SIDE = r"north|south|east|west|[nsew]"
_FIGURE = r"\d{1,3}(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?:(?P<before>{_SIDE})\.? ?)?(?P<sign>[-+])? ?(?P<degrees>{_FIGURE})"
    rf"(?:(?: ?(?:[°º˚:]|deg(?:rees)?) ?| )(?:(?P<minutes>{_FIGURE})"
    rf"(?:(?: ?['′’:] ?| )(?:(?P<seconds>{_FIGURE}) ?(?:[\"″”]|''|′′|’’)?)?)?)?)?"
    rf" ?(?:(?P<after>{_SIDE})\.?)?"
)
_ABOVE_THE_SEA = re.compile(r" ?\(?(?:a\.? ?m?\.? ?s\.? ?l\.?|msl|above (?:mean )?sea level)\)?$")
_SMALLEST_PLACE = Decimal("1e-7")  # about a centimetre


def read_latitude(text: str) -> Decimal | None:
    """In degrees, north positive. None for an empty text. Raises `CellError`."""
    return _read_angle(text, "north", "south", "40.1310 N or 40° 07′ 51″ N")


def read_longitude(text: str) -> Decimal | None:
    """In degrees, east positive. None for an empty text. Raises `CellError`."""
    return _read_angle(text, "east", "west", "105.2327 W or 105° 13.96′ W")


def read_length(text: str) -> Decimal | None:
    """In metres, unless it names another unit. None for an empty text. Raises `CellError`."""
    figure, symbol = split_unit(_ABOVE_THE_SEA.sub("", text.strip()[:200]), LENGTH.unit)
    number, unit = cells.read_optional_number(figure), LENGTH.unit(symbol) if symbol else None
    return scaled(number, unit.power) if number is not None and unit else number


def _read_angle(text: str, positive: str, negative: str, example: str) -> Decimal | None:
    if cells.is_missing(text):
        return None
    found = _ANGLE.fullmatch(plain(text[:200]).casefold())
    if not found or (found["before"] and found["after"]):
        raise cells.CellError(f"{quote(text)} is not an angle such as {example}")
    side = _SIDES.get((found["before"] or found["after"] or " ")[0])
    if side not in (None, positive, negative):
        raise cells.CellError(f"{quote(text)} says {side}, and this is {positive} or {negative}")
    if side and found["sign"] == "-":
        raise cells.CellError(f"{quote(text)} has both a sign and a side; give one of them")
    written = [found[part] for part in ("degrees", "minutes", "seconds") if found[part]]
    parts = [Decimal(part.replace(",", ".")) for part in written]
    if any(part >= 60 for part in parts[1:]) or not all(part.isdigit() for part in written[:-1]):
        raise cells.CellError(
            f"in {quote(text)}, minutes and seconds must be below 60, and only the last part may "
            "have decimals"
        )
    angle = parts[0]
    if len(parts) > 1:
        angle += sum(part / 60**place for place, part in enumerate(parts[1:], 1))
        angle = Decimal(f"{angle.quantize(_SMALLEST_PLACE).normalize():f}")
    return -angle if side == negative or found["sign"] == "-" else angle
