import io
from dataclasses import replace
from decimal import Decimal

import docx
import pytest

from apps.formats.annex_a import CALIBRATION_SYSTEM_FIELDS, read_annex_a
from apps.formats.annex_b import read_annex_b
from apps.formats.artefact_results import ArtefactContext, read_results
from apps.formats.budgets import read_budgets
from apps.formats.tables import read_tables
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.budget import recompute, why_incomplete
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.reports.contents.protocol import build_protocol
from apps.reports.render.word import render_word
from tests.reports.documents import PROTOCOL, THREE, artefacts, case, words_of


class Form:
    """The protocol in Word, filled in as a participant would."""

    def __init__(self, snapshot):
        self.document = docx.Document(io.BytesIO(render_word(build_protocol(snapshot, PROTOCOL))))

    def fill(self, heading, row, *texts, first=0, which=0):
        tables = [t for t in self.document.tables if heading in (c.text for c in t.rows[0].cells)]
        for cell, words in zip(tables[which].rows[row].cells[first:], texts, strict=False):
            cell.text = words

    def saved(self):
        content = io.BytesIO()
        self.document.save(content)
        return content.getvalue()


@pytest.mark.parametrize("ending", ["pdf", "docx"])
def test_the_protocol_states_the_set_up(ending):
    edition = replace(PROTOCOL, prose={"transport": "Each pays its own way."})
    words = words_of(build_protocol(case("simulated-tmgo")[0], edition), ending)
    for expected in (
        *("Technical protocol, version 1", "Annex A due 2016-09-01", "Laboratory 14 AG-14"),
        *("= 1.3 m", "2016-10-03 AG-1 AG-2 AG-3", "Each pays its own way."),
        *("Unweighted constraint.", "Annex A: Description", "Annex B: Measurement results"),
        *("Annex C: Uncertainty", "Annex D: The station", "AG 4.6 1.3 −322.3 1.7 2.2"),
        "TIDALPARAM= 0.721500 0.906315 1.16052 1.1570 Q1",
    ):
        assert expected in words


def test_the_protocol_does_not_depend_on_results():
    for name, field in (("coomet-m-g-s1", "observations"), ("ccauv-v-k5", "results")):
        snapshot = case(name)[0]
        blind = replace(snapshot, budgets=(), **{field: ()})
        assert build_protocol(snapshot, PROTOCOL) == build_protocol(blind, PROTOCOL)


@pytest.mark.parametrize("ending", ["pdf", "docx"])
def test_a_comparison_that_has_only_a_title_has_a_protocol(ending):
    bare = {"identifier": "NEW", "title": "New", "pilot": "A", "method": ""}
    for snapshot in (
        NetworkSnapshot(**bare, reference_height_m=Decimal(1)),
        ArtefactSnapshot(**bare),
    ):
        assert "No institute has joined yet." in words_of(
            build_protocol(snapshot, PROTOCOL), ending
        )


def test_a_networks_filled_forms_read_back():
    form = Form(case("simulated-tmgo")[0])
    for row, answer in enumerate(("Maker", "FG5X", "221"), 1):
        form.fill("Item", row, answer, first=1)
    occupation = ("2016-10-03", "18:00 - 06:00", "AG-1", "Operator 1", "AG")
    form.fill(
        "Gravimeter", 1, *occupation, "12, 100", "979622761.2", "127.0", "-310", "1.3", "2.4", "57"
    )
    form.fill("Gravimeter", 1, *occupation, "-1.2", "0.2", "1.4", "0.5", which=1)
    form.fill("Sensitivity coefficient", 1, "Laser", "µGal", "3", "", "normal", "1")
    form.fill("Sensitivity coefficient", 1, "µGal", "3", "", "normal", "1", first=1, which=1)
    form.fill("Sensitivity coefficient", 2, "Tides", "µGal", "4", "", "normal", "1", which=1)
    tables = read_tables(form.saved(), "protocol.docx")

    (answers,) = read_annex_a(tables).checked()
    assert {k: v for k, v in answers.items() if v} == {
        "manufacturer": "Maker",
        "model": "FG5X",
        "serial_number": "221",
    }
    reading = read_annex_b(tables)
    (observation,) = reading.checked()
    assert reading.warnings == []
    assert (observation.g, observation.height_m) == (Decimal("979622761.2"), Decimal("1.270"))
    assert [one.value for one in observation.corrections] == [Decimal("-1.2"), Decimal("1.4")]
    budgets = read_budgets(form.saved(), "protocol.docx")
    assert [(one.role, one.unit, recompute(one).u) for one in budgets] == [
        ("instrument", "µGal", 3),
        ("site", "µGal", 5),
    ]
    assert why_incomplete("network", budgets) == ""


def test_an_artefact_comparisons_filled_forms_read_back():
    snapshot = artefacts(THREE, points=range(10, 31))
    form = Form(snapshot)
    form.fill("Item", 1, "A bridge", first=1)
    form.fill("Item", 2, "Substitution", first=1)
    form.fill("series", 2, "1.005", "0.020", "2", first=2)
    form.fill("Distribution", 1, "Noise", "normal", "A", "0.01", "0.02")
    tables = read_tables(form.saved(), "protocol.docx")

    (answers,) = read_annex_a(tables, CALIBRATION_SYSTEM_FIELDS).checked()
    assert {k: v for k, v in answers.items() if v} == {
        "system": "A bridge",
        "method": "Substitution",
    }
    context = ArtefactContext(series=snapshot.series, points=snapshot.points)
    (result,) = read_results(tables, "A", context).checked()
    assert (result.point, result.value, result.U) == (11, Decimal("1.005"), Decimal("0.020"))
    budgets = read_budgets(form.saved(), "protocol.docx")
    assert [(one.band.low, one.band.high, recompute(one).u) for one in budgets] == [
        (10, 20, 0.01),
        (20, 30, 0.02),
    ]
    assert (
        why_incomplete(
            "artefact", budgets, results=snapshot.results, series=snapshot.series, point_unit="Hz"
        )
        == ""
    )
