from datetime import UTC, date, datetime

import pytest

from apps.comparisons.viewer import Hidden
from apps.metrology.errors import InputError
from apps.planning import deadlines, milestones
from apps.planning.due import due_dates_of
from tests.cast import sent_mail
from tests.planning import steps
from tests.planning.cases import case
from tests.planning.reading import recipients


@pytest.mark.parametrize(
    ("zone", "day", "end"),
    [
        ("", date(2030, 3, 1), (3, 2, 12)),
        ("Pacific/Kiritimati", date(2030, 3, 1), (3, 1, 10)),
        ("Europe/Paris", date(2030, 3, 30), (3, 30, 23)),
        ("Europe/Paris", date(2030, 3, 31), (3, 31, 22)),  # a day of 23 hours
        ("America/Santiago", date(2030, 9, 7), (9, 8, 4)),  # the next midnight does not exist
    ],
)
def test_a_deadline_ends_with_its_day(cast, zone, day, end):
    cast.set(time_zone=zone)
    assert due_dates_of(cast.comparison).at(None, "annex_b") is None
    steps.set_dates(cast, annex_b=day)
    assert due_dates_of(cast.comparison).at(None, "annex_b") == datetime(2030, *end, tzinfo=UTC)


def test_a_real_protocols_overlap_is_a_warning():
    assert list(milestones.overlaps(case("simulated-tmgo").deadlines)) == []
    assert list(milestones.overlaps(case("simulated-onsala").deadlines)) == [
        "“Protocol approved” is later than “Measurements start”.",
        "“Annex A due” is later than “Measurements start”.",
    ]


def _form(cast, **typed):
    stored = {key: day or "" for key, day in deadlines.dates_of(cast.viewer("pilot")).items()}
    return stored | {f"initial-{key}": day for key, day in stored.items()} | typed


@pytest.mark.parametrize(("answer", "draft_a"), [("move", 20), ("keep", 10)])
def test_moving_a_date_offers_to_move_the_later_ones(cast, answer, draft_a):
    steps.set_dates(
        cast, annex_a=date(2030, 1, 1), annex_b=date(2030, 5, 5), draft_a=date(2030, 5, 10)
    )
    sent_mail()
    data = _form(cast, annex_b="2030-05-15")
    assert "20 May 2030" in cast.post("organiser", "planning:dates", data=data).text
    assert deadlines.dates_of(cast.viewer("public"))["annex_b"] == date(2030, 5, 5)

    page = cast.post("organiser", "planning:dates", data=data | {"later": answer}, follow=True)
    dates = deadlines.dates_of(cast.viewer("public"))
    assert (dates["annex_a"].day, dates["annex_b"].day, dates["draft_a"].day) == (1, 15, draft_a)
    assert ("out of their usual order" in page.text) == (answer == "keep")
    assert recipients() == ["alpha", "beta", "pilot", "reviewer"]


def test_an_old_form_does_not_undo_somebody_elses_change(cast):
    data = _form(cast, draft_b="2031-01-01")
    steps.set_dates(cast, annex_a=date(2030, 1, 1))
    cast.post("pilot", "planning:dates", data=data)
    dates = deadlines.dates_of(cast.viewer("pilot"))
    assert (dates["annex_a"], dates["draft_b"]) == (date(2030, 1, 1), date(2031, 1, 1))


def test_bad_dates_change_nothing(cast):
    with pytest.raises(InputError, match=r"Draft B.*9999-12-31 is not between"):
        steps.set_dates(cast, annex_a=date(2030, 1, 1), draft_b=date.max)
    with pytest.raises(InputError, match="no milestone “lunch”"):
        steps.set_dates(cast, lunch=date(2030, 1, 1))
    with pytest.raises(InputError, match="“draft_a” cannot be extended"):
        steps.extend(cast, "alpha", "draft_a", date(2030, 1, 1))
    with pytest.raises(Hidden):
        deadlines.set_dates(cast.viewer("alpha"), {"annex_a": date(2030, 1, 1)})
    assert not any(deadlines.dates_of(cast.viewer("pilot")).values())


def test_the_usual_dates_fill_only_the_gaps(artefact_cast):
    cast = artefact_cast
    steps.set_dates(cast, draft_b=date(2032, 1, 1))
    cast.post(
        "organiser", "planning:usual_dates", data={"start": "2030-06-03", "end": "2030-06-14"}
    )
    dates = deadlines.dates_of(cast.viewer("public"))
    assert (dates["annex_a"], dates["annex_b"]) == (date(2030, 5, 6), date(2030, 7, 26))
    assert (dates["gradients"], dates["draft_b"]) == (None, date(2032, 1, 1))
    assert "26 Jul 2030" in cast.get("public", "comparisons:overview").text


def test_an_extension_is_one_institutes_own(cast):
    steps.set_dates(cast, annex_b=date(2030, 5, 5))
    sent_mail()
    alpha = cast.institute("alpha")
    data = {"participant": alpha.pk, "milestone": "annex_b", "reason": "Customs"}
    refused = cast.post("organiser", "planning:extend", data=data | {"day": "2030-05-05"})
    assert "Give a later date" in refused.text
    cast.post("organiser", "planning:extend", data=data | {"day": "2030-06-17"})
    assert recipients() == ["alpha"]
    for who in ("alpha", "beta", "reviewer"):
        for name in ("planning:deadlines", "comparisons:audit"):
            assert ("17 Jun 2030" in cast.get(who, name).text) == (who != "beta")
    assert due_dates_of(cast.comparison).at(alpha, "annex_b").month == 6
    assert due_dates_of(cast.comparison).at(cast.institute("beta"), "annex_b").month == 5

    steps.set_dates(cast, annex_b=date(2030, 7, 5))
    assert due_dates_of(cast.comparison).at(alpha, "annex_b").month == 7
    steps.set_dates(cast, annex_b=date(2030, 5, 5))
    extension = cast.get("organiser", "planning:deadlines").context["extensions"][0]
    cast.post("organiser", "planning:take_back", extension.pk)
    assert due_dates_of(cast.comparison).at(alpha, "annex_b").month == 5
