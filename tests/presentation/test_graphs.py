"""The data of each graph, against figures worked out by hand or taken from the inputs."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from apps.metrology.artefact.snapshot import Drift, MonitoringResult
from apps.metrology.artefact.stability import assess_stability
from apps.metrology.network.site_differences import site_differences
from apps.metrology.result import DegreeOfEquivalence, Pair
from apps.presentation.figure import day_number, moment_of
from apps.presentation.graphs import observations
from apps.presentation.graphs.equivalence import equivalence_graph, methods_graph
from apps.presentation.graphs.history import history, stability_graph
from apps.presentation.graphs.maps import en_map, pairwise_map
from tests.reports.documents import THREE, artefacts, case

DEGREES = (
    DegreeOfEquivalence(participant="Guest", d=0.5, U=2.0, in_reference=False),
    DegreeOfEquivalence(participant="A", d=-1.0, U=4.0, in_reference=True),
    DegreeOfEquivalence(participant="B", d=9.0, U=3.0, in_reference=True),
    DegreeOfEquivalence(participant="C", d=-6.0, U=5.0, in_reference=False),
)


def by_name(graph):
    """Each marker under the name of its category."""
    return {
        graph.categories[round(x)]: (y, error, trace.marker, filled)
        for trace in graph.traces
        for x, y, error, filled in zip(trace.x, trace.y, trace.error, trace.fills(), strict=True)
    }


def test_each_degree_stands_over_its_name_with_its_whole_u_and_its_own_link():
    graph = equivalence_graph(DEGREES, "m/s", {"Guest"}, ["/guest", "/a", "/b", "/c"])
    assert (graph.categories, graph.y_title) == (("A", "B", "C", "Guest"), "d / (m/s)")
    assert by_name(graph) == {
        "A": (-1, 4, "circle", True),
        "B": (9, 3, "diamond", True),
        "C": (-6, 5, "diamond", False),
        "Guest": (0.5, 2, "square", False),
    }
    assert [(t.name, t.links, t.readings, t.ends()) for t in graph.traces][2] == (
        *("Not equivalent, outside the reference", ("/c",)),
        *(("C: −6.0 ± 5.0 m/s",), [(-11, -1)]),
    )


def test_solutions_stand_side_by_side_even_where_one_lacks_a_participant():
    graph = methods_graph({"One": DEGREES[1:], "Two": [replace(DEGREES[3], d=2.0, U=7.0)]}, "")
    one, two = graph.traces
    assert (one.y, one.error, one.fills()) == ((-1, 9, -6), (4, 3, 5), [True, True, False])
    assert (two.y, two.error, graph.categories) == ((2,), (7,), ("A", "B", "C"))
    assert 1.5 < one.x[2] < 2 < two.x[0] < 2.5
    assert one.marker != two.marker


def test_a_map_has_each_en_in_its_laboratorys_row_and_its_points_column():
    columns = [("10", "10 Hz", DEGREES[1:]), ("20", "20 Hz", DEGREES[3:])]
    graph = en_map(["C", "B", "A"], columns, "Frequency / Hz")
    assert graph.grid.scores == ((-1.2, -1.2), (3, None), (-0.25, None))
    marked = {trace.name: set(zip(trace.x, trace.y, strict=True)) for trace in graph.traces}
    assert marked == {
        "Not equivalent": {(0, 0), (1, 0), (0, 1)},
        "Outside the reference": {(0, 0), (1, 0)},
    }


def test_the_map_of_pairs_is_the_row_less_the_column():
    graph = pairwise_map(["A", "B"], [Pair(first="B", second="A", d=3.0, U=2.0)])
    assert graph.grid.scores == ((None, -1.5), (1.5, None))
    assert len(graph.traces[0].x) == 2


def monitored():
    values = {date(2025, 1, 1): "1.00", date(2025, 1, 11): "1.10", date(2025, 1, 21): "1.20"}
    snapshot = artefacts(THREE, points=(10, 20))
    return replace(
        snapshot,
        series=(replace(snapshot.series[0], relative=True),),
        results=tuple(
            replace(one, measured_on=date(2025, 1, 6), k=Decimal(4)) for one in snapshot.results
        ),
        monitoring=tuple(
            MonitoringResult(
                series="ratio",
                point=Decimal(p),
                measured_on=day,
                value=Decimal(v) * p / 10,
                u=Decimal("0.03"),
            )
            for p in (10, 20)
            for day, v in values.items()
        ),
    )


def test_a_history_has_one_points_monitoring_its_line_and_the_results_as_submitted():
    snapshot = replace(monitored(), drift=Drift(model="linear"))
    results = [one for one in snapshot.results if one.point == 10]
    graph = history(snapshot, snapshot.series[0], Decimal(10), results, date(2025, 1, 11)).graph
    band, line, monitoring, submitted = graph.traces
    assert [moment_of(x).day for x in monitoring.x] == [1, 11, 21]
    assert (monitoring.y, monitoring.error) == ((1.0, 1.1, 1.2), (0.06,) * 3)
    assert line.y == pytest.approx([1 + (x - line.x[0]) / 100 for x in line.x])
    assert min(band.error) == pytest.approx(2 * 0.03 / 3**0.5)
    assert (submitted.y, submitted.labels) == ((1.0, 1.1, 0.95), ("A", "B", "C"))
    # U is in percent, for k = 4.
    assert submitted.error == pytest.approx([0.001, 0.0011, 0.001425])
    assert graph.marks == ((monitoring.x[1], "Epoch"),)


def test_the_monitoring_of_several_points_runs_against_time_about_each_mean():
    graph = stability_graph(dict(zip("ab", assess_stability(monitored()), strict=True)), "V")
    assert [trace.y for trace in graph.traces] == [(-0.1, 0, 0.1), (-0.2, 0, 0.2)]
    assert graph.dates
    assert [moment_of(x).date() for x in graph.traces[1].x] == [
        date(2025, 1, n) for n in (1, 11, 21)
    ]


def test_each_observation_is_drawn_at_its_site_its_time_and_its_instrument():
    snapshot, result = case("simulated-tmgo")
    own = [one for one in result.observations if one.instrument == "AG-4"]
    sites = observations.residuals_by_site(result.observations)
    by_site, by_date = (
        next(trace for trace in graph.traces if trace.name == "AG-4")
        for graph in (
            sites,
            observations.residuals_by_date(result.observations),
        )
    )
    assert by_site.y == by_date.y == pytest.approx([one.residual for one in own], abs=1e-6)
    assert [sites.categories[round(x)] for x in by_site.x] == [one.site for one in own]
    assert by_date.x == tuple(day_number(one.start) for one in own)
    found = site_differences(snapshot, result)
    graph = observations.differences_graph(found)
    drawn = {
        (graph.categories[round(x)], y, error, trace.marker == "circle")
        for trace in graph.traces
        for x, y, error in zip(trace.x, trace.y, trace.error, strict=True)
    }
    assert drawn == {(one.observation.instrument, one.d, one.U, one.equivalent) for one in found}
