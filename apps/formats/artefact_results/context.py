"""What the protocol says of an artefact comparison, and how a row is placed in it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import Self

from apps.formats.cells import is_missing, read_number
from apps.formats.columns import POINT, SERIES, Column
from apps.formats.names import Names
from apps.formats.problems import quote
from apps.formats.records import NumberReader, Record
from apps.formats.sections import looks_like_value
from apps.formats.units import shift, squash
from apps.metrology.artefact.points import Point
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
    points: tuple[Point, ...] = ()
    point_name: str = "point"
    point_unit: str = ""
    series_points: Mapping[str, tuple[Point, ...]] = field(default_factory=dict, hash=False)
    optional_series: frozenset[str] = frozenset()  # those that a laboratory may not have had
    dated_series: frozenset[str] = frozenset()  # those whose results must have a date

    @classmethod
    def of(cls, setup: ArtefactSnapshot) -> Self:
        return cls(
            series=setup.series,
            points=setup.points,
            point_name=setup.point_name,
            point_unit=setup.point_unit,
            series_points=setup.series_points,
            optional_series=frozenset(key for loops in setup.loops for key in loops.series),
        )

    @cached_property
    def series_names(self) -> Names:
        return Names("series", (series.key for series in self.series))

    @cached_property
    def _by_key(self) -> dict[str, Series]:
        return {series.key: series for series in self.series}

    @cached_property
    def _point_names(self) -> dict[str, Names]:
        return {
            key: Names(self.point_name, (p for p in self.points_of(key) if isinstance(p, str)))
            for key in self._by_key
        }

    def points_of(self, key: str) -> tuple[Point, ...]:
        """The points of a series; `(None,)` if it has one value."""
        return self.series_points.get(key, self.points) or (None,)

    @cached_property
    def has_points(self) -> bool:
        """False only if every series is known to have one value."""
        return not self.series or any(self.points_of(key) != (None,) for key in self._by_key)

    @property
    def columns(self) -> tuple[Column, Column]:
        """The series and the point. A sheet named after a series needs no column for it."""
        spelling = "|".join(filter(None, (POINT.spelling, re.escape(squash(self.point_name)))))
        always = all(self.points_of(key) != (None,) for key in self._by_key)
        return (
            replace(SERIES, required=False, usual=len(self.series) != 1),
            replace(POINT, spelling=spelling, required=always, usual=always),
        )

    def implied_series(self, title: str) -> str | None:
        return self.series[0].key if len(self.series) == 1 else self.series_names.find(title)

    def place(self, record: Record) -> tuple[str, Series | None, Point]:
        """The row's series, by key and as the protocol has it, and its point."""
        if "series" in record.section.positions:
            key = record.name("series", self.series_names)
        elif not (key := self.implied_series(record.section.table.title) or ""):
            record.failed.add("series")
            record.reading.error(record.section.problem("the column “series” is missing"))
        return key, self._by_key.get(key), self.point(record, key)

    def point(self, record: Record, key: str) -> Point:
        """The row's point, which must be one of its series'."""
        if self.series and key not in self._by_key:
            return None  # the series has its error
        text, names = record.raw("point"), self._point_names.get(key)
        points = self.points_of(key) if names else self.points
        if names and (name := names.find(text)):
            return name
        if points == (None,):
            if not is_missing(text):
                record.error("point", f"{quote(key)} has one value; leave this cell empty")
            return None
        if names and not text:
            record.error("point", f"the {self.point_name} is missing")
            return None
        numbers = [each for each in points if isinstance(each, Decimal)]
        if names and names.names and not (numbers and looks_like_value(text)):
            return record.read("point", names.read, None)
        point = number_in(record, "point", self.point_unit)
        if numbers and "point" not in record.failed and point not in numbers:
            nearest = min(numbers, key=lambda each: abs(each - point))
            cause = f"{point:f} is not one of the protocol's points; the nearest is {nearest:f}"
            record.error("point", cause)
        return point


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
