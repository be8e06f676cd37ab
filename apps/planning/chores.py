"""What the organiser and the pilot owe by a milestone."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from uuid import UUID

from apps.comparisons.models import Role, Site
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.planning.designs import planner_of
from apps.planning.due import DueDates
from apps.planning.milestones import Milestone
from apps.planning.models import TimetableVersion

BEFORE_MEASURING = (Stage.PREPARATION, Stage.REGISTRATION)


@dataclass(frozen=True)
class Chore:
    milestone: str
    task: str
    url_name: str
    # It is listed for those who may do `action`, and those in `roles` are reminded of it.
    action: Action | None
    roles: tuple[Role, ...] = (Role.PILOT, Role.ORGANISER)


_GRADIENTS = Chore(
    Milestone.GRADIENTS,
    "Enter the measured gradients, with their uncertainties",
    "comparisons:setup",
    Action.EDIT_STATION,
)
# Only for reminders: the reports app lists these duties, and knows the next step in them.
_DRAFTS = {
    stage: Chore(milestone, task, "comparisons:stage", None, (Role.PILOT,))
    for stage, milestone, task in (
        (Stage.EVALUATION, Milestone.DRAFT_A, "Release Draft A"),
        (Stage.DRAFT_A, Milestone.DRAFT_B, "Publish Draft B"),
    )
}


def open_chores(dues: Mapping[UUID, DueDates]) -> Iterator[tuple[UUID, Chore, date]]:
    """The comparison's id, the chore and its date, in a fixed number of queries."""
    sites = Site.objects.filter(comparison__in=list(dues), u_b=None)
    unmeasured = set(sites.values_list("comparison_id", flat=True))
    versions = TimetableVersion.objects.filter(comparison__in=list(dues))
    published = set(versions.values_list("comparison_id", flat=True))
    for key, dates in dues.items():
        stage, planner = Stage(dates.comparison.stage), planner_of(dates.comparison)
        chores = [_DRAFTS[stage]] if stage in _DRAFTS else []
        if key in unmeasured and stage in (*BEFORE_MEASURING, Stage.MEASUREMENT):
            chores.append(_GRADIENTS)
        if stage in BEFORE_MEASURING and key not in published and not dates.stays:
            start = Milestone.MEASUREMENTS_START
            chores.append(Chore(start, planner.task, planner.url_name, Action.PLAN))
        for chore in chores:
            if day := dates.common.get(chore.milestone):
                yield key, chore, day
