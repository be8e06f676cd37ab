from decimal import Decimal

import pytest

from apps.comparisons import audit
from apps.comparisons.models import Participant
from apps.comparisons.stages import Stage
from apps.evaluations import decisions, inputs
from apps.evaluations.runs import start_evaluation
from apps.evaluations.staleness import changed_inputs
from apps.jobs import queue
from apps.metrology.network.snapshot import Link, LinkingInstrument
from tests.evaluations.pages import rows, soup
from tests.evaluations.steps import evaluate, evaluated
from tests.evaluations.test_inputs import post
from tests.submissions.steps import submit_all

SAC = {"participant": "AG-A", "name": "Self-attraction", "value": "-1,4", "u": "0.3", "reason": "R"}


def test_a_correction_is_a_decision_and_shows_in_the_trail(cast):
    [before] = evaluated(cast)
    pilot, client = cast.viewer("pilot"), cast.client("pilot")
    assert "u is -1" in post(cast, "correct", **SAC | {"u": "-1"}).text
    post(cast, "correct", **SAC | {"value": "9"})
    post(cast, "correct", **SAC | {"name": "self attraction correction"})
    assert "applies to the same results" in post(cast, "correct", **SAC, site="B").text
    page = post(cast, "correct", **SAC | {"name": "Diffraction", "value": "2"}, site="B")
    assert rows(page, "Decisions")["3"][0] == (
        "Diffraction: +2 µGal with u = 0.3 µGal is added to AG-A on site B"
    )
    assert [each.value for each in decisions.in_force(pilot)["corrections"]] == [Decimal("-1.4"), 2]
    assert changed_inputs(pilot, [before])[before.pk] == ["corrections"]

    [run] = evaluate(cast)
    pairs = zip(run.result.observations, before.result.observations, strict=True)
    moved = {(now.instrument, now.site): now.g - then.g for now, then in pairs if now.g != then.g}
    expected = {("AG-A", "A"): -1.4, ("AG-A", "B"): 0.6, ("AG-A", "C"): -1.4}
    assert moved == pytest.approx(expected, abs=1e-6)
    results = soup(client.get(run.get_absolute_url()))
    assert "is added to AG-A on site B" in results.select_one("details[open]").text
    who = rows(soup(client.get(run.get_absolute_url() + "corrections/")), "Who applied which")
    assert who["AG-A"][:2] == ["pilot", "pilot (B)"]
    observations = soup(
        client.get(run.get_absolute_url() + "observations/", {"instrument": "AG-A"})
    )
    assert "0.60" in observations.select("tbody tr")[1].text
    trail = soup(client.get(observations.find_all("a", string="Trail")[1]["href"]))
    assert "Diffraction, applied by the pilot: R" in rows(trail, "Trail")
    assert list(audit.verify(cast.comparison)) == []


def test_other_institutes_carry_the_link_only_with_a_reason_that_tops_the_run(cast):
    Participant.objects.filter(name__in=["Alpha", "Beta"]).update(nmi_or_di=False)
    submit_all(cast)
    cast.jump_to(Stage.EVALUATION)
    earlier = {"earlier_comparison": "K0", "d": Decimal(1), "U": Decimal(4)}
    linking = tuple(LinkingInstrument(instrument=name, **earlier) for name in ("AG-A", "AG-B"))
    inputs.set_link(cast.viewer("pilot"), Link(instruments=linking))
    page = soup(cast.get("pilot", "evaluations:link"))
    assert "AG-A, AG-B are not of NMIs or DIs" in page.select_one(".note.error").text
    job = queue.run_now(start_evaluation(cast.viewer("pilot")))
    assert job.state == "failed"
    assert "would rest on AG-A, AG-B" in str(job.causes)

    assert not post(cast, "link_reason", non_nmi_reason="Agreed.").select(".note.error")
    [run] = evaluate(cast)
    top = soup(cast.client("pilot").get(run.get_absolute_url())).select_one("#run-warnings")
    assert "not of NMIs or DIs. The pilot's reason: Agreed." in top.text
