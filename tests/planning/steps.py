"""Short ways into a planned state, for any app's tests."""

from datetime import timedelta

from apps.comparisons.models import Instrument
from apps.jobs import queue
from apps.metrology.timetable.circulation import Stop
from apps.planning import deadlines, due
from apps.planning.circulation import visits
from apps.planning.timetable import editing, optimising, sessions
from tests.cast import INSTITUTES


def set_dates(cast, **dates):
    """`set_dates(cast, annex_b=date(2030, 1, 31))`, with no mail."""
    deadlines.set_dates(cast.viewer("organiser"), dates, tell=False)


def due_in(cast, milestone, days):
    """Put a milestone `days` from today; it has passed if that is negative."""
    day = due.today(cast.comparison) + timedelta(days=days)
    set_dates(cast, **{milestone: day})
    return day


def extend(cast, who, milestone, day):
    deadlines.extend(cast.viewer("organiser"), cast.institute(who), milestone, day)


def add_instrument(cast, who, name):
    return Instrument.objects.create(
        comparison_id=cast.id, participant=cast.institute(who), name=name
    )


def add_session(cast, name, first, number=3):
    nights = sessions.nights_from(first, number)
    return sessions.save_session(cast.viewer("organiser"), None, name, nights)


def optimise(cast, **options):
    """Run the optimiser's job, and return it."""
    return queue.run_now(optimising.start(cast.viewer("organiser"), **options))


def publish_timetable(cast, first):
    """One session of three nights from `first`, for the instruments that exist."""
    add_session(cast, "1", first)
    assert optimise(cast).causes == []
    return editing.publish(cast.viewer("organiser"))


def plan_circulation(cast, start, **options):
    """Pilot Lab, Alpha, Beta; by default a star, with the usual weeks."""
    stops = [Stop(participant=name) for name in INSTITUTES.values()]
    visits.generate(cast.viewer("organiser"), stops, start, **options)
