"""The simulated cases, imported and read on the workbench's pages."""

import csv
import html
import re
from dataclasses import replace
from decimal import Decimal
from urllib.parse import parse_qs, urlsplit

import pytest
from django.db.models import QuerySet

from apps.comparisons.designs import dependence
from apps.evaluations import inputs
from apps.evaluations.models import Run, StoredSnapshot
from apps.evaluations.snapshot import current_snapshot, usable_methods
from apps.examples import CASES
from apps.formats.folder import open_folder
from apps.metrology.artefact.points import point_text
from apps.reports import published
from apps.reports.models import PublishedResult
from tests.evaluations.cases import Case
from tests.evaluations.pages import after_job, figure, number, rows, soup
from tests.evaluations.steps import evaluate
from tests.evaluations.views.test_artefact import agrees

pytestmark = pytest.mark.django_db


def case_of(name):
    return Case(open_folder(CASES / f"simulated-{name}"))


def expected(name, method, **where):
    with (CASES / f"simulated-{name}/expected/{method}.csv").open() as file:
        return [row for row in csv.DictReader(file) if where.items() <= row.items()]


def walk(client, *starts):
    """Every page below these addresses, once for each set of names in its query."""
    seen, waiting = {}, list(starts)
    while waiting:
        address = waiting.pop()
        parts = urlsplit(address)
        if (kind := (parts.path, *parse_qs(parts.query))) not in seen:
            answer = client.get(address, follow=True)
            assert answer.status_code == 200, address
            is_page = not answer.streaming and answer["Content-Type"].startswith("text/html")
            seen[kind] = answer if is_page else None
            if is_page:
                links = map(html.unescape, re.findall('href="([^"#]*)', answer.text))
                waiting += [link for link in links if link.startswith(starts)]
    return [answer for answer in seen.values() if answer]


@pytest.mark.parametrize("name", ["drift", "loops", "masses", "cylinders"])
def test_an_import_brings_everything_and_every_page_opens(name):
    folder, case = open_folder(CASES / f"simulated-{name}").snapshot, case_of(name)
    ours = current_snapshot(case.viewer("pilot"))
    for field in ("series", "points", "series_points", "drift", "loops", "correlations"):
        assert getattr(ours, field) == getattr(folder, field)
    assert (ours.monitoring, ours.link) == (folder.monitoring, folder.link)
    assert (ours.assigned, set(ours.results)) == (folder.assigned, set(folder.results))

    [run] = evaluate(case)
    found = {
        (point.series, point_text(point.point), each.participant): each
        for point in run.result.points
        for each in point.degrees_of_equivalence
    }
    table = expected(name, folder.method)
    assert len(found) == len(table)
    for row in table:
        each = found[row["series"], row["point"], row["participant"]]
        assert (each.d, each.U) == pytest.approx(
            (float(row["d"]), float(row["U"])), abs=1e-6 * each.U
        )

    starts = case.url("evaluations:index"), case.url("comparisons:setup")
    pages = walk(case.client("pilot"), *starts)
    assert len(pages) > 25
    if not (folder.points or folder.series_points):
        # But for the form on which a pilot asks for points.
        met = [
            (answer.request["PATH_INFO"], word)
            for answer in pages
            if not answer.request["PATH_INFO"].endswith("/set-up/points/")
            for word in re.findall(r".{0,30}\bpoint.{0,30}", soup(answer).main.text, re.I)
        ]
        assert met == []


def test_the_linked_degrees_come_first_and_also_in_percent():
    case = case_of("drift")
    [run] = evaluate(case)
    table = expected("drift", "generalised-mean", point="160")
    page = soup(case.get("pilot", "evaluations:point", run.pk, data={"point": "160"}))
    linked, own = rows(page, "Degrees of equivalence"), rows(page, "Without the link")
    for row in table:
        share = 100 / float(row["reference"])
        for shown, (d, U) in ((linked, ("linked_d", "linked_U")), (own, ("d", "U"))):
            right = [row[d], row[U], *(f"{float(row[each]) * share:.9f}" for each in (d, U))]
            name = row["participant"] + "*" * (row["participant"] == "Laboratory 6")
            assert all(map(agrees, shown[name][:4], right))
    assert number(rows(page, "Linking laboratories")["Laboratory 1"][0]) == pytest.approx(
        7.85, 0.01
    )
    assert figure(page, "equivalences")["layout"]["yaxis"]["title"]["text"] == "<i>d</i> / %"

    def en(solution):
        page = soup(case.get("pilot", "evaluations:run", run.pk, data={"solution": solution}))
        return figure(page, "map")["data"][0]["z"][0][1]

    assert en("") == round(float(table[0]["linked_d"]) / float(table[0]["linked_U"]), 2)
    assert en("unlinked") == round(float(table[0]["d"]) / float(table[0]["U"]), 2)
    unrounded = next(
        csv.DictReader(case.get("pilot", "evaluations:run_table", run.pk).text.splitlines())
    )
    first = expected("drift", "generalised-mean")[0]
    assert float(unrounded["linked_U"]) == pytest.approx(float(first["linked_U"]))


