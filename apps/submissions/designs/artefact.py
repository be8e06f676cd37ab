"""The calibration system and the results of a laboratory."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from apps.formats.annex_a import CALIBRATION_SYSTEM_FIELDS, Field
from apps.formats.artefact_results import HEADINGS, ArtefactContext, read_results
from apps.formats.cells import DateOrder
from apps.formats.reading import Reading
from apps.formats.tables import Table
from apps.formats.templates import results_workbook
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result, Series
from apps.metrology.errors import InputError
from apps.submissions.designs.base import RESULTS, Sheet, table_of
from apps.submissions.entry import TypedRows

_NUMERIC = ("point", "value", "U", "k")
_ADVICE = (
    "U is the expanded uncertainty and k its coverage factor. Leave out what you did not measure."
)


class ArtefactAnnexes:
    annex_a_fields: Sequence[Field] = CALIBRATION_SYSTEM_FIELDS
    row_type: type = Result
    annex_a_task = "Describe the calibration system"
    upload_advice = (
        "Excel, OpenDocument, Word or CSV, with the columns series, point, value, U and k. "
        "A sheet that is named after a series needs no column for it."
    )

    def owners(self, snapshot: ArtefactSnapshot) -> dict[str, str]:
        return {each.name: each.name for each in snapshot.participants}

    def answers(self, snapshot: ArtefactSnapshot, owner: str) -> dict[str, str]:
        return snapshot.calibration_systems.get(owner, {})

    def rows(self, snapshot: ArtefactSnapshot, owner: str) -> tuple[Result, ...]:
        return tuple(each for each in snapshot.results if each.participant == owner)

    def fill(
        self,
        snapshot: ArtefactSnapshot,
        answers: Mapping[str, dict[str, str]],
        rows: Sequence[Result],
    ) -> ArtefactSnapshot:
        return replace(snapshot, calibration_systems=dict(answers), results=tuple(rows))

    def typed_tables(self, rows: TypedRows, corrections: TypedRows) -> list[Table]:
        if corrections:
            raise InputError("An artefact comparison has no table of applied corrections.")
        return table_of(HEADINGS, rows, RESULTS)

    def read(
        self,
        tables: Sequence[Table],
        snapshot: ArtefactSnapshot,
        owner: str,
        date_order: DateOrder | None,
    ) -> Reading[Result]:
        return read_results(tables, owner, ArtefactContext.of(snapshot))

    def sheets(self, snapshot: ArtefactSnapshot, rows: Sequence[Result]) -> list[Sheet]:
        sheets = []
        for series in snapshot.series:
            value, uncertainty = _quantities(series)
            headings = {"point": _point(snapshot), "value": value, "U": uncertainty, "k": "k"}
            if cells := [_cells(each) for each in rows if each.series == series.key]:
                sheets.append(Sheet(RESULTS, series.key, headings, _NUMERIC, cells))
        return sheets

    def grids(self, snapshot: ArtefactSnapshot, owner: str, rows: Sequence[Result]) -> list[Sheet]:
        given = {(each.series, each.point): _cells(each) for each in rows}
        cells = [
            given.get((series.key, point))
            or {"series": series.key, "point": f"{point:f}", "k": "2"}
            for series in snapshot.series
            for point in snapshot.points
        ]
        units = (f" {each.key}: {', '.join(_quantities(each))}." for each in snapshot.series)
        headings = HEADINGS | {"point": _point(snapshot)}
        return [Sheet(RESULTS, "Results", headings, _NUMERIC, cells, _ADVICE + "".join(units))]

    def figures(self, rows: Sequence[Result]) -> dict[tuple[str, str], str]:
        return {
            (f"{each.series} at {each.point.normalize():f}", key): f"{getattr(each, key):f}"
            for each in rows
            for key in ("value", "U", "k")
        }

    def places(self, snapshot: ArtefactSnapshot, rows: Sequence[Result]) -> dict[str, list[str]]:
        series, points = {each.series for each in rows}, {each.point for each in rows}
        unit = snapshot.point_unit
        return {
            "Series": [each.key for each in snapshot.series if each.key in series],
            "Points": [
                f"{point:f} {unit}" if unit else f"{snapshot.point_name} {point:f}"
                for point in snapshot.points
                if point in points
            ],
        }

    def workbook(self, snapshot: ArtefactSnapshot, owner: str) -> bytes:
        title = f"{snapshot.identifier}: results of {owner}"
        return results_workbook(ArtefactContext.of(snapshot), title, self.rows(snapshot, owner))


def _cells(result: Result) -> dict[str, str]:
    return {"series": result.series} | {key: f"{getattr(result, key):f}" for key in _NUMERIC}


def _with_unit(quantity: str, unit: str) -> str:
    return f"{quantity} / {f'({unit})' if '/' in unit else unit}" if unit else quantity


def _point(snapshot: ArtefactSnapshot) -> str:
    return _with_unit(snapshot.point_name, snapshot.point_unit)


def _quantities(series: Series) -> tuple[str, str]:
    return _with_unit("value", series.unit), _with_unit(
        "U", "%" if series.relative else series.unit
    )
