from apps.planning.models.circulation import BlockedPeriod, Condition, Confirmation, Step, Visit
from apps.planning.models.deadlines import CalendarFeed, Deadline, Extension, Plan
from apps.planning.models.logistics import LogisticsDocument, Needs
from apps.planning.models.timetable import (
    Availability,
    Closure,
    DraftSlot,
    Entrant,
    MeasurementSession,
    PublishedSlot,
    TimetableVersion,
)

__all__ = [
    "Availability",
    "BlockedPeriod",
    "CalendarFeed",
    "Closure",
    "Condition",
    "Confirmation",
    "Deadline",
    "DraftSlot",
    "Entrant",
    "Extension",
    "LogisticsDocument",
    "MeasurementSession",
    "Needs",
    "Plan",
    "PublishedSlot",
    "Step",
    "TimetableVersion",
    "Visit",
]
