"""What reviewers look for: the conclusions, the digits, and the tables behind them."""

import csv
from dataclasses import replace
from datetime import date
from decimal import Decimal
from statistics import stdev

import pytest

from apps.metrology.artefact.snapshot import MonitoringResult, Visit
from apps.metrology.evaluation import evaluate
from apps.metrology.network.snapshot import Exclusion
from apps.presentation.figure import Figure
from apps.reports.contents.kcdb import build_workbook
from apps.reports.contents.report import build_report
from tests.reports.documents import (
    DRAFT_A,
    FINAL,
    THREE,
    artefacts,
    case,
    lines_of,
    report_of,
    table_lines,
    words_of,
)
from tests.shared_data import shared

POINTS = (100, 200, 500, 1000, 2000, 5000, 10000, 12500, 15000, 20000)
AGREEING = dict.fromkeys("ABCDE", ("1.0", "0.2"))


def off_at(offsets, results=AGREEING):
    """The last laboratory is off by so much at these points."""
    snapshot, last = artefacts(results, points=POINTS, method="lcs"), [*results][-1]
    moved = (
        replace(one, value=one.value + offsets.get(one.point, 0) * (one.participant == last))
        for one in snapshot.results
    )
    return replace(snapshot, results=tuple(moved))


def graphs_of(report):
    return {one.anchor: one.content for one in report.walk() if isinstance(one, Figure)}


@pytest.mark.parametrize(
    ("offsets", "words"),
    [
        (dict.fromkeys(POINTS[7:], 1), "above 10 kHz (3 of 10 points, high)"),
        (dict.fromkeys(POINTS[:3], -1), "below 1 kHz (3 of 10 points, low)"),
        ({500: 1, 1000: -1, 2000: 1}, "from 500 Hz to 2 kHz (3 of 10 points)"),
        # 15 kHz is equivalent, so no range may pass over it.
        (
            dict.fromkeys((10000, 12500, 20000), 1),
            "at 10 kHz, 12.5 kHz and 20 kHz (3 of 10 points, high)",
        ),
        (
            dict.fromkeys(POINTS[::2], 1),
            "at five points between 100 Hz and 15 kHz (5 of 10 points, high)",
        ),
        (dict.fromkeys(POINTS, 1), "at all 10 points (high)"),
        ({200: -1}, "at 200 Hz (low)"),
    ],
)
def test_the_abstract_and_the_conclusions_say_who_disagrees_and_where(offsets, words):
    assert words_of(report_of(off_at(offsets))).count(f"E is not equivalent in ratio {words}.") == 2


def test_nobody_is_named_where_all_agree_and_a_pair_is_not_blamed():
    assert "not equivalent" not in words_of(report_of(off_at({})))
    pair = replace(off_at({20000: 1}, dict.fromkeys("AB", ("1.0", "0.2"))), method="weighted-mean")
    assert "9 of 10 pairs of results. They disagree in ratio at 20 kHz." in words_of(
        report_of(pair)
    )


def test_ccauv_prints_its_published_digits_and_names_its_laboratories():
    snapshot, result = case("ccauv-v-k5")
    report = build_report(snapshot, [result], FINAL)
    tables = {one.anchor: one for one in report.walk()}
    with shared("cases/ccauv-v-k5/published/degrees_of_equivalence.csv").open() as file:
        published = [one for one in csv.DictReader(file) if one["series"] == "BB-magnitude"]
    table = tables["table_doe_BB-magnitude"]
    printed = {
        (row.cells[0].shown, column.group): (str(row.cells[n].value), str(row.cells[n + 1].value))
        for row in table.rows
        for n, column in list(enumerate(table.columns))[3::2]
    }
    assert len(published) > 800
    for one in published:
        d, U = printed[one["point"], one["participant"]]
        assert (d, U) == (one["d"].replace("-0.00", "0.00"), one["U"])
    words = words_of(report)
    assert "in BB-magnitude above 10.5 kHz (19 of 62 points, low)" in words
    assert "Every result of CEM is equivalent." in words


def test_fixed_decimals_never_round_an_uncertainty_away():
    snapshot = artefacts({"A": ("1.000", "0.004"), "B": ("1.1", "2.0"), "C": ("5.05", "3.0")})
    snapshot = replace(snapshot, series=(replace(snapshot.series[0], decimals=1),))
    lines = table_lines(lines_of(report_of(snapshot), "html"), "ratio: degrees of equivalence")
    assert lines[2] == "10 1.0000 0.0040 −0.00001 0.00001 0.1 2.0 4.0 3.0"


def test_each_graph_of_an_artefact_report_has_the_runs_figures():
    snapshot = off_at({20000: 1})
    result, graphs = evaluate(snapshot), graphs_of(report_of(snapshot))
    for column, point in enumerate(result.points):
        graph = graphs[f"figure_doe_ratio_{point.point}"]
        drawn = {
            (graph.categories[int(x)], y, error)
            for trace in graph.traces
            for x, y, error in zip(trace.x, trace.y, trace.error, strict=True)
        }
        assert drawn == {(e.participant, e.d, e.U) for e in point.degrees_of_equivalence}
        scores = [row[column] for row in graphs["figure_map_ratio"].grid.scores]
        assert scores == [one.En for one in point.degrees_of_equivalence]
    [values] = graphs["figure_reference-values_ratio"].traces
    assert (values.x, values.y) == (POINTS, (1.0,) * 10)
    assert values.error == pytest.approx([0.2 / 5**0.5] * 9 + [0.1])


