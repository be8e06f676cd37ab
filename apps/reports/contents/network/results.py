"""Reference values and degrees of equivalence of a network."""

from collections.abc import Sequence
from statistics import stdev

from apps.metrology.network.result import NetworkResult, ReferenceValue
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.result import DegreeOfEquivalence
from apps.metrology.rounding import (
    format_pair,
    format_uncertainty,
    round_to_places,
)
from apps.presentation.equivalence import site_cells
from apps.presentation.wording import in_groups, listed
from apps.reports.contents.design import Blocks, Body
from apps.reports.contents.equivalence import (
    KEY,
    MARKERS,
    degree_cells,
    equivalence_graph,
    fixed,
)
from apps.reports.contents.network.differences import differences
from apps.reports.contents.network.pairwise import pairwise
from apps.reports.contents.network.setting import UNIT, guest_instruments
from apps.reports.contents.network.variation import reference_period
from apps.reports.contents.wording import capitalised, counted, kind_of, reference_name
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import Block, paragraph
from apps.reports.document.figure import Figure, Graph, Trace
from apps.reports.document.report import Section
from apps.reports.document.table import Table, columns, row, without_empty_columns
from apps.reports.document.text import Text, see, text


def site_graph(values: Sequence[ReferenceValue]) -> Graph:
    """Each site's reference value with ±2u, less a round nominal value."""
    nominal = round_to_places(min(one.value for one in values) // 100 * 100, 0)
    trace = Trace(
        name="Reference value",
        x=tuple(map(float, range(len(values)))),
        y=tuple(one.value - float(nominal) for one in values),
        error=tuple(2 * one.u for one in values),
        readings=tuple(f"{v.site}: {format_pair(v.value, 2 * v.u)} {UNIT}" for v in values),
    )
    return Graph(
        traces=(trace,),
        categories=tuple(one.site for one in values),
        x_title="Site",
        y_title=f"g / µGal − {in_groups(nominal)}",
    )


def site_table(key: str, caption: Text, values: Sequence[ReferenceValue]) -> Table:
    return Table(
        anchor=anchor("table", key),
        caption=caption,
        columns=columns("Site", text("*g* / µGal"), text("*u* / µGal")),
        rows=tuple(
            row(
                one.site,
                *site_cells(one),
                anchor=anchor(key, one.site),
                title=f"{capitalised(key.replace('-', ' '))}: {one.site}",
            )
            for one in values
        ),
    )


def degree_table(
    snapshot: NetworkSnapshot,
    key: str,
    caption: Text,
    degrees: Sequence[DegreeOfEquivalence],
    row_key: str = "doe",
) -> Table:
    institutes = {one.name: one.institute for one in snapshot.instruments}
    rows = tuple(
        row(
            *(one.participant, institutes[one.participant], *degree_cells(one), fixed(one.En, 2)),
            fixed(100 * one.weight, 1) if one.in_reference and one.weight is not None else None,
            anchor=row_key and anchor(row_key, one.participant),
            title=f"Degree of equivalence of {one.participant}",
        )
        for one in degrees
    )
    headings = columns(
        *("Instrument", "Institute", text("*d* / µGal"), text("*U* / µGal")),
        *(text("*E*~n~"), "Weight / %"),
    )
    return without_empty_columns(
        Table(anchor=anchor("table", key), caption=caption, columns=headings, rows=rows, note=KEY)
    )


def reference_values(snapshot: NetworkSnapshot, result: NetworkResult) -> Blocks:
    name = reference_name(snapshot)
    caption = text(
        "The {} of each site, with its standard uncertainty.{}", name, reference_period(snapshot)
    )
    table = site_table("reference-values", caption, result.reference_values)
    fit: Text = ()
    for subject, test in (
        ("The residuals", result.consistency),
        ("The biases of the instruments in the reference", result.reference_consistency),
    ):
        if test:
            fit += text(
                " {} give *χ*^2^ = {} with {} of freedom (Birge ratio {}), and so {} the "
                "chi-squared test at 95\u00a0%.",
                *(subject, fixed(test.chi_squared, 1), counted(test.dof, "degree")),
                *(fixed(test.birge_ratio, 2), "pass" if test.consistent else "fail"),
            )
    introduction = paragraph("{} gives the {} of each site.{}", see(table.anchor), name, fit)
    if len(result.reference_values) == 1:
        return introduction, table
    figure = Figure(
        anchor="figure_reference-values",
        caption=text("The reference values. Bars show ±2*u*."),
        content=site_graph(result.reference_values),
    )
    return introduction, table, figure


def standard_deviation(snapshot: NetworkSnapshot, result: NetworkResult) -> float | None:
    """Of the degrees of equivalence, without the pilot study's; None with fewer than three."""
    outside = guest_instruments(snapshot)
    return _deviation([e for e in result.degrees_of_equivalence if e.participant not in outside])


def _deviation(degrees: Sequence[DegreeOfEquivalence]) -> float | None:
    return stdev(one.d for one in degrees) if len(degrees) > 2 else None


def _scatter(snapshot: NetworkSnapshot, result: NetworkResult) -> Blocks:
    """The standard deviation of each set of instruments that differs from those before it."""
    outside, degrees = guest_instruments(snapshot), result.degrees_of_equivalence
    sets = {
        f"the {{}} instruments of the {kind_of(snapshot)}": [
            one for one in degrees if one.participant not in outside
        ],
        "the {} in the reference": [one for one in degrees if one.in_reference],
        "all {} instruments": list(degrees),
    }
    phrases: dict[tuple[DegreeOfEquivalence, ...], str] = {}
    for who, members in sets.items():
        if (s := _deviation(members)) is not None:
            words = f"{format_uncertainty(s)}\u00a0{UNIT} for {who.format(len(members))}"
            phrases.setdefault(tuple(members), words)
    template = "The standard deviation of the degrees of equivalence is {}."
    return (paragraph(template, listed(phrases.values())),) if phrases else ()


def equivalence(snapshot: NetworkSnapshot, result: NetworkResult) -> Body:
    outside, degrees = guest_instruments(snapshot), result.degrees_of_equivalence
    blocks: list[Block | Section] = [
        paragraph(
            "Each instrument's degree of equivalence *d* is given with its expanded uncertainty "
            "*U* (*k* = 2) and the ratio *E*~n~ = *d*/*U*, and is drawn in {}.",
            see("figure_equivalence"),
        ),
        *_scatter(snapshot, result),
    ]
    for key, who, apart in (
        ("equivalence", f"in the {kind_of(snapshot)}", False),
        (
            "equivalence-pilot-study",
            "of the pilot study's instruments, which are not for the KCDB",
            True,
        ),
    ):
        if members := [one for one in degrees if (one.participant in outside) == apart]:
            caption = text("Degrees of equivalence {}.", who)
            blocks.append(degree_table(snapshot, key, caption, members))
    caption = text("Degrees of equivalence. {}", MARKERS)
    graph = equivalence_graph(degrees, UNIT, outside)
    blocks.append(Figure(anchor="figure_equivalence", caption=caption, content=graph))
    blocks += differences(snapshot, result)
    if len(degrees) > 2:
        blocks += pairwise(result, [name for name in graph.categories if name not in outside])
    if study := result.pilot_study:
        introduction = paragraph(
            "For information, the network was also adjusted with the instruments of all "
            "institutes in the reference, and with no link. This solution is not for the KCDB."
        )
        sites = text("Site values of the pilot-study solution.")
        biases = text("Degrees of equivalence in the pilot-study solution.")
        tables = (
            site_table("pilot-study-values", sites, study.reference_values),
            degree_table(
                snapshot, "pilot-study-solution", biases, study.degrees_of_equivalence, ""
            ),
        )
        blocks.append(Section("pilot-study", "Pilot-study solution", (introduction, *tables)))
    return tuple(blocks)
