from datetime import timedelta

import pytest
from django.utils import timezone

from apps.comparisons import audit, extensions, transitions
from apps.comparisons.models import AuditEntry
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden, WrongStage
from apps.metrology.errors import InputError
from apps.submissions import instruments, notices, readiness, receipts
from apps.submissions.models import Notice, Occasion
from tests.cast import sent_mail
from tests.submissions import steps
from tests.submissions.browsing import press, text_of
from tests.submissions.test_snapshot import snapshot_of


def for_draft_a(cast):
    return [item.blocks for item in readiness.missing_for(cast.viewer("pilot"), Stage.DRAFT_A)]


def test_nothing_changes_after_closing_without_a_notice(closed):
    steps.send_notice(closed, "beta")
    with pytest.raises(WrongStage):
        steps.submit(closed, "alpha", 5, reason="We would like to")
    with pytest.raises(WrongStage):
        instruments.withdraw(closed.viewer("beta"), steps.instrument(closed, "beta"), "Too far off")


def test_a_correction_needs_a_reason_and_answers_the_notice(closed):
    notice = steps.send_notice(closed, "alpha", where=["site B"])
    assert for_draft_a(closed) == [True]
    with pytest.raises(InputError, match="Give a reason"):
        steps.submit(closed, "alpha", 5)

    correction = steps.submit(closed, "alpha", 5, reason="Wrong gradient")

    assert steps.submit(closed, "alpha", 5, reason="Wrong gradient") == correction
    assert (correction.version, correction.occasion) == (2, Occasion.CORRECTION)
    assert for_draft_a(closed) == []
    page = text_of(closed.get("pilot", "submissions:notice", notice.pk))
    assert all(text in page for text in ("979622711.50", "979622715.50", "Wrong gradient"))
    assert snapshot_of(closed).notes == ()
    assert steps.submit_budget(closed, "alpha", reason="To match").occasion == Occasion.CORRECTION
    with pytest.raises(WrongStage):
        steps.submit(closed, "alpha", 6, reason="Once more")
    assert list(audit.verify(closed.comparison)) == []


def test_confirming_ends_the_chance_to_correct(closed):
    notice = steps.send_notice(closed, "alpha")
    with pytest.raises(Hidden):
        notices.confirm(closed.viewer("beta"), notice)
    closed.post("alpha", "submissions:notice", notice.pk, data={"remark": "All checked"})

    assert "All checked" in text_of(closed.get("pilot", "submissions:notice", notice.pk))
    assert for_draft_a(closed) == []
    with pytest.raises(WrongStage):
        steps.submit(closed, "alpha", 5, reason="On second thoughts")


def test_draft_a_waits_only_until_the_date(closed, monkeypatch):
    steps.send_notice(closed, "alpha", days=3)
    later = timezone.now() + timedelta(days=4)
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert for_draft_a(closed) == [False]


def test_a_notice_takes_no_free_text(closed):
    with pytest.raises(InputError, match="no result at"):
        steps.send_notice(closed, "alpha", where=["site B is 14 too high"])
    with pytest.raises(InputError, match="in the past"):
        steps.send_notice(closed, "alpha", days=-1)

    query = {"participant": closed.institute("alpha").pk, "where": "AG-A at B, 14 too high"}
    form = closed.get("pilot", "submissions:new_notice", data=query)
    assert form.context["form"].initial["sites"] == ["site B"]
    assert "too high" not in text_of(form)


def test_the_workbenchs_words_tick_series_and_points(artefact_cast):
    cast = artefact_cast
    steps.submit_all(cast)
    cast.jump_to(Stage.EVALUATION)
    query = {"participant": cast.institute("beta").pk, "where": "phase at 10, 1000 Hz"}
    form = cast.get("pilot", "submissions:new_notice", data=query)
    form.request["PATH_INFO"] += "?" + form.request["QUERY_STRING"]
    press(form, None)
    assert Notice.objects.get().where == "phase at 10 Hz, 1000 Hz"


def test_nobody_else_learns_of_a_notice_or_its_correction(closed):
    def known_to_others():
        viewers = [closed.viewer(who) for who in ("beta", "organiser", "reviewer")]
        return [
            [list(AuditEntry.objects.visible_to(viewer)) for viewer in viewers],
            [receipts.receipts_seen_by(viewer) for viewer in viewers],
            [extensions.duties_of([viewer]) for viewer in viewers],
            [each.status([closed.comparison]) for each in extensions.DELIVERABLES],
        ]

    before, _ = known_to_others(), sent_mail()
    notice = steps.send_notice(closed, "alpha")
    steps.submit(closed, "alpha", 5, reason="Wrong gradient")
    steps.submit_budget(closed, "alpha", reason="To match")

    assert known_to_others() == before
    assert closed.get("beta", "submissions:notice", notice.pk).status_code == 404
    letters = sent_mail()
    assert {letter.to[0] for letter in letters} == {"alpha@example.org", "pilot@example.org"}
    assert not any("9796227" in each.body or "gradient" in each.body for each in letters)


def test_reopening_does_not_spare_the_reason(closed):
    steps.send_notice(closed, "alpha")
    transitions.change_stage(closed.viewer("pilot"), Stage.MEASUREMENT)
    with pytest.raises(InputError, match="Give a reason"):
        steps.submit(closed, "alpha", 5)
    assert steps.submit(closed, "beta", 5).occasion == Occasion.ORDINARY
