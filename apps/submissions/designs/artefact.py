"""The calibration system and the results of a laboratory."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from apps.formats.annex_a import CALIBRATION_SYSTEM_FIELDS, Field
from apps.formats.artefact_results import HEADINGS, VOCABULARY, ArtefactContext, read_results
from apps.formats.cells import DateOrder
from apps.formats.mapping import SheetMapping
from apps.formats.reading import Reading
from apps.formats.tables import Table
from apps.formats.templates import results_workbook
from apps.metrology.artefact.methods import METHODS
from apps.metrology.artefact.points import Point, point_key, point_label, point_text
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result, Series
from apps.metrology.errors import InputError
from apps.submissions.designs.base import RESULTS, Sheet, table_of
from apps.submissions.designs.budgets import ArtefactBudgets, BudgetDesign
from apps.submissions.entry import TypedRows

_FIGURES = ("value", "U", "k")
_ALWAYS = ("series", *_FIGURES)
_ADVICE = (
    "U is the expanded uncertainty and k its coverage factor. Leave out what you did not measure."
)
_DOF_ADVICE = " The degrees of freedom (dof) of U/k are optional; empty means infinite."
_DATE_ADVICE = " Write the date of measurement like 2026-03-10."


class ArtefactAnnexes:
    annex_a_fields: Sequence[Field] = CALIBRATION_SYSTEM_FIELDS
    row_type: type = Result
    vocabulary = VOCABULARY
    budgets: BudgetDesign = ArtefactBudgets()
    annex_a_task = "Describe the calibration system"
    upload_advice = (
        "Excel, OpenDocument, Word or CSV, in your own layout or in that of the workbook. "
        "Give each value with its expanded uncertainty U and coverage factor k."
    )

    def series_names(self, snapshot: ArtefactSnapshot) -> list[str]:
        names = (name for each in snapshot.series for name in (each.key, each.quantity))
        return list(dict.fromkeys(filter(None, names)))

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
        optional = {key for row in rows for key in row} & {"point", "dof", "date"}
        headings = {
            key: key for key in (*HEADINGS, "dof", "date") if key in optional or key in _ALWAYS
        }
        return table_of(headings, rows, RESULTS)

    def read(
        self,
        tables: Sequence[Table],
        snapshot: ArtefactSnapshot,
        owner: str,
        date_order: DateOrder | None,
        mapping: SheetMapping | None = None,
    ) -> Reading[Result]:
        return read_results(tables, owner, _context(snapshot, owner), date_order, mapping)

    def sheets(self, snapshot: ArtefactSnapshot, rows: Sequence[Result]) -> list[Sheet]:
        sheets = []
        for series in snapshot.series:
            if own := [each for each in rows if each.series == series.key]:
                value, uncertainty = _quantities(series)
                points = [each.point for each in own]
                headings = _headings(
                    snapshot,
                    points,
                    any(each.measured_on for each in own),
                    any(each.dof for each in own),
                )
                headings |= {"value": value, "U": uncertainty}
                del headings["series"]
                cells = list(map(_cells, own))
                sheets.append(Sheet(RESULTS, series.key, headings, _numeric(points), cells))
        return sheets

    def grids(self, snapshot: ArtefactSnapshot, owner: str, rows: Sequence[Result]) -> list[Sheet]:
        given = {(each.series, each.point): _cells(each) for each in rows}
        places = [
            (each.key, point) for each in snapshot.series for point in snapshot.points_of(each)
        ]
        points = [point for _, point in places]
        dated = bool(snapshot.drift) or any(each.measured_on for each in rows)
        with_dof = _asks_for_dof(snapshot) or any(each.dof for each in rows)
        headings = _headings(snapshot, points, dated, with_dof)
        cells = (
            given.get((key, point)) or {"series": key, "point": point_text(point), "k": "2"}
            for key, point in places
        )
        shown = [{key: text for key, text in row.items() if key in headings} for row in cells]
        units = (f" {each.key}: {', '.join(_quantities(each))}." for each in snapshot.series)
        advice = _ADVICE + _DOF_ADVICE * with_dof + _DATE_ADVICE * dated + "".join(units)
        return [Sheet(RESULTS, "Results", headings, _numeric(points), shown, advice)]

    def figures(self, rows: Sequence[Result]) -> dict[tuple[str, str], str]:
        return {
            (place, key): text
            for place, each in zip(map(_place, rows), rows, strict=True)
            for key, text in _cells(each).items()
            if key not in ("series", "point")
        }

    def places(self, snapshot: ArtefactSnapshot, rows: Sequence[Result]) -> dict[str, list[str]]:
        series, given = {each.series for each in rows}, {each.point for each in rows} - {None}
        points = dict.fromkeys(p for each in snapshot.series for p in snapshot.points_of(each))
        places = {"Series": [each.key for each in snapshot.series if each.key in series]}
        if named := [_named(snapshot, point) for point in points if point in given]:
            places["Points"] = named
        return places

    def workbook(self, snapshot: ArtefactSnapshot, owner: str) -> bytes:
        title = f"{snapshot.identifier}: results of {owner}"
        context, rows = ArtefactContext.of(snapshot), self.rows(snapshot, owner)
        return results_workbook(
            context, title, rows, dated=bool(snapshot.drift), with_dof=_asks_for_dof(snapshot)
        )


def _context(snapshot: ArtefactSnapshot, owner: str) -> ArtefactContext:
    """With what the circulation says of this laboratory."""
    context, drift = ArtefactContext.of(snapshot), snapshot.drift
    visits = [visit for visit in snapshot.circulation if visit.participant == owner]
    unvisited = {
        each.key
        for each in snapshot.series
        if not any(not visit.artefacts or each.artefact in visit.artefacts for visit in visits)
    }
    return replace(
        context,
        optional_series=context.optional_series | (unvisited if visits else set()),
        dated_series=frozenset(key for key in unvisited if drift and drift.corrects(key)),
    )


def _asks_for_dof(snapshot: ArtefactSnapshot) -> bool:
    """Where the protocol puts forward a method that uses them."""
    keys = (snapshot.method, *snapshot.candidates)
    return any(METHODS[key].distribution for key in keys if key in METHODS)


def _headings(
    snapshot: ArtefactSnapshot, points: Sequence[Point], dated: bool, with_dof: bool
) -> dict[str, str]:
    unit = snapshot.point_unit if any(isinstance(each, Decimal) for each in points) else ""
    headings = HEADINGS | {"point": _with_unit(snapshot.point_name, unit)}
    if all(each is None for each in points):
        del headings["point"]
    headings |= {"dof": "dof"} if with_dof else {}
    return headings | ({"date": "date"} if dated else {})


def _numeric(points: Sequence[Point]) -> tuple[str, ...]:
    named = any(isinstance(each, str) for each in points)
    return (*(() if named else ("point",)), *_FIGURES, "dof")


def _cells(result: Result) -> dict[str, str]:
    cells = {"series": result.series, "point": point_text(result.point)}
    cells |= {key: f"{getattr(result, key):f}" for key in _FIGURES}
    cells |= {"dof": f"{result.dof:f}"} if result.dof else {}
    return cells | ({"date": str(result.measured_on)} if result.measured_on else {})


def _place(result: Result) -> str:
    if isinstance(result.point, Decimal):
        return f"{result.series} at {point_key(result.point)}"
    return f"{result.series} ({result.point})" if result.point else result.series


def _named(snapshot: ArtefactSnapshot, point: Point) -> str:
    if isinstance(point, Decimal) and not snapshot.point_unit:
        return f"{snapshot.point_name} {point:f}"
    return point_label(point, snapshot.point_unit)


def _with_unit(quantity: str, unit: str) -> str:
    return f"{quantity} / {f'({unit})' if '/' in unit else unit}" if unit else quantity


def _quantities(series: Series) -> tuple[str, str]:
    return _with_unit("value", series.unit), _with_unit(
        "U", "%" if series.relative else series.unit
    )
