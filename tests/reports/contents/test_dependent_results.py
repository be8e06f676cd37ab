"""Documents of comparisons with named or single values, drift, loops and links."""

import io
import json
import re
import zipfile
from dataclasses import replace
from datetime import date

import pytest

from apps.formats.artefact_results import ArtefactContext, read_results
from apps.formats.tables import read_tables
from apps.metrology.artefact.snapshot import Visit
from apps.metrology.evaluation import evaluate
from apps.reports.contents.designs import CONTENTS
from apps.reports.contents.kcdb import build_workbook
from apps.reports.contents.protocol import build_protocol
from apps.reports.contents.report import build_report
from apps.reports.contents.statement import build_statements
from apps.reports.document.anchors import anchor
from apps.reports.document.figure import Figure, Gallery
from apps.reports.document.report import list_anchors
from apps.reports.package.building import build_package
from apps.reports.package.published import LINKED, RESULTS
from apps.reports.package.verification import verify_files
from apps.reports.render.pdf import render_pdf
from apps.reports.render.workbook import render_workbook
from tests.metrology.artefact.simulated import case
from tests.reports.documents import (
    DRAFT_A,
    FINAL,
    FORMATS,
    PROTOCOL,
    lines_of,
    pdf_pages,
    report_of,
    sheets_of,
    table_lines,
    words_of,
)


def draft_a(snapshot):
    methods = CONTENTS["artefact"].candidates_for(snapshot)
    return build_report(snapshot, [evaluate(snapshot, method) for method in methods], DRAFT_A)


def graphs(sections):
    found = {}
    for section in sections:
        for block in section.blocks:
            for each in block.figures if isinstance(block, Gallery) else [block]:
                if isinstance(each, Figure):
                    found[each.anchor] = each.content
        found |= graphs(section.sections)
    return found


def package(snapshot):
    archive = zipfile.ZipFile(io.BytesIO(build_package(snapshot, evaluate(snapshot), FINAL)))
    return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize("ending", FORMATS)
@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("drift", "10 0.4 1.0 1.2 2.2 0.7 3.1 −1.0 3.1 0.2 4.1"),
        ("loops", "Laboratory 1 −3 15 9 15 −13 15"),
        ("masses", "Laboratory 1 −0.006 0.020 0.020 0.024"),
        ("cylinders", "Laboratory 2 398.354 −0.03 0.17"),
    ],
)
def test_each_format_prints_the_degrees_of_equivalence(name, line, ending):
    report = draft_a(case(name))
    assert line in lines_of(report, ending)
    identifiers = [one.id for one in list_anchors(report)]
    assert len(identifiers) == len(set(identifiers))


@pytest.mark.parametrize("name", ["masses", "cylinders"])
def test_single_values_never_meet_the_word_point(name):
    snapshot, result = case(name), evaluate(case(name))
    statement = build_statements(snapshot, result, FINAL)["Laboratory 2"]
    book = sheets_of(render_workbook(build_workbook(snapshot, result, FINAL)))
    words = [
        words_of(one) for one in (draft_a(snapshot), build_protocol(snapshot, PROTOCOL), statement)
    ]
    words += [str(list(sheet.values)).replace("None", "") for sheet in book]
    assert not re.findall(r"(?i).{20}\bpoints?\b|.{20}\bNone\b", " ".join(words))


def test_linked_degrees_of_equivalence_are_the_headline():
    snapshot, result = case("drift"), evaluate(case("drift"))
    report, linked = report_of(snapshot), result.points[0].link.degrees_of_equivalence
    counted = "20 of 20 linked results are equivalent to the reference of SIMULATED-EARLIER"
    assert words_of(report).count(counted) == 2  # in the abstract and the conclusions
    drawn = graphs(report.sections)["figure_doe_magnitude_10"].traces[0]
    assert (drawn.y, drawn.error) == tuple(
        zip(*((one.d, one.U) for one in linked[:5]), strict=True)
    )
    statement = build_statements(snapshot, result, FINAL)["Laboratory 2"]
    assert (
        next(one for one in lines_of(statement, "html") if one.startswith("10 "))
        == "10 1.2 2.2 0.12 0.22"
    )
    assert len(pdf_pages(render_pdf(statement))) == 1
    book = sheets_of(render_workbook(build_workbook(snapshot, result, FINAL)))
    assert list(book["magnitude"].values)[5] == (10, "Laboratory 2", 1.2, 2.2, "yes", 0.8, 2.0)
    assert list(book["magnitude in %"].values)[5][2:4] == (0.12, 0.22)


