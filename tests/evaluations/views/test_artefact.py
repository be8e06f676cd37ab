import csv
import math
from datetime import date
from decimal import Decimal
from urllib.parse import urljoin

import pytest

from apps.comparisons import setup
from apps.comparisons.designs.artefact import save_series
from apps.comparisons.models import Series
from apps.comparisons.stages import Stage
from apps.evaluations import decisions, inputs
from apps.examples import CASES
from apps.formats.folder import open_folder
from apps.metrology.artefact.snapshot import MonitoringResult, UncertaintyFloor
from tests.evaluations.cases import Case
from tests.evaluations.pages import after_job, figure, link, number, rows, soup
from tests.evaluations.steps import evaluate, evaluated
from tests.submissions.steps import submit

CCAUV = CASES / "ccauv-v-k5"
PHASE = {"series": "phase", "point": "100"}


def published(name, series):
    table = csv.DictReader((CCAUV / "published" / f"{name}.csv").open())
    return [row for row in table if row["series"] == series]


def agrees(shown, printed):
    """Both are rounded, and not always to the same place."""
    slack = sum(0.5 * 10 ** -len(text.partition(".")[2]) for text in (shown, printed))
    return abs(number(shown) - float(printed)) <= slack


def test_the_pages_of_ccauv_show_the_published_figures(db):
    case = Case(open_folder(CCAUV))
    [run] = evaluate(case)
    client, series = case.client("pilot"), "BB-magnitude"
    page = soup(client.get(run.get_absolute_url(), {"series": series}))
    values = rows(page, "Reference values")
    assert len(values) == 62
    for row in published("reference_values", series):
        value, _, U = values[row["point"]][:3]
        assert agrees(value, row["value"])
        assert agrees(U, row["U"])

    last_cell = figure(page, "map")["data"][0]["customdata"][0][-1]
    point = soup(client.get(urljoin(run.get_absolute_url(), last_cell)))
    shown = rows(point, "Degrees of equivalence")
    printed = [r for r in published("degrees_of_equivalence", series) if r["point"] == "20000"]
    assert len(shown) == len(printed) == 13
    for row in printed:
        d, U = shown[row["participant"] + "*" * (row["in_reference"] == "no")][:2]
        assert agrees(d, row["d"])
        assert agrees(U, row["U"])

    tied = {"series": "SE-magnitude", "point": "12500"}
    ties = rows(soup(client.get(case.url("evaluations:point", run.pk), tied)), "Ties")
    assert (ties["Chosen"][0], len(ties)) == ("CENAM, VNIIM", 6)
    table = client.get(case.url("evaluations:run_table", run.pk)).text.splitlines()
    assert len(table) == 1 + run.equivalences


def test_a_point_has_its_pairs_trail_bootstrap_and_trials(artefact_cast):
    cast, pilot = artefact_cast, artefact_cast.viewer("pilot")
    monitored = [
        MonitoringResult(
            series="phase",
            point=Decimal(100),
            measured_on=date(2026, month, 1),
            value=Decimal(value),
        )
        for month, value in ((1, "179.1"), (2, "179.5"), (3, "179.9"))
    ]
    inputs.set_monitoring(pilot, monitored)
    inputs.set_stability_term(pilot, True)
    evaluated(cast)
    floor = UncertaintyFloor(series="phase", participant="Beta", u=Decimal("0.3"), reason="Low.")
    decisions.set_floor(pilot, floor)
    [run] = evaluate(cast, "mandel-paule")
    assert len(run.result.stability) == 1
    client = cast.client("pilot")

    def page(name):
        return soup(client.get(cast.url(f"evaluations:{name}", run.pk), PHASE))

    assert "by parametric bootstrap" in page("point").text
    trail = rows(page("point_trail"), "Trail")["Beta"]
    assert trail[:6] == ["179.400000", "0.4", "2", "0.20", "0.30", "0.50"]
    d, U = rows(page("point_pairs"), "Pairwise degrees of equivalence")["Pilot Lab − Beta"][:2]
    assert (number(d), number(U)) == (0.1, round(2 * math.sqrt(0.2 + 0.25), 1))
    assert rows(page("leave_one_out"), "Leaving each laboratory out")["Beta"][0] == "179.55"
    assert len(rows(page("laboratory"), "Degrees of equivalence")) == 3


def test_a_decision_at_a_point_shows_its_effect_there(artefact_cast):
    cast = artefact_cast
    [run] = evaluated(cast)
    client = cast.client("pilot")
    point = soup(client.get(cast.url("evaluations:point", run.pk), PHASE))
    address = link(point, "Take out: Alpha")
    typed = {
        s["name"]: s.select_one("[selected]")["value"] for s in soup(client.get(address))("select")
    }
    effect = after_job(client, client.post(address, {**typed, "reason": "Cable.", "evaluate": ""}))
    assert "Degrees of equivalence: phase at 100 Hz" in effect.text
    shifts = [cells[-1] for cells in rows(effect, "Reference values side by side").values()]
    assert shifts == ["same", "−0.05", "same"]


def test_a_withdrawn_artefact_is_missing_from_the_second_of_two_runs(artefact_cast):
    cast = artefact_cast
    phase = Series.objects.get(key="phase")
    save_series(cast.viewer("pilot"), phase, artefact="Accelerometer 2")
    evaluated(cast)
    client = cast.client("pilot")
    typed = {"artefact": "Accelerometer 1", "reason": "It drifted.", "evaluate": ""}
    effect = after_job(client, client.post(cast.url("evaluations:withdraw"), typed))
    assert "Withdrawal of Accelerometer 1: added" in effect.text
    assert rows(effect, "Reference values side by side")["10"][2:] == ["–", "–", "–"]


def test_runs_with_other_results_name_the_rows_that_differ(artefact_cast):
    cast = artefact_cast
    [first] = evaluated(cast)
    cast.set(stage=Stage.MEASUREMENT)
    submit(cast, "alpha", 2)
    cast.set(stage=Stage.EVALUATION)
    line = "Results of Alpha, phase at 10 Hz: value 179.600000 → 179.700000."
    assert line in cast.get("pilot", "evaluations:changes", first.pk).text
    [second] = evaluate(cast)
    choice = {"first": first.pk, "second": second.pk}
    assert line in cast.get("pilot", "evaluations:compare", data=choice).text


@pytest.mark.parametrize(("solution", "value"), [("", "179.45"), ("pilot-study", "179.50")])
def test_the_pilot_study_takes_every_institute_in(artefact_cast, solution, value):
    cast = artefact_cast
    setup.save_participant(cast.viewer("pilot"), cast.institute("alpha"), nmi_or_di=False)
    [run] = evaluated(cast)
    page = cast.get("pilot", "evaluations:point", run.pk, data={**PHASE, "solution": solution})
    assert soup(page).select_one(".figures dd").text == f"{value} °"


def test_a_point_with_no_reference_value_says_so_on_every_page(artefact_cast):
    cast = artefact_cast
    cast.jump_to(Stage.MEASUREMENT)
    submit(cast, "alpha", 20)
    submit(cast, "beta")
    cast.jump_to(Stage.EVALUATION)
    run, _ = evaluate(cast, "lcs", "mean")
    client = cast.client("pilot")
    for name in ("run", "point", "point_pairs", "leave_one_out", "point_trail"):
        assert "no reference value" in client.get(cast.url(f"evaluations:{name}", run.pk)).text
    methods = soup(client.get(cast.url("evaluations:methods", run.pk), PHASE))
    assert rows(methods, "Reference values side by side")["100"][:3] == ["–", "–", "180.45"]
