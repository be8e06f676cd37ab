import threading
from datetime import date, timedelta

import pytest

from apps.comparisons.stages import Stage
from apps.mail import outbox
from apps.mail.models import Letter
from apps.metrology.errors import InputError
from apps.planning import reminders, tasks
from tests.cast import sent_mail
from tests.planning import steps
from tests.planning.racing import together
from tests.planning.reading import recipients

DUE = date(2030, 4, 3)


@pytest.fixture
def waiting(owing):
    """Only Alpha still owes, by 3 April."""
    owing.approve("pilot"), owing.approve("beta")
    steps.set_dates(owing, protocol_approval=DUE)
    return owing


def _at(clock, moment):
    clock(moment)
    tasks.remind()
    tasks.remind()  # a restart
    return recipients()


def test_each_reminder_goes_once_to_those_who_owe(waiting, clock):
    offsets = (-30, -15, -14, -13, -4, -3, 0, 1, 2, 6, 7, 14, 15, 60)
    sent = {n: _at(clock, f"{DUE + timedelta(days=n)} 13:00") for n in offsets}
    assert {n: to for n, to in sent.items() if to} == {n: ["alpha"] for n in (-14, -3, 1, 7, 14)}


@pytest.mark.parametrize(
    ("zone", "before", "after"),
    [
        ("", "03-31 12:00", "04-04 12:00"),
        ("Europe/Paris", "03-30 23:00", "04-03 22:00"),  # summer time begins between them
        ("Pacific/Auckland", "03-30 11:00", "04-03 11:00"),
    ],
)
def test_reminders_follow_the_comparisons_zone(waiting, clock, zone, before, after):
    waiting.set(time_zone=zone)
    reminders.set_intervals(waiting.viewer("organiser"), [3], [1])
    for moment in (before, after):
        day, hour = moment[:5], int(moment[6:8])
        assert _at(clock, f"2030-{day} {hour - 1}:59:59") == []
        assert _at(clock, f"2030-{moment}") == ["alpha"]


def test_downtime_loses_no_reminder_and_causes_no_flood(waiting, clock):
    assert _at(clock, "2030-03-21 13:00") == ["alpha"]  # a day after it was due
    clock("2030-04-12 13:00")  # three more were due meanwhile
    tasks.remind()
    (letter,) = sent_mail()
    assert "overdue" in letter.subject
    assert "was due on 3 Apr 2030" in letter.body
    assert waiting.url("comparisons:protocol") in letter.body
    assert _at(clock, "2031-01-01 00:00") == []


def test_a_reminder_is_made_up_for_within_seven_days(waiting, clock):
    reminders.set_intervals(waiting.viewer("organiser"), [], [1])
    assert _at(clock, "2030-04-12 12:00") == []
    assert _at(clock, "2030-04-12 11:59") == ["alpha"]
    assert "more than 7 days past" in waiting.get("organiser", "planning:reminders").text


@pytest.mark.django_db(transaction=True)
def test_two_workers_at_once_send_one_letter(waiting, clock, monkeypatch):
    both = threading.Barrier(2)

    def in_step(act):
        """Neither worker writes until both have read, and decided to."""

        def waiting_for_the_other(*arguments, **options):
            both.wait(20)
            return act(*arguments, **options)

        return waiting_for_the_other

    clock("2030-03-31 13:00")
    with monkeypatch.context() as patch:
        patch.setattr(outbox, "wake", lambda task: None)
        patch.setattr(Letter.objects, "bulk_create", in_step(Letter.objects.bulk_create))
        patch.setattr(outbox, "_delivering", threading.Semaphore(2))  # each process has its own
        patch.setattr(outbox, "_claim", in_step(outbox._claim))
        together(reminders.send_due, reminders.send_due)
        together(outbox.deliver_due, outbox.deliver_due)
    assert recipients() == ["alpha"]


def test_delivering_or_an_extension_stops_them(waiting, clock):
    steps.extend(waiting, "alpha", "protocol_approval", date(2030, 6, 1))
    sent_mail()
    assert _at(clock, "2030-04-04 13:00") == []
    assert _at(clock, "2030-05-29 13:00") == ["alpha"]
    waiting.approve("alpha")
    assert _at(clock, "2030-06-02 13:00") == []


def test_the_pilot_is_reminded_of_draft_a(cast, clock):
    cast.jump_to(Stage.EVALUATION)
    steps.set_dates(cast, draft_a=DUE)
    sent_mail()
    assert _at(clock, "2030-03-31 13:00") == ["pilot"]


def test_the_organiser_sets_the_intervals(waiting, clock):
    page = waiting.post("organiser", "planning:reminders", data={"before": "3, soon"})
    assert "“soon” is not a whole number" in page.text
    with pytest.raises(InputError, match="from 1 to 365"):
        reminders.set_intervals(waiting.viewer("organiser"), [], [0])
    waiting.post("organiser", "planning:reminders", data={"before": "0", "after": ""})
    sent = [_at(clock, f"2030-{day} 13:00") for day in ("03-31", "04-03", "04-04")]
    assert sent == [[], ["alpha"], []]


def test_a_nudge_goes_out_now_and_once_a_day(waiting, clock):
    def nudge(who):
        data = {"institute": waiting.institute(who).pk}
        return waiting.post("organiser", "planning:nudge", data=data, follow=True).text

    assert "nudged 7 Jan 2030" in nudge("alpha")
    assert "less than a day ago" in nudge("alpha")
    assert "Beta owes nothing" in nudge("beta")
    assert recipients() == ["alpha"]
    clock("2030-01-08 12:00")
    nudge("alpha")
    assert recipients() == ["alpha"]


def test_all_who_are_overdue_are_nudged_at_once(owing):
    day = steps.due_in(owing, "protocol_approval", -1)
    steps.extend(owing, "beta", "protocol_approval", day + timedelta(days=5))
    sent_mail()
    for expected in (["alpha", "pilot"], []):
        owing.post("organiser", "planning:nudge_overdue")
        assert recipients() == expected
