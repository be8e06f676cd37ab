"""Points of each kind, drift, loops and correlations, on the set-up pages."""

from datetime import date
from decimal import Decimal

import pytest

from apps.comparisons import audit, setup, transitions
from apps.comparisons.designs import artefact
from apps.comparisons.models import Series
from apps.comparisons.stages import Stage
from apps.metrology.artefact.snapshot import Correlation, Drift, Loops
from tests.evaluations.pages import soup

WEIGHT = {"key": "1 kg", "artefact": "Weight 1", "quantity": "mass", "unit": "mg"}


@pytest.fixture
def cast(artefact_cast):
    return artefact_cast


def post(cast, name, *arguments, **data):
    return cast.post("pilot", f"comparisons:{name}", *arguments, data=data)


def snapshot(cast):
    return setup.setup_snapshot(cast.viewer("pilot"))


def add_twin(cast):
    like = {"quantity": "phase", "unit": "°", "period": Decimal(360)}
    artefact.save_series(cast.viewer("pilot"), key="twin", artefact="Accelerometer 2", **like)


def test_a_weight_needs_no_points(cast):
    opening = {"identifier": "M-K1", "title": "Weights", "kind": "key", "design": "artefact"}
    client = cast.client("pilot")
    address = client.post("/open/", opening | {"pilot_laboratory": "PTB"}).url
    pages = [client.get(address), client.get(f"{address}series/new/")]
    pages.append(client.post(f"{address}series/new/", WEIGHT, follow=True))
    assert "Weight 1" in pages[-1].text
    assert not any("point" in soup(page).main.text.lower() for page in pages)
    missing = transitions.preview(pages[-1].context["viewer"], Stage.REGISTRATION).missing
    assert not any(each.url == address for each in missing)


@pytest.mark.parametrize(
    ("typed", "points"),
    [
        ("Pb, Cd, Hg", ("Pb", "Cd", "Hg")),
        ("steel, 10 mm\nceramic, 10 mm", ("steel, 10 mm", "ceramic, 10 mm")),
        ("1,2-dichloroethane; DC; 12,5", ("1,2-dichloroethane", "DC", Decimal("12.5"))),
        ("steel, 10 mm;", ("steel, 10 mm",)),
    ],
)
def test_names_are_read_as_typed_and_survive_the_form(cast, typed, points):
    for _ in range(2):
        post(cast, "points", point_name="item", points=typed)
        assert snapshot(cast).points == points
        typed = soup(cast.get("pilot", "comparisons:points")).textarea.text


def test_a_number_with_its_unit_is_not_taken_for_a_name(cast):
    page = post(cast, "points", point_name="frequency", point_unit="Hz", points="10 Hz; 20")
    assert "leave out the unit" in page.text


def test_a_series_has_the_shared_points_its_own_or_none(cast):
    assert (
        "points here, or make another choice"
        in post(cast, "new_series", **WEIGHT, reported="own").text
    )
    assert (
        "only if the series has its own list"
        in post(cast, "new_series", **WEIGHT, points="Pb").text
    )
    post(cast, "new_series", **WEIGHT, reported="own", points="Pb; Cd")
    pk = Series.objects.get(key="1 kg").pk
    assert snapshot(cast).points_of("1 kg") == ("Pb", "Cd")
    post(cast, "series", pk, **WEIGHT)
    assert snapshot(cast).points_of("1 kg") == (10, 100, 1000)
    post(cast, "series", pk, **WEIGHT, reported="one")
    assert snapshot(cast).points_of("1 kg") == (None,)
    assert "1 kg has one value" in cast.get("alpha", "comparisons:audit").text


def test_what_was_measured_keeps_its_place_once_results_are_in(cast):
    post(cast, "new_series", **WEIGHT, reported="one")
    cast.set(holds_results=True)
    weight, phase = (Series.objects.get(key=key) for key in ("1 kg", "phase"))
    assert "cannot get several" in post(cast, "series", weight.pk, **WEIGHT).text
    same = {name: getattr(phase, name) for name in WEIGHT}
    assert "must stay: 10, 100, 1000" in post(cast, "series", phase.pk, **same, reported="one").text
    post(cast, "series", phase.pk, **same, reported="own", points="10; 100; 1000; 2000")
    assert len(snapshot(cast).points_of("phase")) == 4


def test_drift_is_corrected_in_the_chosen_series(cast):
    assert "at least one" in post(cast, "drift", model="linear").text
    post(cast, "drift", model="quadratic", epoch="2026-03-01", series=["phase"])
    assert snapshot(cast).drift == Drift(
        model="quadratic", epoch=date(2026, 3, 1), series=("phase",)
    )
    assert "corrected in phase by a parabola" in cast.get("alpha", "comparisons:setup").text
    post(cast, "drift", model="linear", series=["magnitude", "phase"])
    assert snapshot(cast).drift == Drift(model="linear")
    post(cast, "drift", model="")
    assert snapshot(cast).drift is None
    assert list(audit.verify(cast.comparison)) == []


def test_loops_tie_like_series_and_follow_a_rename(cast):
    add_twin(cast)
    for series, r, cause in [
        (["magnitude", "phase"], "0.5", "same unit"),
        (["phase"], "0.5", "at least two"),
        (["phase", "twin"], "1", "below 1"),
    ]:
        assert cause in post(cast, "loops", series=series, correlation=r).text
    post(cast, "loops", series=["phase", "twin"], correlation="0,60")
    assert "Loops need the generalised mean" in cast.get("pilot", "comparisons:setup").text
    artefact.save_series(cast.viewer("pilot"), Series.objects.get(key="twin"), key="other")
    assert snapshot(cast).loops == (Loops(series=("phase", "other"), correlation=Decimal("0.60")),)
    cast.client("pilot").post(cast.url("comparisons:loops") + "?series=other", {"correlation": 0})
    assert snapshot(cast).loops == ()
    assert list(audit.verify(cast.comparison)) == []


def test_correlations_are_added_replaced_uploaded_and_refused_if_impossible(cast):
    post(cast, "correlation", first="Alpha", second="Beta", r="0.5")
    post(cast, "correlation", first="Beta", second="Alpha", r="0.9")
    post(cast, "correlation", first="Pilot Lab", second="Alpha", r="0.1")
    assert snapshot(cast).correlations[0] == Correlation(
        first="Beta", second="Alpha", r=Decimal("0.9")
    )
    refused = post(cast, "correlation", first="Pilot Lab", second="Alpha", r="0.9")
    assert "impossible together" in refused.text
    post(cast, "correlation", first="Pilot Lab", second="Alpha", r="0")
    assert len(snapshot(cast).correlations) == 1

    table = "first,second,r,series\nPilot Lab,Beta,0.3,phase\n"
    assert "row 2" in post(cast, "upload_correlations", pasted=table.replace("Beta", "Gamma")).text
    post(cast, "upload_correlations", pasted=table)
    assert [each.series for each in snapshot(cast).correlations] == ["phase"]
    setup.remove_participant(cast.viewer("pilot"), cast.institute("beta"))
    assert snapshot(cast).correlations == ()
    assert list(audit.verify(cast.comparison)) == []
