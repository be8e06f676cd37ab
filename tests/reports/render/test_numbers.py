"""The numbers read back out of each format are the run's, rounded by the one rule."""

import csv
import io
import json
import re
import zipfile
from functools import cache

import pytest

from apps.metrology.evaluation import evaluate
from apps.metrology.rounding import (
    format_number,
    format_uncertainty,
    format_value,
    places_of,
    round_pair,
    round_significant,
    round_to_places,
)
from apps.reports.contents.kcdb import build_workbook
from apps.reports.contents.report import build_report
from apps.reports.package.building import build_package
from apps.reports.render.workbook import render_workbook
from tests.reports.documents import (
    FINAL,
    FORMATS,
    NETWORKS,
    artefacts,
    case,
    lines_of,
    report_of,
    sheets_of,
    table_lines,
)

NEGATIVE_ZERO = re.compile(r"[−-]0(\.0+)?(?![\d.])")


def shown(value, uncertainty, starred=False):
    return f"{format_value(value, uncertainty)}{'*' * starred} {format_uncertainty(uncertainty)}"


def grouped(words):
    """As a line reads back, with the digits of g in threes."""
    return re.sub(r"\b(\d{3})(\d{3})(\d{3})\b", r"\1 \2 \3", words)


def two_places(one):
    """As the series of CCAUV.V-K5 print their degrees of equivalence."""
    return round_to_places(one.d, 2), round_to_places(one.U, 2)


def reference(point):
    """There, a reference value has the places that give each U of its series two digits."""
    least = min(2 * p.u for p in case("ccauv-v-k5")[1].points if p.series == point.series)
    places = places_of(round_significant(least))
    return round_to_places(point.value, places), round_to_places(2 * point.u, places)


def rounded(value, uncertainty):
    return tuple(map(float, round_pair(value, uncertainty)))


@cache
def report(name):
    snapshot, result = case(name)
    return build_report(snapshot, [result], FINAL)


def workbook_rows(snapshot, result):
    book = sheets_of(render_workbook(build_workbook(snapshot, result, FINAL)))
    return {page.title: list(page.iter_rows(min_row=5, values_only=True)) for page in book}


@pytest.mark.parametrize("ending", FORMATS)
@pytest.mark.parametrize("name", NETWORKS)
def test_a_networks_documents(name, ending):
    snapshot, result = case(name)
    lines = lines_of(report(name), ending)
    sites = table_lines(lines, r"The .*reference value of each site")
    for one in result.reference_values:
        assert grouped(f"{one.site} {shown(one.value, one.u)}") in sites
    institutes = {one.name: one.institute for one in snapshot.instruments}
    members = {one.name for one in snapshot.participants if one.nmi_or_di}
    for one in result.degrees_of_equivalence:
        institute = institutes[one.participant]
        cohort = r"in the \w+ comparison" if institute in members else "of the pilot study"
        row = f"{one.participant} {institute} {shown(one.d, one.U, not one.in_reference)} "
        assert any(
            r.startswith(row) for r in table_lines(lines, f"Degrees of equivalence {cohort}")
        )
    reduced = " ".join(table_lines(lines, "From the submitted"))
    assert all(grouped(f" {shown(one.g, one.u)} ") in reduced for one in result.observations)
    assert not NEGATIVE_ZERO.search(" ".join(lines))


@pytest.mark.parametrize("ending", FORMATS)
def test_the_documents_of_ccauv(ending, monkeypatch):
    # Word's 252 graphs are pictures, with no number to read back; smaller reports paint theirs.
    monkeypatch.setattr("apps.reports.render.word.render_drawings", lambda d, _: [b""] * len(d))
    snapshot, result = case("ccauv-v-k5")
    lines = lines_of(report("ccauv-v-k5"), ending)
    for series in snapshot.series:
        values = table_lines(lines, f"{series.key}: the reference values")
        degrees = table_lines(lines, f"{series.key}: degrees of equivalence")
        for point in (one for one in result.points if one.series == series.key):
            key = "{} {} {} ".format(point.point, *map(format_number, reference(point)))
            assert any(r.startswith(key) for r in values)
            own = {
                e.participant: f"{format_number(d)}{'*' * (not e.in_reference)} {U}"
                for e in point.degrees_of_equivalence
                for d, U in [two_places(e)]
            }
            expected = " ".join(own.get(one.name, "– –") for one in snapshot.participants)
            assert " ".join(r.removeprefix(key) for r in degrees if r.startswith(key)) == expected
    assert not NEGATIVE_ZERO.search(" ".join(lines))


