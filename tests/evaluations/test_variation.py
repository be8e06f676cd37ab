from datetime import UTC, date, datetime, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.comparisons import audit
from apps.comparisons.stages import Stage
from apps.planning import deadlines
from tests.evaluations.pages import figure, rows, soup
from tests.evaluations.steps import evaluate
from tests.evaluations.test_inputs import post, value
from tests.submissions.steps import submit_all

START = datetime(2026, 3, 10, tzinfo=UTC)


def record(hours, headings="residual_uGal", cells=lambda hour: hour / 50):
    lines = (f"{START + timedelta(hours=hour):%Y-%m-%d %H:%M},{cells(hour)}" for hour in hours)
    return SimpleUploadedFile("sg.csv", "\n".join([f"time_utc,{headings}", *lines]).encode())


@pytest.fixture
def cast(cast):
    dates = {"measurements_start": date(2026, 3, 10), "measurements_end": date(2026, 3, 13)}
    deadlines.set_dates(cast.viewer("pilot"), dates, tell=False)
    return cast


def test_a_longer_file_leaves_the_reference_values_as_they_are(cast):
    submit_all(cast)
    cast.jump_to(Stage.EVALUATION)

    def reference_values():
        [run] = evaluate(cast)
        page = soup(cast.client("pilot").get(run.get_absolute_url()))
        return [each.value for each in run.result.reference_values], page.text

    page = post(cast, "upload_variation", file=record(range(100)), u="0")
    assert "From 2026-03-10 00:00 to 2026-03-14 00:00 UTC: the measurement period" in page.text
    first, text = reference_values()
    assert "hold for the mean gravity from 2026-03-10 00:00 to 2026-03-14 00:00 UTC" in text
    post(cast, "remove_variation")
    post(cast, "upload_variation", file=record(range(287)), u="0")
    assert reference_values()[0] == first

    blank = {"reference_from": "", "reference_to": "", "mean_time_hours": "0"}
    for change, refusal in (
        ({"reference_to": "2026-03-12"}, "Give a date and a time"),
        ({"reference_from": "2027-01-01 00:00"}, "no sample lies in the reference period"),
    ):
        assert refusal in post(cast, "variation_period", **blank | change).text
    assert "the whole record" in post(cast, "variation_period", **blank).text
    moved, text = reference_values()
    assert moved == pytest.approx([each + 1.9 for each in first], abs=1e-6)
    assert "Warning. No reference period is set" in text
    assert list(audit.verify(cast.comparison)) == []


def test_a_record_outside_the_measurement_period_is_taken_whole(cast):
    page = post(cast, "upload_variation", file=record(range(500, 510)), u="0")
    assert "no sample lies in the measurement period" in page.text
    assert not value(cast, "gravity_variation").has_reference_period


def test_several_gravimeters_and_the_air_pressure(cast):
    def both():
        return record(range(99), "SG / µGal,iGrav / nm/s²,p / hPa", lambda h: f"{h / 50},{h},1001")

    assert "choose the channel" in post(cast, "upload_variation", file=both(), u="0").text
    refused = post(cast, "upload_variation", file=both(), u="0", channel="1, 2", names="A")
    assert "a different name to each chosen channel (2 in all)" in refused.text
    post(cast, "upload_variation", file=both(), u="0", channel="1, 2")
    page = post(cast, "upload_variation", file=record(range(98)), u="0", add="on")
    assert list(rows(page, "Monitored series")) == ["SG", "iGrav", "Gravimeter 2", "Air pressure"]
    steeper, same = figure(page, "gravimeters")["data"]
    assert (steeper["name"], steeper["y"][0]) == ("iGrav − SG", pytest.approx(-48 * 0.08))
    assert set(same["y"]) == {0}
    assert set(figure(page, "pressure")["data"][0]["y"]) == {1001}

    for name in ("SG", "Air pressure", "Gravimeter 2", "iGrav"):
        page = post(cast, "remove_monitored_series", name=name)
    assert "This is the only gravimeter" in page.text
    page = post(cast, "upload_pressure", file=record(range(9), "pressure_hPa", lambda hour: 990))
    assert list(rows(page, "Monitored series")) == ["iGrav", "Air pressure"]
