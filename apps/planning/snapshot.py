"""The plans as part of a comparison's snapshot, and back."""

from dataclasses import replace
from typing import TypeVar

from django.utils import timezone

from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.metrology.snapshot import Snapshot
from apps.planning import deadlines
from apps.planning.designs import planner_of
from apps.planning.models import Deadline, Plan

_S = TypeVar("_S", bound=Snapshot)


def add_plans(viewer: Viewer, snapshot: _S) -> _S:
    """With the deadlines, and the published timetable or the circulation as it now stands."""
    viewer.require(Action.SEE_SETUP)
    dates = {key: day for key, day in deadlines.dates_of(viewer).items() if day}
    return replace(snapshot, deadlines=dates, **planner_of(viewer.comparison).fields(viewer))


def adopt(viewer: Viewer, snapshot: Snapshot) -> None:
    """Plan as `snapshot` says, telling nobody. Its sites and instruments must exist."""
    with writing(viewer, Action.PLAN) as viewer:
        for key in snapshot.deadlines.keys() - deadlines.dates_of(viewer).keys():
            Deadline(comparison=viewer.comparison, milestone=key).save_valid()
        deadlines.set_dates(viewer, snapshot.deadlines, tell=False)
        planner_of(viewer.comparison).adopt(viewer, snapshot)
        Plan.objects.visible_to(viewer).update(imported_at=timezone.now())
