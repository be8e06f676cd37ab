"""An earlier comparison's results under its own names, and the link that is chosen from them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from apps.formats.artefact_results import ArtefactContext
from apps.formats.artefact_results.context import COVERAGE
from apps.formats.cells.text import plain
from apps.formats.columns import POINT, SERIES
from apps.formats.names import Names
from apps.formats.problems import Problem, quote
from apps.formats.protocol.kcdb import EarlierReading, is_kcdb_workbook, read_kcdb_workbook
from apps.formats.protocol.link import (
    earlier_equivalence,
    layout_of_equivalences,
    read_earlier_equivalences,
)
from apps.formats.protocol.points import parse_point
from apps.formats.reading import Reading, Row
from apps.formats.records import Record, read_records, require_rows
from apps.formats.tables import Table
from apps.metrology.artefact import headline
from apps.metrology.artefact.points import point_text
from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, EarlierEquivalence
from apps.metrology.checks import refuse
from apps.metrology.errors import InputError

_RATIOS = ("%", "percent", "ppm")
_PLACE = (replace(SERIES, required=False, usual=False), replace(POINT, required=False, usual=False))


def read_earlier(tables: Sequence[Table]) -> EarlierReading:
    """KeyComp's own KCDB workbook, or a table `participant,series,point,d,U,reference`.

    The series is the sheet's name where there is no column for it.
    """
    if is_kcdb_workbook(tables):
        return read_kcdb_workbook(tables)
    reading = EarlierReading()
    seen: dict[Any, Record] = {}
    for record in read_records(tables, reading, layout_of_equivalences(_PLACE)):
        section = record.section
        series = record.name("series") if "series" in section.positions else section.table.title
        point = record.read("point", parse_point, None) if record.raw("point") else None
        unit = _unit_of_figures(record, reading)
        # Where the reference value is in % too, that is the quantity's unit and not a ratio.
        own_unit = unit if unit == _unit(record, "reference") else ""
        row = earlier_equivalence(record, record.name("participant"), series, point, own_unit, True)
        record.unique("d", (row.participant, series, point), seen, "this laboratory's result")
        record.keep(row)
        converted = unit in _RATIOS and not own_unit and "reference" in section.positions
        reading.units[series] = f"{unit} of the reference value" if converted else unit
        reading.point_unit = _unit(record, "point")
    require_rows(tables, reading, "degrees of equivalence")
    return reading


def _unit(record: Record, key: str) -> str:
    """As the column's heading states it."""
    match = record.section.match(key)
    unit = COVERAGE.sub("", match.aside if match else "").strip("/, ").removeprefix("in ")
    return unit[1:-1] if unit[:1] + unit[-1:] in ("()", "[]") else unit


def _unit_of_figures(record: Record, reading: EarlierReading) -> str:
    units = dict.fromkeys(_unit(record, key) for key in ("d", "U", "reference"))
    if len(absolute := [unit for unit in units if unit and unit not in _RATIOS]) > 1:
        cause = (
            f"d, U and the reference value need one unit, not {' and '.join(map(quote, absolute))}"
        )
        reading.error(record.section.problem(cause))
    return next(filter(None, units), "")


def earlier_from_result(result: ArtefactResult) -> tuple[EarlierEquivalence, ...]:
    """The unrounded figures of an evaluation; the linked ones, if it is itself linked."""
    linked = any(point.link for point in result.points)
    return tuple(
        EarlierEquivalence(
            participant=each.participant,
            series=point.series,
            point=point.point,
            d=Decimal(repr(each.d)),
            U=Decimal(repr(each.U)),
            reference=Decimal(repr(point.reference_of(each))),
        )
        for point in result.points
        if point.link or not linked
        for each in headline.equivalences(point)
        if each.U
    )


def choose_link(
    rows: Iterable[EarlierEquivalence],
    snapshot: ArtefactSnapshot,
    series: Mapping[str, str] | None = None,
    participants: Mapping[str, str] | None = None,
    r: Decimal | None = None,
    *,
    units: Mapping[str, str] | None = None,
    point_unit: str = "",
) -> tuple[EarlierEquivalence, ...]:
    """The earlier rows that this comparison shares, under its own names. Raises InputError.

    `series` and `participants` give the earlier name for each of ours that links; by default all
    do that have the same name. `r` replaces the rows' own. `units` and `point_unit` are the
    earlier comparison's, where they are known.
    """
    rows = list(rows)
    if series is None:
        series = _namesakes((each.key for each in snapshot.series), (row.series for row in rows))
    if participants is None:
        ours = (each.name for each in snapshot.participants)
        participants = _namesakes(ours, (row.participant for row in rows))
    refuse(_unit_faults(snapshot, series, units or {}, point_unit))
    known = {(row.participant, row.series, row.point): row for row in rows}
    names = Names("point", (row.point for row in rows if isinstance(row.point, str)))
    chosen = tuple(
        replace(row, participant=name, series=key, point=point, r=row.r if r is None else r)
        for name, their_name in participants.items()
        for key, their_key in series.items()
        for point in snapshot.points_of(key)
        for theirs in [names.find(point) or point if isinstance(point, str) else point]
        if (row := known.get((their_name, their_key, theirs)))
    )
    if not chosen:
        what, found = "point", [point_text(row.point) or "none" for row in rows]
        if not series:
            what, found = "series", [row.series for row in rows]
        elif not participants:
            what, found = "laboratory", [row.participant for row in rows]
        listed = ", ".join(map(quote, list(dict.fromkeys(found))[:12]))
        raise InputError(
            f"The two comparisons have no {what} in common. The earlier one has: {listed}."
        )
    return chosen


def _namesakes(ours: Iterable[str], theirs: Iterable[str]) -> dict[str, str]:
    names = Names("name", theirs)
    return {name: found for name in ours if (found := names.find(name))}


def _unit_faults(
    snapshot: ArtefactSnapshot, series: Mapping[str, str], units: Mapping[str, str], point_unit: str
) -> Iterator[str]:
    def differ(ours: str, theirs: str) -> bool:
        return bool(ours and theirs) and plain(ours) != plain(theirs)

    if differ(snapshot.point_unit, point_unit):
        yield (
            f"The earlier points are in {quote(point_unit)}, and ours in "
            f"{quote(snapshot.point_unit)}. Give the link as a table in our unit."
        )
    for each in snapshot.series:
        theirs = units.get(series[each.key], "") if each.key in series else ""
        if not each.relative and differ(each.unit, theirs):
            yield (
                f"{each.key} is in {quote(each.unit)}, and the earlier series "
                f"{quote(series[each.key])} in {quote(theirs)}. Absolute figures carry over only "
                "in the same unit."
            )


def read_link_table(
    tables: Sequence[Table], snapshot: ArtefactSnapshot
) -> Reading[EarlierEquivalence]:
    """A table in this comparison's own names, or a KCDB workbook, of which namesakes are taken."""
    if not is_kcdb_workbook(tables):
        names = (each.name for each in snapshot.participants)
        return read_earlier_equivalences(tables, ArtefactContext.of(snapshot), names)
    reading, file = read_kcdb_workbook(tables), tables[0].file
    if not reading.errors:
        try:
            chosen = choose_link(
                reading.values, snapshot, units=reading.units, point_unit=reading.point_unit
            )
            reading.rows = [Row(each, file, "", 0) for each in chosen]
        except InputError as error:
            reading.errors += (Problem(file=file, cause=message) for message in error.messages)
    return reading
