"""What the protocol says of an artefact comparison, and how a row is placed in it."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Self

from apps.formats.cells import read_number
from apps.formats.columns import POINT, SERIES, Column
from apps.formats.names import Names
from apps.formats.problems import quote
from apps.formats.records import NumberReader, Record
from apps.formats.units import shift, squash
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Series

_PREFIXES = {"f": -15, "p": -12, "n": -9, "u": -6, "m": -3, "": 0, "k": 3, "M": 6, "G": 9}
# Only these are surely units with a prefix: “mol” is not a milli-“ol”.
_PREFIXED = re.compile(r"([fpnumkMG]?)((?:Hz|Pa|C|V|A|W|F|N|K|Ω|Bq|m|g|s)(?![A-Za-z0-9]).*)")
_SAME = {"deg": "°", "degree": "°", "degrees": "°", "percent": "%"}
COVERAGE = re.compile(r"[(\[]?\bk ?= ?([0-9]{1,2}(?:[.,][0-9]{1,3})?)[)\]]?", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class ArtefactContext:
    """Nothing here comes from anybody's results. What is left empty is not checked."""

    series: tuple[Series, ...] = ()
    points: tuple[Decimal, ...] = ()
    point_name: str = "point"
    point_unit: str = ""

    @classmethod
    def of(cls, setup: ArtefactSnapshot) -> Self:
        return cls(
            series=setup.series,
            points=setup.points,
            point_name=setup.point_name,
            point_unit=setup.point_unit,
        )

    @cached_property
    def _names(self) -> Names:
        return Names("series", (series.key for series in self.series))

    @property
    def columns(self) -> tuple[Column, Column]:
        """The series and the point. A sheet named after a series needs no column for it."""
        spelling = "|".join(filter(None, (POINT.spelling, re.escape(squash(self.point_name)))))
        return replace(SERIES, required=False), replace(POINT, spelling=spelling)

    def implied_series(self, title: str) -> str | None:
        return self.series[0].key if len(self.series) == 1 else self._names.find(title)

    def place(self, record: Record) -> tuple[str, Series | None, Decimal]:
        """The row's series, by key and as the protocol has it, and its point."""
        if "series" in record.section.positions:
            key = record.name("series", self._names)
        elif not (key := self.implied_series(record.section.table.title) or ""):
            record.failed.add("series")
            record.reading.error(record.section.problem("the column “series” is missing"))
        point = number_in(record, "point", self.point_unit)
        if self.points and "point" not in record.failed and point not in self.points:
            nearest = min(self.points, key=lambda each: abs(each - point))
            cause = f"{point:f} is not one of the protocol's points; the nearest is {nearest:f}"
            record.error("point", cause)
        return key, next((series for series in self.series if series.key == key), None), point


def number_in(record: Record, key: str, unit: str, reader: NumberReader = read_number) -> Decimal:
    """The number in the protocol's unit, if its heading names that unit or a multiple of it."""
    match, mark = record.section.match(key), record.section.decimal_mark
    text = record.raw(key)
    if unit and text.endswith(unit):
        return record.read(
            key, lambda text: reader(type(text)(text.removesuffix(unit)), mark), Decimal(1)
        )
    value = record.number(key, reader)
    stated = COVERAGE.sub("", match.aside) if match else ""
    if not unit or not squash(stated):
        return value
    for option in re.split(r"\bor\b", stated):
        if (power := _power(_bare(option), _bare(unit))) is not None:
            return shift(value, power)
    record.failed.add(key)
    cause = (
        f"the heading says {quote(stated.strip('/, '))}, and the protocol asks for {quote(unit)}"
    )
    record.reading.error(record.section.problem(cause, record.section.positions[key]))
    return value


def _bare(unit: str) -> str:
    text = re.sub(r"^[\s/,(\[]*(in\s)?|[\s()\[\]^,]", "", unit)
    text = text.translate(str.maketrans("µμ²³º", "uu23°"))
    return _SAME.get(text.lower(), text)


def _power(stated: str, wanted: str) -> int | None:
    one, other = _PREFIXED.fullmatch(stated), _PREFIXED.fullmatch(wanted)
    if one and other and one[2] == other[2]:
        return _PREFIXES[one[1]] - _PREFIXES[other[1]]
    return 0 if stated.lower() == wanted.lower() else None
