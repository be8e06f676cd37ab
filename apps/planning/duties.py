"""What a person owes, across their comparisons."""

from collections.abc import Iterator, Sequence

from apps.comparisons.extensions import Duty
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer
from apps.planning.chores import BEFORE_MEASURING, open_chores
from apps.planning.designs import PLANNERS
from apps.planning.due import dated_duty, due_dates
from apps.planning.progress import owed_by


def duties(viewers: Sequence[Viewer]) -> Iterator[Duty]:
    running = {v.comparison.pk: v for v in viewers if v.comparison.stage != Stage.FINAL}
    dues = due_dates([viewer.comparison for viewer in running.values()])
    measuring = {key: dates for key, dates in dues.items() if running[key].participant}
    for delivery in owed_by([running[key].institute for key in measuring], measuring):
        viewer, owed = running[delivery.participant.comparison_id], delivery.deliverable
        yield dated_duty(viewer.comparison, owed.task, viewer.url(owed.url_name), delivery.due)
    for key, chore, day in open_chores(dues):
        if chore.action and (viewer := running[key]).can(chore.action):
            yield dated_duty(viewer.comparison, chore.task, viewer.url(chore.url_name), day)
    for key, viewer in running.items():
        early = viewer.comparison.stage in BEFORE_MEASURING
        if early and viewer.can(Action.PLAN) and not any(dues[key].common.values()):
            yield Duty(viewer.comparison, "Set the deadlines", viewer.url("planning:deadlines"))
    for design, planner in PLANNERS.items():
        own = [viewer for viewer in running.values() if viewer.comparison.design == design]
        yield from planner.duties(own, dues)
