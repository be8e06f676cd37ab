from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from apps.metrology.artefact import snapshot as artefact
from apps.metrology.errors import InputError
from apps.metrology.evaluation import DESIGNS, evaluate
from apps.metrology.network import snapshot as network
from apps.metrology.snapshot import SubmittedBudgets
from apps.reports.contents.edition import AddedFigure, Author
from apps.reports.contents.prose import prose_sections
from apps.reports.contents.report import build_report
from apps.reports.document.report import list_anchors
from apps.reports.render.pdf import render_pdf
from apps.reports.render.word import render_word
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


def sections(report):
    return [section.anchor for section in report.sections]


def every_method(snapshot):
    return [
        evaluate(snapshot, method.key) for method in DESIGNS[snapshot.design].methods_for(snapshot)
    ]


def test_the_sections_of_a_full_report():
    assert sections(report_of(case("simulated-onsala")[0])) == [
        *("abstract", "introduction", "participants", "measurand", "timetable", "submitted"),
        *("corrections", "method", "reference-values", "equivalence", "link", "conclusions"),
        *("references", "equipment", "alternatives"),
    ]


def test_draft_a_compares_the_methods_and_draft_b_shows_the_chosen_one():
    snapshot = case("simulated-tmgo")[0]
    results = every_method(snapshot)
    draft = lines_of(build_report(snapshot, results, DRAFT_A), "html")
    assert "AG-4 11.5 4.1 12.2 4.3 12.2 4.3" in table_lines(draft, "Degrees of equivalence under")
    later = build_report(snapshot, results, replace(FINAL, stage="draft-b", method="unweighted"))
    words = words_of(later)
    assert "AG-4 Laboratory 4 11.5 4.1" in words
    assert "Weighted constraint" not in words.split("Annex B: Other solutions")[-2]
    assert "Confidential" not in words
    assert "ρ = 0.75" in words


def test_previews_and_drafts_for_approval_say_so():
    edition = replace(FINAL, stage="draft-b", version=2, for_approval=True, preview=True)
    report = report_of(artefacts(THREE), edition)
    assert report.edition == "Draft B for approval, version 2"
    assert report.markings == ("Preview, not released", "Confidential to the participants")


def test_the_chosen_method_must_have_been_run():
    snapshot, result = case("simulated-tmgo")
    with pytest.raises(InputError, match="no evaluation by the method “correlated”"):
        build_report(snapshot, [result], replace(FINAL, method="correlated"))


def test_the_edition_is_printed():
    edition = replace(
        FINAL,
        prose={"introduction": "Our *own* words.", "conclusions": ""},
        authors=(Author("Author 1", "A"), Author("Author 2", "B"), Author("Author 3", "A")),
        references=("A protocol, 2025.",),
        changes=("B corrected a slip.",),
        audit_head="ab12" * 16,
        doi="10.0000/test",
    )
    words = words_of(report_of(artefacts(THREE), edition))
    for expected in (
        "Our own words.",
        "Author 1¹, Author 2², Author 3¹",
        "² B",
        "A protocol, 2025.",
    ):
        assert expected in words
    assert all(fact in words for fact in ("B corrected a slip.", "ab12" * 16, "10.0000/test"))
    assert "Mutual Recognition" not in words
    assert "may cite" not in words


def test_a_figure_needs_a_section():
    figure = AddedFigure(key="1", section="method", caption="Piers", content=b"")
    with pytest.raises(InputError, match=r"“Piers” belongs to “method”.*abstract"):
        report_of(artefacts(THREE), replace(FINAL, figures=(figure,)))


def test_default_prose_does_not_depend_on_results():
    for name, field in (("simulated-tmgo", "observations"), ("ccauv-v-k5", "results")):
        snapshot = case(name)[0]
        assert prose_sections(snapshot) == prose_sections(replace(snapshot, **{field: ()}))
        assert snapshot.identifier in prose_sections(snapshot)[0].default


def test_anchors_survive_a_new_version():
    snapshot = case("simulated-tmgo")[0]
    before = {one.id: one for one in list_anchors(report_of(snapshot))}
    edition = replace(FINAL, changes=("More prose.",), prose={"discussion": "Words."})
    after = {one.id for one in list_anchors(report_of(snapshot, edition))}
    assert after - set(before) == {"changes", "discussion"}
    assert set(before) <= after
    assert before["doe_AG-4"].title == "Degree of equivalence of AG-4"
    assert before["table_submitted"].title == "Table 4. The results as submitted."


def test_a_bilateral_comparison_gets_a_short_report_about_its_pair():
    report = report_of(case("coomet-m-g-s1")[0])
    assert report.layout == "short"
    assert (
        "GBT − IMGC-02 is (−22 ± 23) µGal with k = 2 (to one more digit, −21.5 ± 23.2), so"
        in words_of(report)
    )
    assert "Combined standard uncertainty 4.93 × 10⁻⁸" in lines_of(report, "html")

    report = report_of(artefacts({"A": ("1.0", "0.3"), "B": ("1.6", "0.4")}))
    assert report.layout == "short"
    assert "10 −0.60 0.50 −1.20" in table_lines(
        lines_of(report, "html"), "ratio: the difference A − B"
    )


