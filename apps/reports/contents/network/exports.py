"""A network's results for one institute, for the KCDB and for the data package."""

from apps.metrology.network.result import NetworkResult
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.reports.contents.design import Blocks, Listing
from apps.reports.contents.equivalence import MARKERS, deviation_cells, equivalence_graph
from apps.reports.contents.network.results import degree_table, site_table
from apps.reports.contents.network.setting import UNIT, measurand
from apps.reports.contents.network.variation import reference_period
from apps.reports.contents.wording import reference_name
from apps.reports.document.figure import Figure
from apps.reports.document.table import Table, columns, row
from apps.reports.document.text import text
from apps.reports.document.workbook import Chart, Sheet


def statement(snapshot: NetworkSnapshot, result: NetworkResult, institute: str) -> Blocks:
    own = {one.name for one in snapshot.instruments if one.institute == institute}
    degrees = [one for one in result.degrees_of_equivalence if one.participant in own]
    if not degrees:
        return ()
    caption = text("Degrees of equivalence of {}.", institute)
    figure = Figure(
        anchor="figure_equivalence",
        caption=text("{} {}", caption, MARKERS),
        content=equivalence_graph(degrees, UNIT),
    )
    return *measurand(snapshot), degree_table(snapshot, "equivalence", caption, degrees), figure


def kcdb_sheets(snapshot: NetworkSnapshot, result: NetworkResult) -> tuple[Sheet, ...]:
    members = {one.name for one in snapshot.participants if one.nmi_or_di}
    listed = {one.name: one.institute for one in snapshot.instruments if one.institute in members}
    degrees = [one for one in result.degrees_of_equivalence if one.participant in listed]
    equivalence = Table(
        caption=text("Degrees of equivalence, with expanded uncertainties (k = 2)."),
        columns=columns("Instrument", "Institute", "d / µGal", "U / µGal", "In the reference"),
        rows=tuple(
            row(
                *(one.participant, listed[one.participant], *deviation_cells(one)),
                "yes" if one.in_reference else "no",
            )
            for one in degrees
        ),
        note=text("Shaded: |d| > U."),
    )
    chart = Chart(
        title="Degrees of equivalence",
        y_title="d / µGal",
        rows=range(len(degrees)),
        names=0,
        values=2,
        errors=3,
    )
    pairwise = Table(
        caption=text("Pairwise degrees of equivalence: the first less the second."),
        columns=columns("First", "Second", "d / µGal", "U / µGal"),
        rows=tuple(
            row(one.first, one.second, *deviation_cells(one))
            for one in result.pairwise
            if one.first in listed and one.second in listed
        ),
    )
    caption = text(
        "The {} of each site at {} m, as zero-tide values.{}",
        *(reference_name(snapshot), snapshot.reference_height_m, reference_period(snapshot)),
    )
    return (
        Sheet("Reference values", site_table("reference-values", caption, result.reference_values)),
        Sheet("Degrees of equivalence", equivalence, (chart,) if degrees else ()),
        Sheet("Pairwise", pairwise),
    )


def listings(result: NetworkResult) -> dict[str, Listing]:
    return {
        "observations": [
            ("instrument", "site", "start", "g", "u"),
            *((o.instrument, o.site, o.start.isoformat(), o.g, o.u) for o in result.observations),
        ],
        "reference_values": [
            ("site", "value", "u"),
            *((one.site, one.value, one.u) for one in result.reference_values),
        ],
        "degrees_of_equivalence": [
            ("participant", "d", "U", "in_reference"),
            *((e.participant, e.d, e.U, e.in_reference) for e in result.degrees_of_equivalence),
        ],
        "pairwise": [
            ("first", "second", "d", "U"),
            *((one.first, one.second, one.d, one.U) for one in result.pairwise),
        ],
    }
