from datetime import date
from urllib.parse import urlsplit

import icalendar
from django.test import Client

from apps.comparisons import people
from apps.planning import feeds
from apps.planning.models import CalendarFeed
from apps.planning.timetable import sessions
from apps.planning.timetable.editing import publish
from tests.planning import steps


def _events(cast, who):
    calendar = icalendar.Calendar.from_ical(feeds.calendar_of(cast.users[who]))
    return {
        str(event["uid"]): (str(event["summary"]), event["dtstart"].dt, event["sequence"])
        for event in calendar.walk("VEVENT")
    }


def test_an_address_works_until_it_is_replaced_or_revoked(cast):
    steps.set_dates(cast, annex_b=date(2030, 5, 5))
    client = cast.client("alpha")
    first, second = (urlsplit(client.post("/calendar/").context["address"]).path for _ in "12")
    assert Client().get(first).status_code == 404
    assert b"DTSTART;VALUE=DATE:20300505" in Client().get(second).content
    secret = second.split("/")[2]
    assert secret not in client.get("/calendar/").text
    assert secret not in str(list(CalendarFeed.objects.values()))
    client.post("/calendar/revoke/")
    assert Client().get(second).status_code == 404


def test_events_update_in_place(clock, cast):
    steps.set_dates(cast, annex_b=date(2030, 5, 5))
    steps.add_instrument(cast, "alpha", "A-1")
    steps.add_instrument(cast, "beta", "B-1")
    steps.publish_timetable(cast, date(2030, 3, 4))
    before = _events(cast, "alpha")
    assert sorted(day.day for _, day, _ in before.values()) == [4, 5, 5, 6]
    assert not any("B-1" in summary for summary, _, _ in before.values())

    organiser = cast.viewer("organiser")
    (session,) = sessions.sessions_of(organiser)
    sessions.save_session(organiser, session, "1", sessions.nights_from(date(2030, 3, 11), 3))
    assert _events(cast, "alpha") == before  # a draft is not in the feed
    publish(organiser)
    steps.set_dates(cast, annex_b=date(2030, 5, 12))
    after = _events(cast, "alpha")
    assert after.keys() == before.keys()
    for uid, (_, day, sequence) in after.items():
        assert (day - before[uid][1]).days == 7
        assert sequence > before[uid][2]


def test_an_extension_shows_only_in_its_institutes_feed(cast):
    steps.set_dates(cast, annex_b=date(2030, 5, 5))
    others, sequences = feeds.calendar_of(cast.users["beta"]), []
    for day in (date(2030, 6, 1), None):
        steps.extend(cast, "alpha", "annex_b", day)
        ((_, shown, sequence),) = _events(cast, "alpha").values()
        assert shown == (day or date(2030, 5, 5))
        sequences.append(sequence)
        assert feeds.calendar_of(cast.users["beta"]) == others
    assert sequences == [2, 3]


def test_the_feed_follows_current_roles(artefact_cast):
    cast = artefact_cast
    steps.plan_circulation(cast, date(2030, 1, 7))
    assert ("TEST-K2: Alpha measures", date(2030, 1, 28), 1) in _events(cast, "alpha").values()
    assert _events(cast, "administrator") == {}
    people.remove(cast.viewer("pilot"), cast.users["alpha"].memberships.get())
    assert _events(cast, "alpha") == {}


def test_a_calendar_with_no_dates_still_has_a_component(cast):
    calendar = icalendar.Calendar.from_ical(feeds.calendar_of(cast.users["outsider"]))
    [zone] = calendar.subcomponents
    assert (zone.name, [part.name for part in zone.subcomponents]) == ("VTIMEZONE", ["STANDARD"])
