"""Each observation against its site's reference value."""

from apps.metrology.network.result import NetworkResult
from apps.metrology.network.site_differences import site_differences
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.presentation.equivalence import deviation_cells, fixed
from apps.presentation.graphs.observations import differences_graph
from apps.reports.contents.network.setting import guest_instruments
from apps.reports.contents.wording import counted
from apps.reports.document.blocks import paragraph
from apps.reports.document.figure import Figure
from apps.reports.document.report import Section
from apps.reports.document.table import Table, columns, row
from apps.reports.document.text import see, text


def differences(snapshot: NetworkSnapshot, result: NetworkResult) -> list[Section]:
    """None where each instrument has one observation, whose difference is then its d."""
    if len(result.observations) == len(result.degrees_of_equivalence):
        return []
    found, outside = site_differences(snapshot, result), guest_instruments(snapshot)
    found.sort(key=lambda one: one.observation.instrument in outside)
    excluded = " An asterisk marks an observation that is not in the adjustment."
    table = Table(
        anchor="table_differences",
        caption=text("Each reduced observation less its site's reference value."),
        columns=columns("Instrument", "Site", "Date")
        + columns(*map(text, ("*D* / µGal", "*U* / µGal", "*E*~n~"))),
        rows=tuple(
            row(
                seen.instrument + " (pilot study)" * (seen.instrument in outside),
                *(seen.site, seen.start.date().isoformat()),
                *deviation_cells(one, starred=bool(seen.excluded), places=1),
                fixed(one.En, 2),
            )
            for one in found
            for seen in [one.observation]
        ),
        note=text("Shaded: |*D*| > *U*." + excluded * any(o.observation.excluded for o in found)),
        key_columns=3,
    )
    figure = Figure(
        anchor="figure_differences",
        caption=text(
            "Each instrument's observations less their sites' reference values. Bars show ±*U*, "
            "and diamonds mark |*D*| > *U*."
            + " Open markers are not in the adjustment."
            * any(o.observation.excluded for o in found)
        ),
        content=differences_graph(found),
    )
    beyond = sum(not one.equivalent for one in found)
    introduction = paragraph(
        "{} and {} give each observation's difference *D* = *g~ik~* − *g~k~* from the reference "
        "value of its site, with *E*~n~ = *D*/*U*. Its expanded uncertainty *U* (*k* = 2) allows "
        "for the covariance of the observation with that value. Of the {}, {} *U*.",
        *(see(table.anchor), see(figure.anchor), counted(len(found), "difference")),
        {0: "none exceeds", 1: "one exceeds"}.get(beyond, f"{beyond} exceed"),
    )
    return [Section("differences", "The single observations", (introduction, figure, table))]
