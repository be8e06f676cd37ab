"""The calibration system and the results of a laboratory."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from apps.formats.annex_a import CALIBRATION_SYSTEM_FIELDS, Field
from apps.formats.artefact_results import HEADINGS, ArtefactContext, read_results
from apps.formats.cells import DateOrder
from apps.formats.reading import Reading
from apps.formats.tables import Table
from apps.formats.templates import results_workbook
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result
from apps.metrology.errors import InputError
from apps.submissions.designs.base import table_of
from apps.submissions.entry import TypedRows


class ArtefactAnnexes:
    annex_a_fields: Sequence[Field] = CALIBRATION_SYSTEM_FIELDS
    row_type: type = Result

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
        return table_of(HEADINGS, rows, "Results")

    def read(
        self,
        tables: Sequence[Table],
        snapshot: ArtefactSnapshot,
        owner: str,
        date_order: DateOrder | None,
    ) -> Reading[Result]:
        return read_results(tables, owner, _context(snapshot))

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
        return results_workbook(_context(snapshot), title, self.rows(snapshot, owner))


def _context(snapshot: ArtefactSnapshot) -> ArtefactContext:
    return ArtefactContext(
        series=snapshot.series,
        points=snapshot.points,
        point_name=snapshot.point_name,
        point_unit=snapshot.point_unit,
    )
