"""The weeks in which each institute can come. A week is named by its Monday."""

from collections.abc import Collection
from datetime import date, timedelta

from apps.comparisons import audit, people
from apps.comparisons.models import Audience, Role
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.metrology.errors import InputError
from apps.planning.milestones import Milestone
from apps.planning.models import Availability, Deadline
from apps.planning.timetable import slots
from apps.planning.timetable.sessions import require_network, sessions_of

_MOST_WEEKS = 104


def monday(day: date) -> date:
    return day - timedelta(days=day.weekday())


def weeks_on_offer(viewer: Viewer) -> list[date]:
    """The weeks of the measurement period, and of any session outside it."""
    weeks = {monday(night) for session in sessions_of(viewer) for night in session.nights}
    dates = dict(Deadline.objects.visible_to(viewer).values_list("milestone", "day"))
    start, end = dates.get(Milestone.MEASUREMENTS_START), dates.get(Milestone.MEASUREMENTS_END)
    if start and end:
        length = min((end - monday(start)).days // 7 + 1, _MOST_WEEKS)
        weeks.update(monday(start) + timedelta(weeks=n) for n in range(length))
    return sorted(weeks)


def own_answer(viewer: Viewer) -> Availability | None:
    return Availability.objects.visible_to(viewer).filter(participant=viewer.institute).first()


def say_weeks(viewer: Viewer, weeks: Collection[date], remarks: str = "") -> None:
    require_network(viewer)
    with writing(viewer, Action.TAKE_PART) as viewer:
        comparison, institute = viewer.comparison, viewer.institute
        if strange := sorted(set(weeks) - set(weeks_on_offer(viewer))):
            raise InputError(
                f"No week of the measurements begins on {strange[0]}. Choose from the weeks on "
                "offer."
            )
        answer = own_answer(viewer) or Availability(comparison=comparison, participant=institute)
        before = answer.week_texts
        answer.week_texts, answer.remarks = sorted({str(week) for week in weeks}), remarks
        answer.save_valid()
        text = f"{institute} said in which weeks it can come."
        audit.record(viewer, "availability", text, Audience.PROGRESS, participant=institute)
        if answer.week_texts != before and slots.latest_version(viewer):
            told = people.addresses(comparison, Role.ORGANISER, Role.PILOT)
            people.notify(comparison, told, "planning/mail/availability.txt", institute=institute)
