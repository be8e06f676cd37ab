"""Letters to those who still owe something: on a schedule, or when the organiser nudges."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from datetime import date, datetime, timedelta
from uuid import UUID

from django.db.models import Max
from django.utils import timezone
from django.utils.text import get_text_list

from apps.comparisons import audit, people
from apps.comparisons.models import Audience, AuditEntry, Comparison, Participant
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer, writing
from apps.metrology.errors import InputError
from apps.planning import progress
from apps.planning.chores import open_chores
from apps.planning.deadlines import plan_of
from apps.planning.due import DueDates, dated_duty, due_dates, today
from apps.planning.models import Plan

MOST_DAYS = 365
# A reminder that was missed goes out this much later at most, so that old dates cause no flood.
GRACE = timedelta(days=7)
_BETWEEN_NUDGES = timedelta(days=1)
_LETTER = "planning/mail/reminder.txt"


def set_intervals(viewer: Viewer, before: Collection[int], after: Collection[int]) -> None:
    """Remind so many days before a deadline (0: on the day) and after it. Empty: never."""
    for days, least, when in ((before, 0, "before"), (after, 1, "after")):
        if any(not least <= n <= MOST_DAYS for n in days):
            raise InputError(f"Days {when} a deadline must be from {least} to {MOST_DAYS}.")
    with writing(viewer, Action.PLAN) as viewer:
        plan = plan_of(viewer)
        plan.remind_days_before = sorted(set(before), reverse=True)
        plan.remind_days_after = sorted(set(after))
        plan.save_valid()
        audit.record(viewer, "reminders", schedule_in_words(plan), Audience.MEMBERS)


def schedule_in_words(plan: Plan) -> str:
    parts = [
        f"{get_text_list(days, 'and')} {'day' if days == [1] else 'days'} {when}"
        for days, when in ((plan.remind_days_before, "before"), (plan.remind_days_after, "after"))
        if days
    ]
    if not parts:
        return "No reminders are sent."
    return f"Those who still owe something are reminded {', and '.join(parts)} its deadline."


def send_due() -> None:
    """Safe to call at any time and from any number of workers: a letter's key makes it once."""
    dues = due_dates(list(Comparison.objects.exclude(stage=Stage.FINAL)))
    owed: dict[tuple[Participant, str, date], list[progress.Delivery]] = defaultdict(list)
    for one in progress.deliveries(dues):
        if one.is_owed and one.due:
            owed[one.participant, one.deliverable.milestone, one.due].append(one)
    for (institute, milestone, due), missing in owed.items():
        dates = dues[institute.comparison_id]
        if day := _reminder_day(dates, due):
            key = f"remind:{institute.pk.hex}:{milestone}:{due}:{day}"
            _remind_institute(dates.comparison, institute, missing, key)
    for comparison_id, chore, due in open_chores(dues):
        if day := _reminder_day(dues[comparison_id], due):
            comparison = dues[comparison_id].comparison
            key = f"remind:{comparison_id.hex}:{chore.milestone}:{due}:{day}"
            duty = dated_duty(comparison, chore.task, comparison.url(chore.url_name), due)
            told = people.addresses(comparison, *chore.roles)
            people.notify(comparison, told, _LETTER, key, duties=[duty], overdue=duty.overdue)


def _reminder_day(dates: DueDates, due: date) -> date | None:
    """The day of the latest reminder that has come. It stands for any missed before it."""
    plan, now = dates.plan, today(dates.comparison)
    offsets = [*(-n for n in plan.remind_days_before), *plan.remind_days_after]
    days = (due + timedelta(days=n) for n in offsets)
    return max((day for day in days if now - GRACE <= day <= now), default=None)


def _remind_institute(
    comparison: Comparison,
    institute: Participant,
    missing: Iterable[progress.Delivery],
    key: str = "",
    sender: str = "",
) -> bool:
    """False if nobody acts for the institute."""
    duties = [
        dated_duty(comparison, d.deliverable.task, comparison.url(d.deliverable.url_name), d.due)
        for d in missing
    ]
    told = people.addresses(comparison, participant=institute)
    overdue = any(duty.overdue for duty in duties)
    context = {"institute": institute, "duties": duties, "overdue": overdue, "sender": sender}
    people.notify(comparison, told, _LETTER, key, **context)
    return bool(told)


def last_nudges(viewer: Viewer) -> dict[UUID | None, datetime]:
    nudges = AuditEntry.objects.visible_to(viewer).filter(event="nudge").order_by()
    return dict(nudges.values_list("participant_id").annotate(Max("created_at")))


def nudge(viewer: Viewer, participant: Participant) -> None:
    """Write to an institute now about all that it owes; once a day at most."""
    with writing(viewer, Action.PLAN) as viewer:
        rows = progress.matrix(viewer).rows
        row = next((row for row in rows if row.participant == participant and row.owed), None)
        if row is None:
            raise InputError(f"{participant} owes nothing at this stage, so no reminder was sent.")
        _nudge(viewer, row, last_nudges(viewer))


def nudge_overdue(viewer: Viewer) -> list[Participant]:
    """Nudge every institute that is overdue and can be nudged, and return them."""
    with writing(viewer, Action.PLAN) as viewer:
        nudged, last = [], last_nudges(viewer)
        for row in progress.matrix(viewer).rows:
            if row.is_overdue:
                with suppress(InputError):
                    _nudge(viewer, row, last)
                    nudged.append(row.participant)
    return nudged


def _nudge(viewer: Viewer, row: progress.Row, last: Mapping[UUID | None, datetime]) -> None:
    institute = row.participant
    if institute.pk in last and timezone.now() - last[institute.pk] < _BETWEEN_NUDGES:
        raise InputError(f"{institute} was nudged less than a day ago. Try again tomorrow.")
    if not _remind_institute(viewer.comparison, institute, row.owed, "", viewer.person.name):
        raise InputError(
            f"Nobody has joined for {institute} yet, so nobody can be nudged. The pilot can "
            "invite its people on the People tab."
        )
    text = f"Nudged {institute}: {', '.join(one.deliverable.label for one in row.owed)}."
    audit.record(viewer, "nudge", text, Audience.PROGRESS, participant=institute)
