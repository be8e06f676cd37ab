from functools import partial

from allauth.account.signals import password_reset

from apps.comparisons import extensions
from apps.comparisons.extensions import Panel, Tab
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.jobs.kinds import KINDS
from apps.planning import deadlines, duties, feeds
from apps.planning.circulation import shipments
from apps.planning.designs import PLANNERS
from apps.planning.due import due_dates_of
from apps.planning.journey import by_loop, journey
from apps.planning.timeline import Timeline, timeline
from apps.planning.timetable import optimising, removal


def _dates(viewer: Viewer) -> Timeline:
    return timeline(due_dates_of(viewer.comparison), viewer.participant)


def _whereabouts(viewer: Viewer) -> list[shipments.Handover] | None:
    if not viewer.can(Action.SEE_SETUP):
        return None
    loops = by_loop(journey(viewer.comparison)).values()
    return [latest for loop in loops if (latest := shipments.latest_and_coming(loop)[0])] or None


def _has_design(design: str, viewer: Viewer) -> bool:
    return viewer.comparison.design == design


extensions.TABS += [
    Tab(30, "Deadlines", "planning:deadlines", Action.SEE_SETUP),
    *(
        Tab(35, planner.label, planner.url_name, Action.SEE_SETUP, partial(_has_design, design))
        for design, planner in PLANNERS.items()
    ),
    Tab(40, "Logistics", "planning:logistics", Action.SEE_LOGISTICS),
]
extensions.PANELS += [
    Panel(30, "planning/_dates_panel.html", _dates),
    Panel(35, "planning/_whereabouts_panel.html", _whereabouts),
]
extensions.DUTIES.append(duties.duties)
extensions.STAGE_CHECKS.append(shipments.missing_for)
extensions.ON_OPENING.append(deadlines.create)
extensions.ON_REMOVING.append(removal.release)
KINDS[optimising.KIND.name] = optimising.KIND
password_reset.connect(lambda user, **signal: feeds.revoke(user), weak=False)
