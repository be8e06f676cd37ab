from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from rest_framework.fields import (
    BooleanField,
    CharField,
    ChoiceField,
    DateField,
    DateTimeField,
    DictField,
    IntegerField,
    ListField,
    UUIDField,
)

from apps.api.fields import Day, Reference, Text, Texts, name_of
from apps.api.operations import Page, Routes
from apps.api.shapes import Shape
from apps.comparisons.models import Participant
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.planning import deadlines, milestones, progress, reminders
from apps.planning.due import due_dates_of
from apps.planning.milestones import Milestone
from apps.planning.models import Extension

routes = Routes("Deadlines and progress")


class DeadlineShape(Shape):
    milestone = CharField()
    title = CharField()
    day = DateField(allow_null=True, help_text="For everybody.")
    own_day = DateField(
        allow_null=True, help_text="For the caller's institute, with any extension."
    )
    own_end = DateTimeField(allow_null=True, help_text="The first instant that is too late for it.")


class DatesShape(Shape):
    dates = DictField(child=Day(allow_null=True), help_text="By milestone. Null clears a date.")
    move_later = BooleanField(default=False, help_text="Move the later milestones as far.")


class PeriodShape(Shape):
    start = Day()
    end = Day()


class ExtensionShape(Shape):
    id = UUIDField(read_only=True)
    participant_id = Reference(Participant, source="participant")
    participant = name_of("participant")
    milestone = ChoiceField(Milestone.choices)
    day = Day()
    reason = Text(max_length=300)


class RemindersShape(Shape):
    days_before = ListField(child=IntegerField(), source="remind_days_before")
    days_after = ListField(child=IntegerField(), source="remind_days_after")


class DeliveryShape(Shape):
    participant_id = UUIDField(source="participant.pk")
    participant = name_of("participant")
    deliverable = CharField(source="deliverable.key")
    title = CharField(source="deliverable.label")
    due = DateField(allow_null=True)
    is_extended = BooleanField()
    delivered_at = DateTimeField(allow_null=True)
    state = ChoiceField([state.value for state in progress.State])
    is_owed = BooleanField(help_text="Missing, and the stage lets the institute deliver it.")


class NudgedShape(Shape):
    nudged = Texts(help_text="The institutes' names.")


def _extensions(viewer: Viewer) -> QuerySet[Extension]:
    return Extension.objects.visible_to(viewer).exclude(day=None).select_related("participant")


@routes.get("deadlines/", Action.SEE_SUMMARY, gives=Page(DeadlineShape))
def list_deadlines(viewer: Viewer) -> object:
    """The milestones and their dates."""
    dates, usual = due_dates_of(viewer.comparison), deadlines.milestones_of(viewer.comparison)
    return [
        {
            "milestone": key,
            "title": milestones.label_of(key),
            "day": day,
            "own_day": dates.day(viewer.participant, key),
            "own_end": dates.at(viewer.participant, key),
        }
        for key, day in deadlines.dates_of(viewer).items()
        if day or key in usual
    ]


@routes.post("deadlines/", Action.PLAN, takes=DatesShape)
def set_deadlines(viewer: Viewer, dates: milestones.Dates, move_later: bool) -> None:
    """Set or clear some dates. The members are told."""
    later = milestones.following(deadlines.dates_of(viewer), dates) if move_later else {}
    deadlines.set_dates(viewer, {**later, **dates})


@routes.post("deadlines/usual/", Action.PLAN, takes=PeriodShape)
def fill_usual_deadlines(viewer: Viewer, start: date, end: date) -> None:
    """Set the period of the measurements, and give each milestone with no date its usual one."""
    deadlines.fill_usual_dates(viewer, start, end)


@routes.get("extensions/", Action.SEE_SETUP, gives=Page(ExtensionShape))
def list_extensions(viewer: Viewer) -> object:
    """The extensions. A participant gets its own."""
    return _extensions(viewer)


@routes.post("extensions/", Action.PLAN, takes=ExtensionShape, gives=ExtensionShape)
def give_extension(
    viewer: Viewer, participant: Participant, milestone: str, **values: Any
) -> object:
    """Give an institute its own, later date."""
    deadlines.extend(viewer, participant, milestone, **values)
    return get_object_or_404(_extensions(viewer), participant=participant, milestone=milestone)


@routes.delete("extensions/{extension_id}/", Action.PLAN, among=_extensions)
def take_back_extension(viewer: Viewer, extension: Extension) -> None:
    """Take an extension back."""
    deadlines.extend(viewer, extension.participant, extension.milestone, None)


@routes.get("reminders/", Action.SEE_SETUP, gives=RemindersShape)
def get_reminders(viewer: Viewer) -> object:
    """When those who owe something are reminded."""
    return deadlines.plan_of(viewer)


@routes.put("reminders/", Action.PLAN, takes=RemindersShape, gives=RemindersShape)
def set_reminders(
    viewer: Viewer, remind_days_before: list[int], remind_days_after: list[int]
) -> object:
    """Set the days of the reminders."""
    reminders.set_intervals(viewer, remind_days_before, remind_days_after)
    return deadlines.plan_of(viewer)


@routes.get("progress/", Action.SEE_SETUP, gives=Page(DeliveryShape))
def list_progress(viewer: Viewer) -> object:
    """Who has delivered what, and when. A participant gets its own."""
    return [cell for row in progress.matrix(viewer).rows for cell in row.cells if cell]


@routes.post("participants/{participant_id}/nudge/", Action.PLAN)
def nudge(viewer: Viewer, participant: Participant) -> None:
    """Remind an institute now of all that it owes; once a day at most."""
    reminders.nudge(viewer, participant)


@routes.post("progress/nudge-overdue/", Action.PLAN, gives=NudgedShape, status=200)
def nudge_overdue(viewer: Viewer) -> object:
    """Remind every institute that is overdue, unless it was nudged within a day."""
    return {"nudged": reminders.nudge_overdue(viewer)}