def test_a_networks_decisions_notes_and_corrections_are_printed():
    snapshot = case("simulated-tmgo")[0]
    applied = (
        network.AppliedCorrection(name="self-attraction", value=Decimal("-1.2"), u=Decimal("0.2")),
    )
    snapshot = replace(
        snapshot,
        notes=("The pilot changed its sealed results.",),
        observations=(
            replace(snapshot.observations[0], corrections=applied),
            *snapshot.observations[1:],
        ),
        instruments=(
            replace(snapshot.instruments[0], annex_a={"laser": "Iodine"}),
            *snapshot.instruments[1:],
        ),
        exclusions=(
            network.Exclusion(instrument="AG-4", reason="A blunder"),
            network.Exclusion(instrument="AG-1", site="AH", reason="An earthquake."),
        ),
        floors=(network.UncertaintyFloor(u=Decimal("2.5"), reason="Agreed."),),
    )
    words = words_of(report_of(snapshot))
    for expected in (
        "The pilot changed its sealed results.",
        "AG-1 AG 2016-10-03 −1.2 0.2",
        "AG-1 Laboratory 1 FG5X 1.27 Iodine",
        "AG-4 is outside the reference. Reason: A blunder.",
        "The result of AG-1 on AH is not in the adjustment. Reason: An earthquake.",
        "every instrument is taken to be at least 2.5 µGal. Reason: Agreed.",
        "does not require a complete uncertainty budget",
        "All results in this report are simulated.",
    ):
        assert expected in words


def test_whoever_is_left_out_is_named_and_their_values_are_not_shown():
    accepted = tuple(SubmittedBudgets(owner=name, accepted_as_document="Signed.") for name in THREE)
    snapshot = artefacts(THREE | {"D": ("7.7777", "0.2")}, require_budget=True, budgets=accepted)
    words = words_of(report_of(snapshot))
    assert "The results of D were left out. No uncertainty budget" in words
    assert "accepted the budget of A as a document: Signed." in words
    assert "7.7777" not in words


def test_everything_that_an_artefact_comparison_can_have():
    point = {"series": "ratio", "point": Decimal(10)}
    earlier = artefact.EarlierEquivalence(
        participant="A", d=Decimal("0.1"), U=Decimal("0.2"), **point
    )
    snapshot = artefacts(
        THREE | {"D": ("1.3", "0.2"), "Guest": ("1.2", "0.4")},
        guests=("Guest",),
        points=(10, 20),
        method="mandel-paule",
        bootstrap_replicates=1000,
        exclusions=(artefact.Exclusion(participant="C", reason="A loose cable.", **point),),
        monitoring=tuple(
            artefact.MonitoringResult(
                measured_on=date(2025, month, 1), value=Decimal(value), **point
            )
            for month, value in ((1, "1.00"), (4, "1.02"), (7, "1.01"))
        ),
        link=artefact.Link(earlier_comparison="TEST-K0", equivalences=(earlier,)),
    )
    report = build_report(snapshot, every_method(snapshot), DRAFT_A)
    lines = lines_of(report, "html")
    assert "C is outside the reference in ratio at 10 Hz. Reason: A loose cable." in lines
    assert any(
        r.startswith("10 3 1.010 0.010 ") for r in table_lines(lines, "ratio: the pilot's mon")
    )
    assert "Reference A B C D" in table_lines(lines, "ratio: degrees of equivalence,")
    assert "Reference Guest" in table_lines(lines, r"ratio: degrees of equivalence \(pilot study\)")
    assert any(
        r.startswith("10 0.10 0.20 ")
        for r in table_lines(lines, "ratio: degrees of equivalence to TEST-K0")
    )
    assert table_lines(lines, "ratio: 95 % uncertainties .* by parametric bootstrap")
    identifiers = [one.id for one in list_anchors(report)]
    assert len(identifiers) == len(set(identifiers))
    assert render_pdf(report).startswith(b"%PDF")
    assert render_word(report).startswith(b"PK")


def test_a_point_with_no_reference_value_says_why():
    snapshot = artefacts({"A": ("1", "0.1"), "B": ("2", "0.1"), "C": ("3", "0.1")}, method="lcs")
    report = report_of(snapshot)
    assert evaluate(snapshot).points[0].problem in " ".join(
        table_lines(lines_of(report, "html"), "ratio: the ref")
    )
    assert render_pdf(report).startswith(b"%PDF")


def test_the_only_member_of_a_reference_deviates_by_exactly_nothing():
    report = report_of(artefacts(THREE, guests=("B", "C")))
    assert "10 1.00 0.20 0 0" in table_lines(
        lines_of(report, "html"), "ratio: degrees of equivalence,"
    )
    snapshot = replace(
        case("coomet-m-g-s1")[0], exclusions=(network.Exclusion(instrument="GBT", reason="Test."),)
    )
    assert "IMGC-02 INRIM 0 0 – 100.0" in lines_of(report_of(snapshot), "html")