def test_very_small_relative_uncertainties_are_in_ppm():
    snapshot = replace(
        case("masses"),
        series=tuple(replace(s, relative=True) for s in case("masses").series),
        drift=None,
        monitoring=(),
    )
    fine = replace(snapshot, results=tuple(replace(r, U=r.U / 100) for r in snapshot.results))
    assert "d U d / % U / %" in words_of(report_of(snapshot))
    assert "d U d / ppm U / ppm" in words_of(report_of(fine))


def test_the_drift_is_drawn_against_time_and_each_correction_is_printed():
    report = report_of(case("masses"))
    _, line, monitoring, results = graphs(report.sections)[
        anchor("figure", "history", "1 kg A")
    ].traces
    assert line.y == pytest.approx(monitoring.y)
    assert (date.fromordinal(int(results.x[0])), results.y[0], results.error[0]) == (
        date(2025, 1, 23),
        pytest.approx(0.273),
        pytest.approx(0.024),
    )
    corrections = table_lines(lines_of(report, "html"), "1 kg A and 1 kg B: the corrections")
    assert "Laboratory 1 0.0083 0.0046 −0.0253 0.0090" in corrections


def test_uncorrected_drift_opens_the_findings():
    warning = "Warning: The monitoring of magnitude shows significant drift"
    lines = lines_of(report_of(replace(case("drift"), drift=None)), "html")
    assert sum(line.startswith(warning) for line in lines) == 2


def test_a_bilateral_comparison_of_named_values_is_drawn_by_name():
    snapshot = case("loops")
    two = tuple(r for r in snapshot.results if r.participant in ("Laboratory 1", "Laboratory 2"))
    graph = graphs(report_of(replace(snapshot, results=two)).sections)["figure_pair_A"]
    assert (graph.categories, graph.traces[0].x) == (snapshot.points_of("A"), (0, 1, 2))


def test_the_protocol_has_each_loops_circulation_and_no_assigned_value():
    day = date(2025, 3, 3)
    visits = (
        Visit(
            participant="Laboratory 1", measure_from=day, measure_to=day, artefacts=(f"Set {key}",)
        )
        for key in "AB"
    )
    words = words_of(build_protocol(replace(case("loops"), circulation=tuple(visits)), PROTOCOL))
    assert all(
        each in words
        for each in (
            "Planned circulation of Set A",
            "Planned circulation of Set B",
            "correlation 0.6",
        )
    )
    assert "Weighted mean." not in words
    assert "396" not in words_of(build_protocol(case("cylinders"), PROTOCOL))


def test_the_protocols_form_for_single_dated_values_reads_back():
    form = build_protocol(case("masses"), PROTOCOL).sections[-2].blocks[-1]
    headings = ",".join(column.heading[0].text for column in form.columns)
    filled = f"{headings}\n{form.rows[0].cells[0].value},0.273,0.024,2,2025-01-23\n"
    reading = read_results(
        read_tables(filled.encode(), "form"), "Laboratory 1", ArtefactContext.of(case("masses"))
    )
    assert reading.checked() == case("masses").results[:1]


@pytest.mark.parametrize(
    ("name", "path", "old", "new"),
    [
        ("drift", "link.csv", b"126.598", b"127.598"),
        ("drift", LINKED, b",0.4324", b",0.5324"),
        ("loops", "comparison.toml", b"correlation = 0.6", b"correlation = 0.5"),
        ("masses", "monitoring.csv", b"0.276", b"0.277"),
        ("cylinders", "assigned.csv", b"396.893", b"396.894"),
    ],
)
def test_a_package_verifies_and_a_changed_figure_is_refuted(name, path, old, new):
    files = package(case(name))
    assert verify_files(files).confirmed
    verdict = verify_files(files | {path: files[path].replace(old, new)})
    assert any("the inputs give" in each for each in verdict.discrepancies)


def test_only_a_package_of_the_first_release_may_lack_the_linked_table():
    files = package(case("drift"))
    del files[LINKED]
    assert any("results are missing" in each for each in verify_files(files).discrepancies)
    published = json.loads(files[RESULTS])
    del published["result"]["warnings"]
    verdict = verify_files(files | {RESULTS: json.dumps(published).encode()})
    assert all("manifest" in each for each in verdict.discrepancies)
