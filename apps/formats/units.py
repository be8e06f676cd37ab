"""The units that a heading or a cell may name. All differ by powers of ten, so digits survive."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

_RAISED = str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")
_MULTIPLE = re.compile(r"[\s/,(\[×x·]*(?:10\^|10(?=-)|1[eE])(-?\d{1,2})[\s·×*]*([^\W\d].*)")


@dataclass(frozen=True)
class Unit:
    symbol: str
    power: int  # of ten, to the quantity's own unit
    spelling: str  # a pattern for the squashed text


@dataclass(frozen=True)
class Quantity:
    """The first unit is the one that KeyComp computes in."""

    units: tuple[Unit, ...]

    def unit(self, text: str) -> Unit | None:
        squashed = squash(re.sub(r"^\W*in\b", "", text, flags=re.IGNORECASE))
        found = next((unit for unit in self.units if re.fullmatch(unit.spelling, squashed)), None)
        if not found and (multiple := _MULTIPLE.fullmatch(text[:60].translate(_RAISED))):
            base = self.unit(multiple[2])
            return base and Unit(text.strip("/,()[] "), base.power + int(multiple[1]), "")
        return found

    def split(self, heading: str) -> tuple[str, str]:
        """A heading's name and, if it ends with one of these units, that unit's symbol."""
        text = " ".join(heading[:200].split())
        for boundary in re.finditer(r"\W+|_", text):
            if unit := self.unit(text[boundary.start() :]):
                return text[: boundary.start()], unit.symbol
        return text, ""

    @property
    def symbols(self) -> str:
        return ", ".join(unit.symbol for unit in self.units)


def squash(text: str) -> str:
    """Only the letters and digits, in lower case and with u for µ: `µGal m⁻¹` is `ugalm1`."""
    lower = unicodedata.normalize("NFKC", text).casefold().replace("μ", "u")
    return re.sub(r"[^\w%°]|_", "", lower)


def shift(value: Decimal, power: int) -> Decimal:
    """value × 10^power, with no rounding."""
    sign, digits, exponent = value.as_tuple()
    return Decimal((sign, digits, int(exponent) + power))


LENGTH = Quantity(
    (
        Unit("m", 0, "m|met(er|re)s?"),
        Unit("cm", -2, "cm|centimet(er|re)s?"),
        Unit("mm", -3, "mm|millimet(er|re)s?"),
    )
)
GRAVITY = Quantity(
    (
        # A question mark is what a code page without µ leaves of it, so a bare Gal is not taken.
        Unit("µGal", 0, "(u|micro|mk)gals?|x?1(0|e)0?8ms2"),
        Unit("nm/s²", -1, "nms2|nmss|x?1(0|e)0?9ms2"),
        Unit("µm/s²", 2, "ums2"),
        Unit("mGal", 3, "(m|milli)gals?"),
        Unit("m/s²", 8, "ms2|mss"),
    )
)
GRADIENT = Quantity(
    (
        *(
            Unit(
                f"{gravity.symbol}/{length.symbol}",
                gravity.power - length.power,
                f"({gravity.spelling})(per)?({length.spelling})1?",
            )
            for gravity in GRAVITY.units
            for length in LENGTH.units[:2]
        ),
        Unit("s⁻²", 8, "1?s2"),
        Unit("E", -1, "e|eotvos|eötvös|109s2"),
    )
)
CURVATURE = Quantity((Unit("µGal/m²", 0, "ugalm2"), Unit("nm/s²/m²", -1, "nms2m2")))
COVARIANCE = Quantity((Unit("µGal²/m³", 0, "ugal2m3"),))
