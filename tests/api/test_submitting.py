import json
import re
from pathlib import Path

import pytest

from apps.comparisons.stages import Stage
from tests.api.calling import Caller, causes, upload
from tests.submissions import steps

DOCS = Path(__file__).parents[2] / "docs" / "api.md"
ROW = {
    "site": "A",
    "start": "2026-03-10T18:00:00Z",
    "end": "2026-03-11T06:00:00Z",
    "g": "979622700.50",
    "height_m": "1.27",
    "vgg": "-308.6",
    "u": "2.2",
}


@pytest.fixture
def alpha(cast):
    cast.jump_to(Stage.MEASUREMENT)
    return Caller.of(cast, "alpha")


@pytest.fixture
def instrument(alpha):
    return alpha.register_instrument(name="AG-A", answers=steps.GRAVIMETER)


def test_json_numbers_keep_every_digit(alpha, instrument):
    figures = {"g": "979622700.1234567890120", "height_m": "1.3", "u": "2.200", "dof": "38"}
    row = ROW | figures | {"corrections": [{"name": "diffraction", "value": "1.20", "u": None}]}
    text = json.dumps({"observations": [row], "acknowledged": True})
    numbers = re.sub(r'"(-?[0-9.]+)"', r"\1", text)
    receipt = alpha.client.post(
        alpha.address("submit_results", instrument), numbers, "application/json"
    )
    [stored] = alpha.get_submission(receipt.json())["observations"]
    assert {key: stored[key] for key in row} == row
    again = alpha.submit_results(instrument, observations=[stored])
    assert (again["id"], again["repeated"]) == (receipt.json()["id"], True)


def test_the_rows_in_the_docs_are_understood(alpha, instrument, artefact_cast):
    network, artefact = map(json.loads, re.findall("```json\n(.*?)```", DOCS.read_text(), re.S)[:2])
    assert alpha.preview_results(instrument, **network)["problems"] == []
    beta = Caller.of(artefact_cast, "beta")
    preview = beta.preview_results(beta.list_instruments(own=True)[0], **artefact)
    assert (preview["problems"], preview["results"][0]["value"]) == ([], "179.98")


def test_each_problem_has_its_place(alpha, instrument):
    rows = [ROW, ROW | {"g": "9,8,1"}, ROW | {"end": "2026-03-10T06:00:00Z"}]
    problems = alpha.submit_results(instrument, observations=rows, expect=400)["problems"]
    assert [each["place"] for each in problems] == ["observations[1].g", "observations[2].end"]
    [problem] = alpha.submit_results(
        instrument, observations=[ROW, ROW | {"site": "Z"}], expect=400
    )["problems"]
    assert problem["row"] == 2
    assert "Site" in problem["place"]
    assert "observations" in causes(alpha.submit_results(instrument, results=[], expect=400))
    assert "at least one row" in causes(
        alpha.submit_results(instrument, observations=[], expect=400)
    )
    assert alpha.list_submissions(kind="results") == []


def test_warnings_must_be_acknowledged(alpha, instrument):
    rows = [ROW | {"vgg": "-30.86"}]
    [warning, *_] = alpha.preview_results(instrument, observations=rows)["warnings"]
    refusal = alpha.submit_results(instrument, observations=rows, expect=400)
    assert refusal["code"] == "unacknowledged"
    assert warning["cause"] in causes(refusal)
    receipt = alpha.submit_results(instrument, observations=rows, acknowledged=True)
    assert warning["cause"] in str(alpha.get_submission(receipt)["history"]["warnings"])


def test_an_organiser_gets_the_current_values_and_no_history(cast, alpha, instrument):
    cast.set(organiser_receives_results=True)
    old, new = (
        alpha.submit_results(instrument, observations=[ROW | {"u": u}], acknowledged=True)
        for u in ("2.2", "2.3")
    )
    organiser = Caller.of(cast, "organiser")
    assert [each["id"] for each in organiser.list_submissions(kind="results")] == [new["id"]]
    assert organiser.list_submissions(is_current=False) == []
    organiser.get_submission(old, expect=404)
    seen = organiser.get_submission(new)
    assert (seen["observations"][0]["u"], seen["receipt"], seen["history"]) == ("2.3", None, None)
    assert (
        organiser.list_receipts()[1]["sha256"] == new["sha256"] == alpha.get_receipt(new)["sha256"]
    )
    opened = alpha.list_audit_entries()[0]
    assert (opened["event"], opened["actor"][:9]) == ("opened", "Organiser")
    assert alpha.get_submission(new)["history"]["differences"][0]["before"] == "2.2"


