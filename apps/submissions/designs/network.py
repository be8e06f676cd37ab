"""Annex A and Annex B of a gravimeter."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from apps.formats.annex_a import GRAVIMETER_FIELDS, Field, describe_instrument
from apps.formats.annex_a.fields import HEIGHT
from apps.formats.annex_b import HEADINGS, NetworkContext, read_annex_b
from apps.formats.cells import DateOrder
from apps.formats.problems import Problem
from apps.formats.reading import Reading
from apps.formats.tables import Table
from apps.formats.templates import annex_b_workbook
from apps.metrology.network.snapshot import NetworkSnapshot, Observation
from apps.submissions.designs.base import table_of
from apps.submissions.entry import TypedRows

CORRECTION_HEADINGS = {
    **{key: HEADINGS[key] for key in ("date", "time", "site")},
    "name": "Correction",
    "value": "Value /µGal",
    "u": "Uncertainty /µGal",
}


class NetworkAnnexes:
    annex_a_fields: Sequence[Field] = GRAVIMETER_FIELDS
    row_type: type = Observation

    def owners(self, snapshot: NetworkSnapshot) -> dict[str, str]:
        return {each.name: each.institute for each in snapshot.instruments}

    def answers(self, snapshot: NetworkSnapshot, owner: str) -> dict[str, str]:
        instrument = next(each for each in snapshot.instruments if each.name == owner)
        height = instrument.reference_height_m
        own = {"model": instrument.model, HEIGHT: "" if height is None else f"{height:f}"}
        return {key: text for key, text in (own | instrument.annex_a).items() if text}

    def rows(self, snapshot: NetworkSnapshot, owner: str) -> tuple[Observation, ...]:
        return tuple(each for each in snapshot.observations if each.instrument == owner)

    def fill(
        self,
        snapshot: NetworkSnapshot,
        answers: Mapping[str, dict[str, str]],
        rows: Sequence[Observation],
    ) -> NetworkSnapshot:
        instruments = tuple(
            describe_instrument(each.name, each.institute, answers.get(each.name, {}))
            for each in snapshot.instruments
        )
        return replace(snapshot, instruments=instruments, observations=tuple(rows))

    def typed_tables(self, rows: TypedRows, corrections: TypedRows) -> list[Table]:
        results = table_of(HEADINGS, rows, "Results")
        return results and results + table_of(CORRECTION_HEADINGS, corrections, "Corrections")

    def read(
        self,
        tables: Sequence[Table],
        snapshot: NetworkSnapshot,
        owner: str,
        date_order: DateOrder | None,
    ) -> Reading[Observation]:
        context = replace(_context(snapshot, owner), date_order=date_order)
        alone = read_annex_b(tables, context)
        institute = context.instruments[0].institute
        own = tuple(each for each in snapshot.instruments if each.institute == institute)
        if not alone.errors or len(own) == 1:
            return alone
        # One file may hold the results of several of the institute's instruments.
        together = read_annex_b(tables, replace(context, instruments=own))
        others = {each.instrument for each in together.values} - {owner}
        together.rows = [row for row in together.rows if row.value.instrument == owner]
        if not others or not together.rows:
            return alone
        names = ", ".join(sorted(others))
        together.warn(Problem(cause=f"the rows of {names} are left out; submit them separately"))
        return together

    def places(
        self, snapshot: NetworkSnapshot, rows: Sequence[Observation]
    ) -> dict[str, list[str]]:
        occupied = {each.site for each in rows}
        return {"Sites": [f"site {site.name}" for site in snapshot.sites if site.name in occupied]}

    def workbook(self, snapshot: NetworkSnapshot, owner: str) -> bytes:
        title = f"{snapshot.identifier}: Annex B of {owner}"
        return annex_b_workbook(_context(snapshot, owner), title, self.rows(snapshot, owner))


def _context(snapshot: NetworkSnapshot, owner: str) -> NetworkContext:
    return NetworkContext(
        sites=tuple(site.name for site in snapshot.sites),
        instruments=tuple(each for each in snapshot.instruments if each.name == owner),
        measurements_start=snapshot.deadlines.get("measurements_start"),
        measurements_end=snapshot.deadlines.get("measurements_end"),
        schedule=tuple(slot for slot in snapshot.schedule if slot.instrument == owner),
    )
