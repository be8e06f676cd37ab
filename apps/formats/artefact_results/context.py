"""What the protocol says of an artefact comparison, and how a row is placed in it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Self

from apps.formats.cells import fold, is_missing, read_number
from apps.formats.columns import POINT, SERIES, Column
from apps.formats.figures import scaled, split_unit
from apps.formats.headings import COVERAGE
from apps.formats.names import Names
from apps.formats.problems import quote
from apps.formats.records import NumberReader, Record
from apps.formats.sections import looks_like_value
from apps.formats.unit_symbols import power_between
from apps.formats.units import squash
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Series

__all__ = ["COVERAGE", "ArtefactContext", "number_in"]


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

    @cached_property
    def _numbers(self) -> dict[str | None, dict[Decimal, None]]:
        """The points that are numbers, in order: of each series, and (None) of the comparison."""
        points = {None: self.points} | {key: self.points_of(key) for key in self._by_key}
        return {
            key: dict.fromkeys(each for each in own if isinstance(each, Decimal))
            for key, own in points.items()
        }

    def series_named(self, text: str) -> list[Series]:
        """The one with this key; or else those of this artefact or quantity."""
        if key := self.series_names.find(text):
            return [self._by_key[key]]
        return [
            s for s in self.series if text and fold(text) in map(fold, (s.artefact, s.quantity))
        ]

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
        numbers = self._numbers[key if names else None]
        if names and names.names and not (numbers and looks_like_value(text)):
            return record.read("point", names.read, None)
        point = number_in(record, "point", self.point_unit)
        if numbers and "point" not in record.failed and point not in numbers:
            nearest = min(numbers, key=lambda each: abs(each - point))
            cause = f"{point:f} is not one of the protocol's points; the nearest is {nearest:f}"
            record.error("point", cause)
        return Decimal(int(point)) if int(point.as_tuple().exponent) > 0 else point  # 0.16 kHz


def number_in(record: Record, key: str, unit: str, reader: NumberReader = read_number) -> Decimal:
    """The number in the protocol's unit, if its cell or heading names that unit or a multiple."""

    def is_unit(text: str) -> bool:
        return bool(unit) and power_between(text, unit) is not None

    figure, own = split_unit(record.raw(key), is_unit)
    stated = own or _without_lead(record.stated_unit(key))
    power = _power_to(unit, stated)
    if power is None:
        record.failed.add(key)
        cause = (
            f"the unit is {quote(stated.strip())}, and the protocol asks for {quote(unit)}; "
            "convert the figures, or correct the unit"
        )
        record.reading.error(record.section.problem(cause, record.section.positions[key]))
    mark = record.section.decimal_mark
    return record.read(key, lambda _: scaled(reader(figure, mark), power or 0), Decimal(1))


@lru_cache(maxsize=64)  # every row asks about its column's heading
def _without_lead(stated: str) -> str:
    return re.sub(r"^[\s/,]*(in\s)?", "", COVERAGE.sub("", stated))


@lru_cache(maxsize=64)
def _power_to(unit: str, stated: str) -> int | None:
    if not (unit and squash(stated)):
        return 0
    powers = (power_between(each.strip(" ,"), unit) for each in (stated, *_options(stated)))
    return next((each for each in powers if each is not None), None)


def _options(stated: str) -> list[str]:
    """Of `(% or °)`, or of `(in mg)`."""
    return re.split(r"\bor\b", re.sub(r"^[(\[](?:in )?(.*)[)\]]$", r"\1", stated.strip()))