@pytest.mark.parametrize("name", NETWORKS)
def test_a_networks_workbook_holds_nmis_and_dis_only(name):
    snapshot, result = case(name)
    rows = workbook_rows(snapshot, result)
    members = {one.name for one in snapshot.participants if one.nmi_or_di}
    listed = {one.name for one in snapshot.instruments if one.institute in members}
    assert rows["Reference values"] == [
        (v.site, *rounded(v.value, v.u)) for v in result.reference_values
    ]
    assert [(row[0], *row[2:4]) for row in rows["Degrees of equivalence"]] == [
        (one.participant, *rounded(one.d, one.U))
        for one in result.degrees_of_equivalence
        if one.participant in listed
    ]
    assert rows["Pairwise"] == [
        (one.first, one.second, *rounded(one.d, one.U))
        for one in result.pairwise
        if {one.first, one.second} <= listed
    ]


def test_the_workbook_of_ccauv():
    snapshot, result = case("ccauv-v-k5")
    rows = workbook_rows(snapshot, result)
    assert [row[:4] for row in rows["Reference values"]] == [
        (one.series, float(one.point), *map(float, reference(one))) for one in result.points
    ]
    assert [row for series in snapshot.series for row in rows[series.key]] == [
        (
            float(point.point),
            e.participant,
            *map(float, two_places(e)),
            "yes" if e.in_reference else "no",
        )
        for point in result.points
        for e in point.degrees_of_equivalence
    ]


@pytest.mark.parametrize("name", [*NETWORKS, "ccauv-v-k5"])
def test_the_package_is_unrounded(name):
    snapshot, result = case(name)
    package = zipfile.ZipFile(io.BytesIO(build_package(snapshot, result, FINAL)))
    stored = json.loads(package.read("evaluation/results.json"))["result"]
    table = csv.DictReader(io.TextIOWrapper(package.open("evaluation/degrees_of_equivalence.csv")))
    expected = [
        (one.participant, one.d, one.U)
        for part in getattr(result, "points", [result])
        for one in part.degrees_of_equivalence
    ]
    assert [(row["participant"], float(row["d"]), float(row["U"])) for row in table] == expected
    assert [
        (one["participant"], one["d"], one["U"])
        for part in stored.get("points", [stored])
        for one in part["degrees_of_equivalence"]
    ] == expected


AWKWARD = artefacts(
    {
        "A": ("0.999249", "0.00031"),
        "B": ("0.999251", "0.00031"),
        "C": ("0.5", "1234"),
    }
)


@pytest.mark.parametrize("ending", FORMATS)
def test_awkward_numbers(ending):
    lines = lines_of(report_of(AWKWARD), ending)
    assert any(r.startswith("10 0.99925 0.00022 ") for r in table_lines(lines, "ratio: the ref"))
    # A's deviation is −0.000001, and C's is −0.5.
    assert "10 0.99925 0.00022 0.00000 0.00022 0.00000 0.00022 0 1200" in table_lines(
        lines, "ratio: degrees"
    )


def test_awkward_numbers_in_the_workbook():
    book = sheets_of(render_workbook(build_workbook(AWKWARD, evaluate(AWKWARD), FINAL)))
    cells = [*book["Reference values"][5][2:4], book["ratio"]["C5"], *book["ratio"][7][2:4]]
    assert [(repr(cell.value), cell.number_format) for cell in cells] == [
        *(("0.99925", "0.00000"), ("0.00022", "0.00000"), ("0", "0.00000")),
        *(("0", "0"), ("1200", "0")),
    ]