def test_budgets_as_json_are_recomputed_and_come_back(alpha, instrument):
    rows = [{"name": "Laser", "u_contribution": "3.0"}, {"name": "Clock", "u_contribution": "4"}]
    budgets = [{"name": "Own", "unit": "µGal", "rows": rows}]
    preview = alpha.preview_budgets(instrument, budgets=budgets)
    assert (preview["budgets"][0]["u"], preview["budgets"][0]["dof"]) == (5, None)
    receipt = alpha.submit_budgets(instrument, budgets=budgets, acknowledged=True)
    [stored] = alpha.get_submission(receipt)["budgets"]
    assert [row["u_contribution"] for row in stored["rows"]] == ["3.0", "4"]
    assert alpha.check_submitted_budgets(receipt)["budgets"] == preview["budgets"]
    assert b"Laser" in alpha.download_budgets(receipt)
    last, usual, *_ = alpha.list_budget_templates(instrument)
    assert last["budgets"] == [stored]
    assert len(alpha.preview_budgets(instrument, budgets=usual["budgets"])["budgets"]) == 2


def test_the_pilot_accepts_a_budget_that_is_a_document(cast, alpha, instrument):
    cast.set(require_budget=True)
    document = upload("budget.pdf", "%PDF a budget")
    receipt = alpha.submit_budgets(instrument, documents=[document], acknowledged=True)
    pilot = Caller.of(cast, "pilot")
    pilot.seal_results()
    [original] = pilot.get_submission(receipt)["originals"]
    assert pilot.download_original(original) == b"%PDF a budget"
    Caller.of(cast, "beta").download_original(original, expect=404)
    pilot.accept_budget(receipt, reason="Complete")
    assert alpha.list_completeness()[0]["budget_gap"] == ""
    pilot.revoke_budget_acceptance(receipt)
    assert "document" in alpha.list_completeness()[0]["budget_gap"]


def test_an_instrument_registered_by_mistake_is_removed(alpha, instrument):
    alpha.remove_instrument(instrument)
    assert alpha.list_instruments(own=True) == []


def test_annex_a_keeps_the_file_that_its_answers_came_from(alpha, instrument):
    answers = steps.GRAVIMETER | {"laser": "He-Ne"}
    files = [upload("annex.csv", "Laser,He-Ne")]
    receipt = alpha.submit_annex_a(instrument, answers=json.dumps(answers), files=files)
    stored = alpha.get_submission(receipt)
    assert stored["answers"] == answers
    assert [each["file"]["name"] for each in stored["originals"]] == ["annex.csv"]

    files = [upload("annex.csv", "Laser,He-Ne")]
    refusal = alpha.submit_annex_a(instrument, answers="laser", files=files, expect=400)
    assert "The field answers is not JSON" in causes(refusal)


def test_an_instrument_is_described_renamed_and_withdrawn(alpha, instrument):
    titles = {each["key"]: each["title"] for each in alpha.list_annex_a_fields()}
    table = "".join(f'"{titles[key]}",{text}\n' for key, text in steps.GRAVIMETER.items())
    [answers] = alpha.preview_annex_a(file=upload("a.csv", table))["answers"]
    receipt = alpha.submit_annex_a(instrument, answers=answers | {"laser": "He-Ne"})
    assert alpha.get_submission(receipt)["answers"] == steps.GRAVIMETER | {"laser": "He-Ne"}
    assert alpha.rename_instrument(instrument, name="AG-Z")["name"] == "AG-Z"
    assert alpha.download_results_workbook(instrument).startswith(b"PK")
    assert alpha.submit_signed_report(instrument, files=[upload("r.pdf", "x")])["kind"] == "report"
    assert alpha.get_submission(alpha.withdraw_instrument(instrument))["withdrawn"]
    alpha.enter_instrument_again(instrument)
    [state] = alpha.list_completeness()
    assert (state["submitted"], state["withdrawn"]) == (["annex-a", "report"], False)
