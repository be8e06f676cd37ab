"""Each person's iCalendar feed: their deadlines and measurement slots, and never a value."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from uuid import UUID, uuid5

import icalendar
from django.conf import settings
from django.utils import timezone

from apps.accounts.models import User
from apps.accounts.tokens import digest, new_secret
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, viewers_of
from apps.planning.designs import PLANNERS
from apps.planning.due import DueDates, due_dates
from apps.planning.events import Event
from apps.planning.milestones import label_of
from apps.planning.models import CalendarFeed


def issue(user: User) -> str:
    """A new secret, which replaces any earlier one."""
    secret = new_secret()
    fresh = {"sha256": digest(secret), "created_at": timezone.now()}
    CalendarFeed.objects.update_or_create(user=user, defaults=fresh)
    return secret


def revoke(user: User) -> None:
    CalendarFeed.objects.filter(user=user).delete()


def owner_of(secret: str) -> User | None:
    feeds = CalendarFeed.objects.filter(sha256=digest(secret), user__is_active=True)
    feed = feeds.select_related("user").first()
    return feed.user if feed else None


def calendar_of(user: User) -> bytes:
    """For the roles that the person holds at this moment."""
    viewers = [viewer for viewer in viewers_of(user) if viewer.can(Action.SEE_SETUP)]
    dues = due_dates([viewer.comparison for viewer in viewers])
    slots: dict[UUID, list[Event]] = defaultdict(list)
    for design, planner in PLANNERS.items():
        of_design = [viewer for viewer in viewers if viewer.comparison.design == design]
        for viewer, event in planner.events(of_design, dues):
            slots[viewer.comparison.pk].append(event)
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//KeyComp//Deadlines//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", "KeyComp")
    calendar.add("x-published-ttl", "PT6H")
    for viewer in viewers:
        dates = dues[viewer.comparison.pk]
        own = viewer.participant.pk if viewer.participant else None
        extended = [row for row in dates.extensions.values() if row.participant_id == own]
        sequence = dates.plan.revision + sum(row.revision for row in extended)
        stamp = max([dates.plan.revised_at, *(row.revised_at for row in extended)])
        for event in (*_deadlines(viewer, dates), *slots[viewer.comparison.pk]):
            calendar.add_component(_component(viewer, event, sequence, stamp))
    if not calendar.subcomponents:  # RFC 5545 asks for one at least, and this one shows nothing
        calendar.add_component(icalendar.Timezone.from_tzid("UTC"))
    return bytes(calendar.to_ical())


def _deadlines(viewer: Viewer, dates: DueDates) -> Iterator[Event]:
    for key in sorted(dates.common):
        if day := dates.day(viewer.participant, key):
            yield Event(key, label_of(key), day, day, "planning:deadlines")


def _component(viewer: Viewer, event: Event, sequence: int, stamp: datetime) -> icalendar.Event:
    # An institute's events are its own, since its extensions raise their sequence numbers.
    owner = viewer.participant or viewer.comparison
    component = icalendar.Event()
    component.add("uid", str(uuid5(owner.pk, event.key)))
    component.add("sequence", sequence)
    component.add("dtstamp", stamp)
    component.add("summary", f"{viewer.comparison}: {event.summary}")
    component.add("dtstart", event.first)
    component.add("dtend", event.last + timedelta(days=1))
    component.add("transp", "TRANSPARENT")
    component.add("url", settings.SITE_URL + viewer.url(event.url_name))
    if event.location:
        component.add("location", event.location)
    return component
