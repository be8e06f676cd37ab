"""A laboratory's habits: its language, units, digits and file format."""

import random
from dataclasses import dataclass
from decimal import Decimal

from tests.formats.budgets.layouts.known import BANDS
from tests.formats.budgets.layouts.words import LANGUAGES, vocabulary

SCALES = {
    **{"%": 1e-2, "ppm": 1e-6, "": 1, "µGal": 1e-8, "m/s²": 1, "mg": 1e-3, "g": 1},
    **{"nm": 1e-9, "µm": 1e-6, "mK": 1e-3, "K": 1, "°": 1},
}
# The unit, the power of ten of the known figures in it, and another unit for totals.
_UNITS = (
    *(("%", -2, "ppm"), ("%", -1, "%"), ("ppm", 1, "%"), ("", -4, "%"), ("", -6, "ppm")),
    *(("µGal", 0, "µGal"), ("m/s²", -8, "µGal"), ("mg", 0, "g"), ("nm", 1, "µm")),
    *(("mK", -1, "mK"), ("°", -2, "°")),
)
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Figure:
    value: Decimal
    unit: str = ""


class Style:
    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        self.language = chance.choices(LANGUAGES, (12, 2, 2, 2, 2, 2, 2))[0]
        self.words = vocabulary(self.language, chance)
        self.kind = chance.choice(("csv", "csv", "xlsx", "docx"))
        self.comma = self.maybe(0.1 if self.language in ("en", "zh") else 0.8)
        self.digits = chance.choice((2, 2, 3, 4))
        self.unit, self.size, other = chance.choice(_UNITS)
        # A power of ten stands in the headings, or in each figure.
        self.power = self.size if self.size < -3 and self.maybe(0.5) else 0
        self.total_unit = other if self.maybe(0.2) else self.unit
        self.notation = chance.choice(("E", "E", "·10", "plain"))
        places = ("heading",) * 4 + ("row", "title") + (("cell",) if not self.power else ())
        self.unit_place = chance.choice(places)
        self._bracket = chance.choice(("{} / {}", "{} ({})", "{} [{}]", "{}, {}", "{}\n({})"))
        self._power_form = chance.choice(("10{raised}", "10^{0}", "×10{raised}", "1E{0}"))
        self._band_form = chance.choice(("plain", "above", "kilo", "point", "inequality"))
        self.root_signs = self.maybe(0.5)

    def maybe(self, probability):
        return self.chance.random() < probability

    def figure(self, value, unit="", digits=0):
        rounded = Decimal(f"{value:.{(digits or self.digits) - 1}e}") if value else Decimal(0)
        return Figure(rounded, unit)

    def amount(self, known):
        """A figure of the known budget, in the unit of the sheet's headings."""
        in_cell = self.unit if self.unit_place == "cell" else ""
        return self.figure(known * 10.0 ** (self.size - self.power), in_cell)

    def known(self, figure):
        """The inverse of `amount`, but for its rounding."""
        return abs(float(figure.value)) / 10.0 ** (self.size - self.power)

    def total(self, known):
        if self.total_unit == self.unit:
            return self.amount(known)
        value = known * 10.0**self.size * SCALES[self.unit] / SCALES[self.total_unit]
        return self.figure(value, self.total_unit if self.unit_place == "cell" else "")

    @property
    def full_unit(self):
        raised = str(self.power).translate(_RAISED)
        power = self._power_form.format(self.power, raised=raised) if self.power else ""
        return f"{power} {self.unit}".strip()

    def with_unit(self, text, unit):
        return self._bracket.format(text, unit) if unit else text

    def heading(self, text):
        return self.with_unit(text, self.full_unit if self.unit_place == "heading" else "")

    def total_label(self, text):
        differs = self.total_unit != self.unit and self.unit_place != "cell"
        return self.with_unit(text, self.total_unit if differs else "")

    def band(self, index, last=None):
        low, high = BANDS[index][0], BANDS[index if last is None else last][1]
        form, to = self._band_form, self.words["to"]
        low, high = (
            f"{hertz // 1000} kHz" if form == "kilo" and hertz >= 1000 else f"{hertz} Hz"
            for hertz in (low, high)
        )
        if form == "point" and last is None:
            return high
        if form == "inequality":
            return f"{low} < f ≤ {high}"
        return f"{'> ' if form == 'above' and index else ''}{low} {to} {high}"

    def text(self, cell):
        if not isinstance(cell, Figure):
            return str(cell)
        number = f"{cell.value:f}"
        if cell.value and self.notation != "plain" and not -4 < cell.value.adjusted() < 5:
            digits, _, power = f"{cell.value:E}".partition("E")
            raised = str(int(power)).translate(_RAISED)
            number = (
                f"{digits}E{int(power):+03}" if self.notation == "E" else f"{digits}·10{raised}"
            )
        return f"{number.replace('.', ',') if self.comma else number} {cell.unit}".strip()