def test_the_trail_adds_up_and_the_graph_has_the_line():
    case = case_of("drift")
    [run] = evaluate(case)
    trail = rows(soup(case.get("pilot", "evaluations:point_trail", run.pk)), "Trail")
    assert trail["Laboratory 1"][4] == "2025-01-20"
    for row in expected("drift", "generalised-mean", point="10"):
        submitted, *_, correction, _, corrected, _, _ = trail[row["participant"]]
        assert agrees(corrected, f"{float(row['reference']) + float(row['d']):.6f}")
        assert agrees(corrected, f"{number(submitted) + number(correction):.2f}")
    drawn = figure(soup(case.get("pilot", "evaluations:point_time", run.pk)), "timeline")
    traces = {trace["name"]: trace for trace in drawn["data"]}
    assert traces["Results, as submitted"]["y"][0] == 990.40
    assert (traces["Monitoring"]["y"][0], traces["Monitoring"]["error_y"]["array"][0]) == (
        989.59,
        0.3,
    )
    assert traces["Drift function"]["y"][0] == pytest.approx(989.59, abs=0.3)
    assert drawn["layout"]["shapes"][0]["x0"] == "2025-04-14"


def test_uncorrected_drift_is_said_first_until_it_is_corrected():
    case = case_of("drift")
    dependence.set_drift(case.viewer("pilot"), None)
    [run] = evaluate(case)
    client = case.client("pilot")
    for name in ("evaluations:run", "evaluations:suspects", "evaluations:index", "reports:prepare"):
        page = soup(client.get(case.url(name, *[run.pk] * (name.endswith(("run", "suspects"))))))
        assert "significant drift" in page.select_one("h1").find_next("p").text, name
    suspects = client.get(case.url("evaluations:suspects", run.pk)).text
    assert "Correct for drift first" in suspects
    assert (
        "significant drift"
        in soup(client.get(case.url("evaluations:monitoring"))).select_one(".error").text
    )

    client.post(case.url("comparisons:drift"), {"model": "linear", "epoch": "2025-04-14"})
    page = after_job(client, client.post(case.url("evaluations:start"), {"method": run.method}))
    assert page.select_one("#run-warnings") is None


def test_an_absolute_link_on_a_relative_series_opens_with_a_warning():
    case = case_of("drift")
    pilot = case.viewer("pilot")
    link = inputs.value_of(pilot, "link")
    bare = tuple(replace(each, reference=None, r=Decimal(0)) for each in link.equivalences)
    inputs.set_link(pilot, replace(link, equivalences=bare))
    [run] = evaluate(case)
    for page in (
        case.get("pilot", "evaluations:link"),
        case.get("pilot", "evaluations:run", run.pk),
    ):
        assert "carried over as absolute figures" in soup(page).select_one(".error").text

    # As release 0.1.0 stored it: with no layout, and no warnings of its own.
    QuerySet(StoredSnapshot).update(layout="")
    stored = Run.objects.get()
    stored.head = replace(run.head, warnings=())
    assert stored.warnings == run.warnings

    published.record(pilot, run)
    degrees = published.degrees_of(PublishedResult.objects.get(institute="Laboratory 2"))
    own = expected("drift", "generalised-mean", participant="Laboratory 2")
    assert [(e.linked_to, e.d) for e in degrees] == [
        ("", pytest.approx(float(r["d"]))) for r in own
    ]


def test_weights_share_one_graph_and_one_table():
    case = case_of("masses")
    [run] = evaluate(case)
    page = soup(case.get("pilot", "evaluations:run", run.pk))
    assert [trace["name"] for trace in figure(page, "equivalences")["data"]] == ["1 kg A", "1 kg B"]
    for key, (value, u, *_) in rows(page, "Reference values").items():
        right = expected("masses", "generalised-mean", series=key)[0]
        assert agrees(value, right["reference"])
        assert agrees(u, right["u"])


def test_loops_have_one_method_and_pairs_across_them():
    case = case_of("loops")
    client = case.client("pilot")
    assert usable_methods(case.viewer("pilot")) == ["generalised-mean"]
    after_job(client, client.post(case.url("evaluations:start"), {"all": ""}))
    run = case.comparison.runs.get()
    at = {"series": "A", "point": "10 mm steel"}
    degrees = expected("loops", "generalised-mean", point="10 mm steel")
    d = {(row["participant"], row["series"]): float(row["d"]) for row in degrees}
    only_a = next(name for name, key in d if key == "A" and (name, "B") not in d)
    page = soup(
        client.get(case.url("evaluations:point_pairs", run.pk), at | {"participant": only_a})
    )
    across = rows(page, "Pairs across loops")
    assert len(across) == sum(key == "B" and (name, "A") not in d for name, key in d)
    for pair, (loop, shown, *_) in across.items():
        assert agrees(shown, f"{d[only_a, 'A'] - d[pair.split(' − ')[1], loop]:.6f}")
    trials = soup(client.get(case.url("evaluations:leave_one_out", run.pk), at))
    assert only_a in rows(trials, "Leaving each laboratory out")


def test_each_sample_is_shown_with_its_own_assigned_value():
    case = case_of("cylinders")
    [run] = evaluate(case)
    page = soup(case.get("pilot", "evaluations:point", run.pk))
    assert rows(page, "Assigned values")["Laboratory 2"][2:] == ["398.354", "0.030"]
    assert rows(page, "Degrees of equivalence")["Laboratory 2"][:2] == ["−0.03", "0.17"]
