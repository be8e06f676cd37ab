from decimal import Decimal

import pytest

from apps.comparisons.designs.artefact import save_series
from apps.comparisons.models import Series
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden
from apps.evaluations import inputs, matching, published
from apps.metrology.errors import InputError
from tests.cast import Cast
from tests.evaluations.pages import soup
from tests.evaluations.steps import evaluated
from tests.submissions.steps import register


def earlier_comparison(monkeypatch, design):
    earlier = Cast(design, "EARLIER")
    [run] = evaluated(earlier)
    earlier.set(stage=Stage.DRAFT_B)

    def source(viewer):
        assert viewer.user is None
        return run.snapshot, run.result

    monkeypatch.setattr(published, "SOURCES", [source])
    return earlier


def test_instruments_are_matched_and_take_the_printed_figures(cast, monkeypatch):
    earlier = earlier_comparison(monkeypatch, "network")
    cast.jump_to(Stage.REGISTRATION)
    register(cast, "alpha")
    register(cast, "beta", "Renamed")
    client, address = (
        cast.client("pilot"),
        f"{cast.url('evaluations:match')}?earlier={earlier.slug}",
    )
    assert [each.get("value") for each in soup(client.get(address)).select("input[list]")] == [
        "AG-A",
        None,
    ]
    typed = {"instrument:AG-A": "AG-A", "instrument:Renamed": "AG-A"}
    assert "matched 2 times" in client.post(address, typed).text
    client.post(address, typed | {"instrument:Renamed": "AG-B"})
    linking = inputs.value_of(cast.viewer("pilot"), "link").instruments
    assert [(each.instrument, str(each.d)) for each in linking] == [
        ("AG-A", "1.0"),
        ("Renamed", "-1.0"),
    ]

    for unfit in ({"simulated": True}, {"simulated": False, "stage": Stage.DRAFT_A}):
        earlier.set(**unfit)
        assert client.get(address).status_code == 404
        with pytest.raises(Hidden):
            matching.link_to_published(cast.viewer("pilot"), earlier.comparison, {})


def test_laboratories_and_series_are_matched_if_their_units_agree(artefact_cast, monkeypatch):
    earlier = earlier_comparison(monkeypatch, "artefact").comparison
    pilot = artefact_cast.viewer("pilot")
    matches = {"laboratory": {"Beta": "Alpha"}, "series": {"phase": "phase"}}
    matching.link_to_published(pilot, earlier, matches)
    found = inputs.value_of(pilot, "link").equivalences
    assert [(e.participant, e.point, e.d, e.U) for e in found] == [
        ("Beta", point, Decimal("0.10"), Decimal("0.33")) for point in (10, 100, 1000)
    ]
    save_series(pilot, Series.objects.visible_to(pilot).get(key="phase"), unit="rad")
    with pytest.raises(InputError, match="in “rad”, and the earlier series “phase” in “°”"):
        matching.link_to_published(pilot, earlier, matches)