def test_the_graph_of_a_pair_has_the_difference_and_its_u():
    snapshot = artefacts({"A": ("1.0", "0.3"), "B": ("1.2", "0.4")}, points=(10, 20))
    [trace] = graphs_of(report_of(snapshot))["figure_pair_ratio"].traces
    assert (trace.x, trace.y + trace.error) == ((10, 20), pytest.approx((-0.2, -0.2, 0.5, 0.5)))


def test_monitoring_is_drawn_against_time_even_where_it_shows_no_drift():
    days = [date(2025, month, 1) for month in (1, 2, 3)]
    monitoring = tuple(
        MonitoringResult(
            series="ratio", point=Decimal(point), measured_on=day, value=Decimal(value)
        )
        for point in POINTS
        for day, value in zip(days, ("1.0", "1.3", "1.0"), strict=True)
    )
    graph = graphs_of(report_of(replace(off_at({}), monitoring=monitoring)))[
        "figure_stability_ratio"
    ]
    assert graph.dates
    assert [graph.traces[n].name for n in (0, -1)] == ["100 Hz", "20000 Hz"]
    assert {(trace.x, trace.y) for trace in graph.traces} == {
        (tuple(day.toordinal() for day in days), (-0.1, 0.2, -0.1))
    }


def test_the_circulation_is_marked_as_planned_beside_the_dates_reported():
    visit = Visit(participant="A", measure_from=date(2025, 1, 6), measure_to=date(2025, 1, 17))
    snapshot = artefacts(THREE, circulation=(visit,))
    assert (
        "as last planned, from 2025-01-06 to 2025-01-17. The actual dates may have differed."
        in words_of(report_of(snapshot))
    )
    dated = tuple(replace(one, measured_on=date(2025, 2, 3)) for one in snapshot.results)
    lines = lines_of(report_of(replace(snapshot, results=dated)), "html")
    assert "A 2025-01-06 2025-01-17 2025-02-03" in table_lines(lines, "Planned circulation")


@pytest.mark.parametrize("relative", [False, True])
def test_an_artefacts_workbook_holds_nmis_and_dis_only(relative):
    snapshot = artefacts(THREE | {"Guest": ("1.0", "0.2")}, guests=["Guest"])
    snapshot = replace(snapshot, series=(replace(snapshot.series[0], relative=relative),))
    sheets = build_workbook(snapshot, evaluate(snapshot), FINAL).sheets
    assert "Guest" not in repr(sheets)
    assert [[row.cells[1].value for row in one.table.rows] for one in sheets[2:]] == [
        ["A", "B", "C"]
    ] * (1 + relative)


def test_a_network_has_its_scatter_its_operators_and_the_graphs_of_its_run():
    snapshot, result = case("simulated-tmgo")
    named = (replace(snapshot.observations[0], operators="Operator 1"), *snapshot.observations[1:])
    report = report_of(replace(snapshot, observations=named))
    lines, graphs = lines_of(report, "html"), graphs_of(report)
    inside = stdev(one.d for one in result.degrees_of_equivalence if one.in_reference)
    everyone = stdev(one.d for one in result.degrees_of_equivalence)
    assert (
        f"The standard deviation of the degrees of equivalence is {inside:.1f} µGal for the 4 "
        f"instruments of the key comparison and {everyone:.1f} µGal for all 14 instruments."
    ) in lines
    assert "AG-1 Laboratory 1 Operator 1 FG5X 1.27" in lines
    assert (
        "AG-1 AG 2016-10-03 18:00 09:00 +1 d 979 622 761.2 1.270 −310.6 1.3 2.4 57 22, 100" in lines
    )
    first, value = result.observations[0], result.reference_values[0]
    assert table_lines(lines, "Each reduced")[1].startswith(
        f"AG-1 AG 2016-10-03 −{value.value - first.g:.1f} "
    )
    [sites] = graphs["figure_reference-values"].traces
    assert graphs["figure_reference-values"].y_title.endswith("979\u202f622\u202f700")
    assert sites.y == pytest.approx([one.value - 979622700 for one in result.reference_values])
    assert sites.error == tuple(2 * one.u for one in result.reference_values)
    bars = sorted(e for trace in graphs["figure_equivalence"].traces for e in trace.error)
    assert bars == sorted(one.U for one in result.degrees_of_equivalence)


def test_after_draft_a_an_annex_has_the_solution_before_exclusions_and_the_other_methods():
    snapshot = case("simulated-tmgo")[0]
    snapshot = replace(snapshot, exclusions=(Exclusion(instrument="AG-4", reason="A blunder."),))
    lines = table_lines(lines_of(report_of(snapshot), "html"), "Degrees of equivalence of each")
    assert lines[0] == "As reported Before exclusions Unweighted constraint Correlated observations"
    reported = next(e for e in evaluate(snapshot).degrees_of_equivalence if e.participant == "AG-4")
    assert lines[3].startswith(f"AG-4 {reported.d:.1f}* {reported.U:.1f} 12.2 4.3 ")
    assert "Other solutions" not in words_of(report_of(snapshot, DRAFT_A))
    assert "Other solutions" not in words_of(report_of(case("coomet-m-g-s1")[0]))
