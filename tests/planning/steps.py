"""Short ways into a planned state, for any app's tests."""

from datetime import timedelta

from apps.planning import deadlines, due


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
