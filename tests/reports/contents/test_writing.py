"""The pilot's marks, order and appendices in a whole report."""

import io
import json
import zipfile
from dataclasses import replace

import pytest

from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from apps.reports.contents.arrangement import MOVABLE, OPTIONAL
from apps.reports.contents.edition import Appendix
from apps.reports.contents.protocol import build_protocol
from apps.reports.contents.quantities import MEANINGS, quantities
from apps.reports.contents.report import build_report
from apps.reports.package.building import build_package
from apps.reports.package.verification import verify_files
from apps.reports.render.pdf import render_pdf
from tests.reports.documents import (
    FINAL,
    FORMATS,
    PROTOCOL,
    THREE,
    artefacts,
    case,
    pdf_pages,
    report_of,
    words_of,
)
from tests.reports.files import pdf


def written(text, results=THREE, **changes):
    edition = replace(FINAL, prose={"discussion": text}, **changes)
    return report_of(artefacts(results, points=(10, 20)), edition)


@pytest.mark.parametrize("ending", FORMATS)
def test_citations_print_the_figure_and_the_number(ending):
    report = written("Is {{reference ratio, 10}}, {{doe C, ratio, 10}} in {{table_doe_ratio}}.")
    label = report.labels["table_doe_ratio"]
    assert f"Is 1.03 V/V, (−0.08 ± 0.27) V/V in {label}." in words_of(report, ending)


def test_a_cited_figure_follows_the_results_and_the_series_decimals():
    text = "Is {{doe.d C, ratio, 10}} and {{doe.sd ratio, 10}}."
    assert "Is −0.080 V/V" not in words_of(written(text))
    assert "Is −0.08 V/V and 0.076 V/V." in words_of(written(text))
    assert "Is 0.12 V/V" in words_of(written(text, THREE | {"C": ("1.20", "0.30")}))
    snapshot = artefacts(THREE)
    snapshot = replace(snapshot, series=(replace(snapshot.series[0], decimals=3),))
    assert "Is −0.082 V/V" in words_of(report_of(snapshot, replace(FINAL, prose={"link": text})))


@pytest.mark.parametrize("name", ["simulated-onsala", "simulated-drift", "simulated-cylinders"])
def test_each_reference_value_and_doe_is_cited_with_the_digits_of_the_tables(name):
    snapshot, result = case(name)
    found = list(quantities(snapshot, result))
    assert len({one.name for one in found}) == len(found)
    assert {one.what for one in found} <= MEANINGS.keys()
    tables = words_of(build_report(snapshot, [result], FINAL)).replace("*", "")
    cited = [one for one in found if one.what in ("reference", "doe", "linked")]
    assert cited
    for one in cited:
        digits = one.printed.removeprefix("(").partition(")")[0].replace("±", "").split("\u00a0")
        digits = digits[:1] if one.what == "reference" else digits[:3]
        assert f" {' '.join(' '.join(digits).split())} " in tables, one


def test_a_cited_reference_value_has_the_tables_coverage_factor_and_places():
    snapshot = artefacts(THREE, method="mean", coverage="student", uncertainty="scatter")
    snapshot = replace(snapshot, series=(replace(snapshot.series[0], decimals=3),))
    text = "Is {{reference ratio, 10}}, {{reference.U ratio, 10}}."
    words = words_of(report_of(snapshot, replace(FINAL, prose={"link": text})))
    # s/√3 is 0.0441, and Student's k for two degrees of freedom 4.303.
    assert "Is 1.017 V/V, 0.190 V/V." in words
    assert " 10 1.017 0.190 " in words


def test_a_fault_stops_the_report_and_names_section_and_line():
    with pytest.raises(InputError) as refusal:
        written("One\n$\\foo$ {{doe D, ratio, 10}}\n{{table_absent}}")
    assert [cause.split(": ")[0] for cause in refusal.value.messages] == [
        f"“Discussion”, line {line}" for line in (2, 2, 3)
    ]
    with pytest.raises(InputError, match="Two of your tables are called “a”"):
        written("Table a: One\n\n|x|\n|-|\n\n" * 2)


def test_text_without_marks_prints_as_it_was_typed():
    text = r"$\foo$ and $x$ [^1] {{doe}}"
    assert text in words_of(written(text, without_marks=("discussion",)))


def test_the_protocol_cites_no_result_although_its_snapshot_has_them():
    edition = replace(PROTOCOL, prose={"introduction": "{{reference ratio, 10}}"})
    with pytest.raises(InputError, match="holds no results"):
        build_protocol(artefacts(THREE), edition)


def test_whoever_was_left_out_cannot_be_cited():
    snapshot = artefacts(THREE)
    result = evaluate(replace(snapshot, results=snapshot.results[:2]))
    assert not any(one.where.startswith("C") for one in quantities(snapshot, result))


@pytest.mark.parametrize("name", ["simulated-tmgo", "simulated-drift"])
def test_sections_move_and_every_optional_one_can_go(name):
    snapshot, result = case(name)
    edition = replace(FINAL, order=MOVABLE[::-1], left_out=(*OPTIONAL, "method"))
    report = build_report(snapshot, [result], edition)
    keys = [section.anchor for section in report.sections]
    assert keys[:2] == ["abstract", "conclusions"]
    assert keys.index("equivalence") < keys.index("method") < keys.index("references")
    assert not OPTIONAL.keys() & report.labels.keys()
    assert "1 Conclusions" in words_of(report)  # and no generated sentence cites what is gone


def test_a_table_that_is_left_out_cannot_be_cited():
    snapshot, result = case("simulated-tmgo")
    edition = replace(FINAL, prose={"link": "{{table_pairwise}}"}, left_out=("pairwise",))
    with pytest.raises(InputError, match="no such table"):
        build_report(snapshot, [result], edition)


def test_with_no_link_there_is_no_section_on_it():
    assert "link" not in report_of(artefacts(THREE)).labels


def test_an_appendix_is_in_the_contents_the_pdf_and_the_manifest():
    content, snapshot = pdf("Signed words", "More"), artefacts(THREE)
    appendix = Appendix(key="1", title="Report of A", institute="A", content=content, pages=2)
    edition = replace(FINAL, appendices=(appendix,))
    pages = pdf_pages(render_pdf(report_of(snapshot, edition)))
    assert "Annex A: Report of A" in pages[1]
    assert "Signed words" in pages[-2]
    package = zipfile.ZipFile(io.BytesIO(build_package(snapshot, evaluate(snapshot), edition)))
    files = {name: package.read(name) for name in package.namelist()}
    (listed,) = json.loads(files["manifest.json"])["appendices"]
    assert (listed["title"], files[listed["file"]]) == ("Report of A", content)
    assert verify_files(files).confirmed
    assert not verify_files(files | {listed["file"]: b"other"}).confirmed
