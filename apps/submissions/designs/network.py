"""Annex A and Annex B of a gravimeter."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from apps.formats.annex_a import GRAVIMETER_FIELDS, Field, describe_instrument
from apps.formats.annex_a.fields import HEIGHT
from apps.formats.annex_b import HEADINGS, VOCABULARY, NetworkContext, annex_b_rows, read_annex_b
from apps.formats.cells import DateOrder
from apps.formats.mapping import SheetMapping
from apps.formats.problems import Problem
from apps.formats.reading import Reading
from apps.formats.tables import Table
from apps.formats.templates import annex_b_workbook
from apps.metrology.network.snapshot import NetworkSnapshot, Observation
from apps.submissions.designs.base import CORRECTIONS, RESULTS, Sheet, table_of
from apps.submissions.designs.budgets import BudgetDesign, NetworkBudgets
from apps.submissions.entry import TypedRows

CORRECTION_HEADINGS = {
    **{key: HEADINGS[key] for key in ("date", "time", "site")},
    "name": "Correction",
    "value": "Value /µGal",
    "u": "Uncertainty /µGal",
}
# Shorter than the protocol's headings, so that a whole row fits on the page.
_SHOWN = HEADINGS | {
    "time": "Time (UTC)",
    "operators": "Operators",
    "sets_and_drops": "Sets, drops",
    "g": "g at the height /\xa0µGal",
    "height_m": "Height /\xa0cm",
    "vgg": "Gradient /\xa0(µGal/m)",
    "reproducibility": "Long-term reproduci\xadbility /\xa0µGal",
    "u": "Standard uncer\xadtainty /\xa0µGal",
}
_SHOWN_CORRECTIONS = CORRECTION_HEADINGS | {
    "time": _SHOWN["time"],
    "value": "Value /\xa0µGal",
    "u": "Uncertainty /\xa0µGal",
}
_NUMERIC = ("g", "height_m", "vgg", "reproducibility", "u", "dof", "value")
_RESULTS_ADVICE = (
    "One row for each occupation. Write dates like 2026-03-10, and times in UTC like "
    "16:30 - 10:20; an earlier end is on the next day. A single time is taken as the mean time. "
    "A row with no g and no u is left out."
)
_CORRECTIONS_ADVICE = (
    "What you have already applied to the values above, a row for each correction. "
    "Give the date and time only where the gravimeter was on a site twice."
)


class NetworkAnnexes:
    annex_a_fields: Sequence[Field] = GRAVIMETER_FIELDS
    row_type: type = Observation
    vocabulary = VOCABULARY
    budgets: BudgetDesign = NetworkBudgets()
    annex_a_task = "Describe the gravimeter"
    upload_advice = (
        "Annex B as Excel, OpenDocument, Word or CSV, with its table of applied corrections; "
        "or the project reports of Micro-g's g software, one for each site."
    )

    def series_names(self, snapshot: NetworkSnapshot) -> list[str]:
        return []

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
        results = table_of(HEADINGS, rows, RESULTS)
        return results and results + table_of(CORRECTION_HEADINGS, corrections, CORRECTIONS)

    def read(
        self,
        tables: Sequence[Table],
        snapshot: NetworkSnapshot,
        owner: str,
        date_order: DateOrder | None,
        mapping: SheetMapping | None = None,
    ) -> Reading[Observation]:
        context = replace(_context(snapshot, owner), date_order=date_order)
        alone = read_annex_b(tables, context, mapping)
        institute = context.instruments[0].institute
        own = tuple(each for each in snapshot.instruments if each.institute == institute)
        if not alone.errors or len(own) == 1:
            return alone
        # One file may hold the results of several of the institute's instruments.
        together = read_annex_b(tables, replace(context, instruments=own), mapping)
        others = {each.instrument for each in together.values} - {owner}
        together.rows = [row for row in together.rows if row.value.instrument == owner]
        if not others or not together.rows:
            return alone
        names = ", ".join(sorted(others))
        together.warn(Problem(cause=f"the rows of {names} are left out; submit them separately"))
        return together

    def sheets(self, snapshot: NetworkSnapshot, rows: Sequence[Observation]) -> list[Sheet]:
        return [sheet for sheet in _sheets(rows) if sheet.rows]

    def grids(
        self, snapshot: NetworkSnapshot, owner: str, rows: Sequence[Observation]
    ) -> list[Sheet]:
        results, corrections = _sheets(rows)
        slots = sorted((str(s.night), s.site) for s in snapshot.schedule if s.instrument == owner)
        if not slots and not rows:
            slots = [("", site.name) for site in snapshot.sites]
        done = {each.site for each in rows}
        planned = [{"date": d, "instrument": owner, "site": s} for d, s in slots if s not in done]
        results = replace(results, rows=[*results.rows, *planned], new_row={"instrument": owner})
        usual = [
            {"site": site, "name": name}
            for site in dict.fromkeys(row["site"] for row in results.rows)
            for name in ("self-attraction", "diffraction")
        ]
        return [results, replace(corrections, rows=corrections.rows or usual)]

    def figures(self, rows: Sequence[Observation]) -> dict[tuple[str, str], str]:
        figures: dict[tuple[str, str], str] = {}
        visits: Counter[str] = Counter()
        in_time = sorted(rows, key=lambda each: each.start)
        for each, cells in zip(in_time, annex_b_rows(in_time), strict=True):
            visits[each.site] += 1
            again = f", occupation {visits[each.site]}" if visits[each.site] > 1 else ""
            place = f"site {each.site}{again}"
            figures |= {(place, HEADINGS[key]): text for key, text in cells.items()}
            for applied in _corrections([each]):
                figures[place, f"{applied['name']} /µGal"] = applied["value"]
                figures[place, f"uncertainty of {applied['name']} /µGal"] = applied["u"]
        return figures

    def places(
        self, snapshot: NetworkSnapshot, rows: Sequence[Observation]
    ) -> dict[str, list[str]]:
        occupied = {each.site for each in rows}
        return {"Sites": [f"site {site.name}" for site in snapshot.sites if site.name in occupied]}

    def workbook(self, snapshot: NetworkSnapshot, owner: str) -> bytes:
        title = f"{snapshot.identifier}: Annex B of {owner}"
        return annex_b_workbook(_context(snapshot, owner), title, self.rows(snapshot, owner))


def _sheets(rows: Sequence[Observation]) -> tuple[Sheet, Sheet]:
    return (
        Sheet(RESULTS, "Results", _SHOWN, _NUMERIC, annex_b_rows(rows), _RESULTS_ADVICE),
        Sheet(
            CORRECTIONS,
            "Corrections already applied",
            _SHOWN_CORRECTIONS,
            _NUMERIC,
            _corrections(rows),
            _CORRECTIONS_ADVICE,
        ),
    )


def _corrections(rows: Sequence[Observation]) -> list[dict[str, str]]:
    """Dated only where the site leaves a doubt, so that a date is corrected in one place."""
    visits = Counter(each.site for each in rows)
    return [
        {
            "date": cells["date"] if visits[each.site] > 1 else "",
            "time": cells["time"] if visits[each.site] > 1 else "",
            "site": each.site,
            "name": applied.name,
            "value": f"{applied.value:f}",
            "u": "" if applied.u is None else f"{applied.u:f}",
        }
        for each, cells in zip(rows, annex_b_rows(rows), strict=True)
        for applied in each.corrections
    ]


def _context(snapshot: NetworkSnapshot, owner: str) -> NetworkContext:
    return NetworkContext(
        sites=tuple(site.name for site in snapshot.sites),
        instruments=tuple(each for each in snapshot.instruments if each.name == owner),
        measurements_start=snapshot.deadlines.get("measurements_start"),
        measurements_end=snapshot.deadlines.get("measurements_end"),
        schedule=tuple(slot for slot in snapshot.schedule if slot.instrument == owner),
    )
