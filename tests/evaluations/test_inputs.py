from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.comparisons import audit, sealing, transitions
from apps.comparisons.designs import artefact
from apps.comparisons.models import Series
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden
from apps.evaluations import inputs
from apps.evaluations.models import Input
from tests.evaluations.pages import figure, rows, soup
from tests.evaluations.steps import evaluated
from tests.submissions.steps import submit_all

VARIATION = b"time_utc,residual_uGal\n2026-03-10 20:00,1.0\n2026-03-11 20:00,-1.0\n"
MONITORING = "series,point,date,value\n" + "".join(
    f"phase,10,2026-0{month}-01,{value}\n"
    for month, value in enumerate(["179.10", "179.21", "179.29", "179.40"], 1)
)


def post(cast, name, /, **data):
    return soup(cast.post("pilot", f"evaluations:{name}", data=data, follow=True))


def value(cast, field):
    return inputs.value_of(cast.viewer("pilot"), field)


def test_the_variation_shows_occupations_only_to_a_sighted_pilot(cast):
    submit_all(cast, seal=False)
    bad = SimpleUploadedFile("sg.csv", VARIATION + b"2026-03-12 20:00,high\n")
    assert "row 4" in post(cast, "upload_variation", file=bad, u="0").text
    assert not Input.objects.exists()
    page = post(cast, "upload_variation", file=SimpleUploadedFile("sg.csv", VARIATION), u="0")
    assert "AG-A" not in str(page)
    assert (
        cast.get("pilot", "evaluations:input_file", Input.objects.get().pk).getvalue() == VARIATION
    )

    sealing.seal(cast.viewer("pilot"))
    assert "cannot be negative" in post(cast, "variation_uncertainty", u="-1").text
    page = post(cast, "variation_uncertainty", u="0,50")
    assert repr(value(cast, "gravity_variation").u) == "Decimal('0.50')"
    covered, uncovered = figure(page, "variation")["data"][2:]
    assert "AG-A on site A, 2026-03-11 18:00 UTC: correction 1.00 µGal" in covered["hovertext"]
    assert len(uncovered["x"]) == 3 * len(page.select(".note.error li")) == 9
    post(cast, "remove_variation")
    assert value(cast, "gravity_variation") is None
    assert list(audit.verify(cast.comparison)) == []


def test_monitoring_adds_up_and_is_tested_for_drift(artefact_cast):
    cast = artefact_cast
    assert (
        "row 2" in post(cast, "upload_monitoring", pasted=MONITORING.replace(",10,", ",11,")).text
    )
    post(cast, "upload_monitoring", pasted=MONITORING)
    post(cast, "upload_monitoring", pasted=MONITORING + "phase,100,2026-01-01,179\n")
    assert len(value(cast, "monitoring")) == 5
    page = soup(cast.get("pilot", "evaluations:monitoring", data={"series": "phase"}))
    table = rows(page, "Stability")
    assert (table["10"][:3], table["10"][-1]) == (["4", "179.25", "0.13"], "Drifts")
    assert table["100"][-1] == "Too few results"
    *_, line, monitored = figure(page, "timeline")["data"]
    assert monitored["y"] == pytest.approx([179.10, 179.21, 179.29, 179.40])
    assert (line["y"][0], line["y"][-1]) == pytest.approx((179.1, 179.4), abs=0.01)
    once = soup(cast.get("pilot", "evaluations:monitoring", data={"series": "phase", "point": 100}))
    assert figure(once, "timeline")["layout"]["xaxis"]["range"] == ["2025-12-25", "2026-01-08"]
    post(cast, "stability_term", added="yes")
    assert value(cast, "stability_term") is True
    post(cast, "upload_monitoring", pasted=MONITORING, replace="on")
    assert cast.get("pilot", "evaluations:monitoring_table").text == MONITORING

    artefact.save_series(cast.viewer("pilot"), Series.objects.get(key="phase"), key="angle")
    missing = transitions.preview(cast.viewer("pilot"), Stage.EVALUATION).missing
    assert any("no series “phase”" in each.text for each in missing)


def test_options_are_saved_together_or_not_at_all(artefact_cast):
    assert "from 1000" in post(artefact_cast, "options", max_ties=1, bootstrap_replicates=5).text
    assert not Input.objects.exists()
    post(artefact_cast, "options", max_ties=1, bootstrap_replicates=10000)
    assert [each.field for each in Input.objects.all()] == ["max_ties"]
    with pytest.raises(Hidden):
        inputs.set_variation_uncertainty(artefact_cast.viewer("pilot"), Decimal(1))


def test_a_network_link_is_typed_uploaded_or_agreed(cast):
    submit_all(cast)
    post(cast, "linking_instrument", instrument="AG-A", earlier_comparison="K0", d="1,0", U="4")
    table = "instrument,earlier_comparison,d_uGal,U_uGal\nAG-P,K0,2,4\nAG-B,K0,4,4\n"
    assert (
        "row 3" in post(cast, "upload_linking_instruments", pasted=table.replace("AG-B", "X")).text
    )
    long_name = table.replace("K0", "K" * 101)
    assert "at most 100" in post(cast, "upload_linking_instruments", pasted=long_name).text
    assert [each.d for each in value(cast, "link").instruments] == [1]
    post(cast, "upload_linking_instruments", pasted=table)
    assert "needs both" in post(cast, "converter", agreed_d="1", minimum_instruments=2).text
    post(cast, "converter", agreed_d="1", agreed_u="0.5", minimum_instruments=1)
    post(cast, "remove_linking_instrument", instrument="AG-P")
    link = value(cast, "link")
    assert ([each.instrument for each in link.instruments], link.agreed_d) == (["AG-B"], 1)
    post(cast, "remove_link")
    assert value(cast, "link") is None


def test_an_artefact_link_gives_an_offset_at_the_point(artefact_cast):
    table = "participant,series,point,d,U\nAlpha,phase,10,0.5,0.2\n"
    post(artefact_cast, "upload_equivalences", earlier_comparison="K0", pasted=table)
    assert artefact_cast.get("pilot", "evaluations:link_table").text == table
    [run] = evaluated(artefact_cast)
    page = soup(artefact_cast.get("pilot", "evaluations:point", run.pk, data={"series": "phase"}))
    assert rows(page, "Degrees of equivalence")["Beta"][0] == "0.30"


def test_monitoring_sent_again_with_its_u_is_not_counted_twice(artefact_cast):
    for table in ("value\nphase,10,2026-01-01,179.1", "value,u\nphase,10,2026-01-01,179.1,0.02"):
        post(artefact_cast, "upload_monitoring", pasted=f"series,point,date,{table}")
    assert [str(each.u) for each in value(artefact_cast, "monitoring")] == ["0.02"]
