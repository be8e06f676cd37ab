import csv
from html import escape

import pytest

from apps.comparisons.stages import Stage
from apps.evaluations.decisions import exclude
from apps.examples import CASES
from apps.formats.folder import open_folder
from apps.metrology.errors import InputError
from apps.metrology.network.snapshot import Exclusion
from tests.evaluations.cases import Case
from tests.evaluations.pages import after_job, figure, link, number, rows, soup
from tests.evaluations.steps import evaluate
from tests.submissions.steps import register, submit


def expected(case, name):
    return list(csv.DictReader((CASES / case / "expected" / f"{name}.csv").open()))


def shows(text, value):
    """Whether the text is the value to its last digit. expected/ has four decimals."""
    return abs(number(text) - float(value)) <= 0.5 * 10 ** -len(text.partition(".")[2]) + 1e-4


@pytest.mark.parametrize("name", ["simulated-tmgo", "simulated-onsala"])
def test_one_click_shows_the_expected_figures_of_every_method(db, name):
    case = Case(open_folder(CASES / name))
    client = case.client("pilot")
    page = after_job(client, client.post(case.url("evaluations:start"), {"all": ""}))
    values = rows(page, "Reference values")
    equivalences = rows(page, "Degrees of equivalence side by side")
    for place, method in enumerate(["unweighted", "weighted", "correlated"]):
        for row in expected(name, f"{method}-reference_values"):
            value, u = values[row["site"]][2 * place :][:2]
            assert shows(value, row["value"])
            assert shows(u, row["u"])
        for row in expected(name, f"{method}-degrees_of_equivalence"):
            d, U = equivalences[row["participant"]][2 * place :][:2]
            assert shows(d.lstrip("!* "), row["d"])
            assert shows(U, row["U"])
            assert ("*" in d) == (row["in_reference"] == "no")
            assert ("!" in d) == (abs(float(row["d"])) > float(row["U"]))


def test_the_bilateral_shows_its_published_difference_and_trail(db):
    case = Case(open_folder(CASES / "coomet-m-g-s1"))
    [run] = evaluate(case)
    client = case.client("pilot")
    assert "−21.5 ± 23.2" in client.get(run.get_absolute_url()).text
    observations = soup(client.get(case.url("evaluations:observations", run.pk)))
    *_, last = rows(soup(client.get(link(observations, "Trail: GBT"))), "Trail").values()
    assert (round(number(last[2]), 1), round(number(last[3]), 1)) == (980533642.1, 10.7)
    pairs = soup(client.get(case.url("evaluations:pairs", run.pk), {"participant": "IMGC-02"}))
    assert rows(pairs, "Pairwise degrees of equivalence")["IMGC-02 − GBT"][0] == "22"
    assert "None can be left out" not in case.get("pilot", "evaluations:diagnostics", run.pk).text


def test_from_the_blunder_to_a_notice_a_decision_and_its_effect(db):
    case = Case(open_folder(CASES / "simulated-tmgo"))
    [run] = evaluate(case)
    client = case.client("pilot")
    suspects = soup(client.get(case.url("evaluations:suspects", run.pk)))
    blunder = next(row for row in suspects.select(".rows li") if "of AG-4" in row.text)
    assert "AG-4" in soup(client.get(blunder.a["href"])).text

    diagnostics = soup(client.get(case.url("evaluations:diagnostics", run.pk)))
    foreseen = rows(diagnostics, "Leaving each instrument out")["AG-4"]
    address = link(soup(client.get(run.get_absolute_url())), "Take out: AG-4")
    assert soup(client.get(address)).select_one("option[selected]").text == "AG-4"
    typed = {"participant": "AG-4", "reason": "A <b>blunder</b>.", "evaluate": ""}
    effect = after_job(client, client.post(address, typed))
    assert "Exclusion of AG-4 from the reference: added" in effect.text
    assert "A <b>blunder</b>." in effect.text
    assert rows(effect, "Reference values")["AG"][-1] == foreseen[1]
    after = rows(effect, "Degrees of equivalence side by side")
    assert [name for name, cells in after.items() if "!" in cells[2]] == ["AG-4"]
    assert "cannot be released" in client.get(run.get_absolute_url()).text
    assert "Exclusion of AG-4" in client.get(case.url("evaluations:changes", run.pk)).text


def test_an_observation_is_excluded_from_its_row_and_names_stay_text(cast):
    name = "<b>A</b> & 1"
    cast.jump_to(Stage.MEASUREMENT)
    register(cast, "alpha", name)
    submit(cast, "alpha")
    submit(cast, "beta")
    cast.jump_to(Stage.EVALUATION)
    [run] = evaluate(cast)
    client = cast.client("pilot")
    page = soup(client.get(cast.url("evaluations:observations", run.pk)))
    assert not page.find("b")
    assert figure(page, "by-date")["data"][0]["name"] == escape(name)
    address = link(page, f"Exclude: {name}")
    observation = soup(client.get(address)).select_one("option[selected]")["value"]
    assert "required" in client.post(address, {"observation": observation, "reason": " "}).text
    client.post(address, {"observation": observation, "reason": "Earthquake."})
    with pytest.raises(InputError, match="no observation of AG-B on site Z"):
        exclude(cast.viewer("pilot"), Exclusion(instrument="AG-B", site="Z", reason="Typo."))
    [again] = evaluate(cast)
    assert [each.excluded for each in again.result.observations] == ["Earthquake."] + [""] * 5
    assert "is excluded.</strong> Earthquake." in client.get(again.get_absolute_url()).text
    assert again.snapshot.observations == run.snapshot.observations
