"""Reading and changing a comparison's deadlines, and the institutes' extensions."""

from datetime import date

from django.utils import timezone

from apps.comparisons import audit, extensions, people
from apps.comparisons.models import Audience, Comparison, Participant
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.metrology.errors import InputError
from apps.pages import filters
from apps.planning.designs import planner_of
from apps.planning.due import due_dates_of
from apps.planning.milestones import Dates, Milestone, label_of, usual_dates
from apps.planning.models import Deadline, Extension, Plan


def create(comparison: Comparison) -> None:
    Plan.objects.create(comparison=comparison)
    Deadline.objects.bulk_create(
        Deadline(comparison=comparison, milestone=key) for key in Milestone.values
    )


def plan_of(viewer: Viewer) -> Plan:
    if (plan := Plan.objects.visible_to(viewer).first()) is None:
        raise Hidden
    return plan


def milestones_of(comparison: Comparison) -> list[str]:
    """The usual milestones that mean something in the comparison's design."""
    return [key for key in Milestone.values if key not in planner_of(comparison).needless]


def dates_of(viewer: Viewer) -> dict[str, date | None]:
    """The dates that hold for everybody, in the usual order of the milestones."""
    stored = Deadline.objects.visible_to(viewer).order_by("created_at")
    return dict.fromkeys(Milestone.values) | dict(stored.values_list("milestone", "day"))


def set_dates(viewer: Viewer, dates: Dates, *, tell: bool = True) -> None:
    """Set or (None) clear the dates of these milestones. Dates out of order are allowed."""
    with writing(viewer, Action.PLAN) as viewer:
        comparison = viewer.comparison
        rows = {row.milestone: row for row in Deadline.objects.visible_to(viewer)}
        changes = []
        for key, day in dates.items():
            if key not in rows:
                raise InputError(f"There is no milestone “{key}”. Use {', '.join(rows)}.")
            if (row := rows[key]).day != day:
                changes.append(f"{row}: {_shown(row.day)} → {_shown(day)}")
                row.day = day
                try:
                    row.save_valid()
                except InputError as error:
                    raise InputError(*(f"{row}. {cause}" for cause in error.messages)) from None
        if not changes:
            return
        Plan.revise(comparison)
        audit.record(viewer, "deadlines", f"Changed dates. {'; '.join(changes)}.", Audience.MEMBERS)
        if tell:
            others = set(people.addresses(comparison)) - {viewer.person.email}
            people.notify(comparison, others, "planning/mail/dates.txt", changes=changes)


def fill_usual_dates(viewer: Viewer, start: date, end: date) -> None:
    """Set the period of the measurements, and give each milestone with no date its usual one."""
    if end < start:
        raise InputError(
            f"The measurements would end on {_shown(end)}, before they start. Correct one of the "
            "two dates."
        )
    with writing(viewer, Action.PLAN) as viewer:
        usual, known = usual_dates(start, end), dates_of(viewer)
        unset = {key: usual[key] for key in milestones_of(viewer.comparison) if not known[key]}
        period = {Milestone.MEASUREMENTS_START.value: start, Milestone.MEASUREMENTS_END.value: end}
        set_dates(viewer, unset | period)


def extendable() -> list[Milestone]:
    """The milestones by which an institute owes something."""
    owed = {deliverable.milestone for deliverable in extensions.DELIVERABLES}
    return [milestone for milestone in Milestone if milestone in owed]


def extend(
    viewer: Viewer, participant: Participant, milestone: str, day: date | None, reason: str = ""
) -> None:
    """Give an institute its own, later date; None takes the extension back."""
    if milestone not in extendable():
        raise InputError(f"“{milestone}” cannot be extended. Use {', '.join(extendable())}.")
    with writing(viewer, Action.PLAN) as viewer:
        comparison = viewer.comparison
        if not Participant.objects.visible_to(viewer).filter(pk=participant.pk).exists():
            raise Hidden
        dates, label = due_dates_of(comparison), label_of(milestone)
        usual = dates.unextended(participant, milestone)
        if day and usual is None:
            raise InputError(
                f"“{label}” has no date yet, so there is nothing to extend. Set the common date "
                "first."
            )
        if day and usual and day <= usual:
            raise InputError(f"For {participant}, “{label}” is {_shown(usual)}. Give a later date.")
        row = dates.extensions.get((participant.pk, milestone)) or Extension(
            comparison=comparison, participant=participant, milestone=milestone
        )
        if day is None and row.day is None:
            return
        row.day, row.reason = day, reason
        row.revision, row.revised_at = row.revision + 1, timezone.now()
        row.save_valid()
        change = f"is extended to {_shown(day)}" if day else f"is {_shown(usual)} again"
        text = f"For {participant}, “{label}” {change}."
        entry = f"{text} {reason}".strip()
        audit.record(viewer, "extension", entry, Audience.PROGRESS, participant=participant)
        told = people.addresses(comparison, participant=participant)
        people.notify(comparison, told, "planning/mail/extension.txt", text=text)


def _shown(day: date | None) -> str:
    return filters.day(day) if day else "no date"
