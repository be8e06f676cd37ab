"""The optimiser, as a job that replaces the draft."""

from datetime import date
from typing import Any

from apps.comparisons import audit
from apps.comparisons.models import Audience
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.jobs import queue
from apps.jobs.kinds import JobKind, Store
from apps.jobs.models import Job
from apps.metrology.design import Progress
from apps.metrology.errors import InputError
from apps.metrology.timetable.request import Request
from apps.planning.timetable import slots
from apps.planning.timetable.request import wishes_of

_REMEDY = (
    "Under “Sessions and instruments”, you can add nights or a session, "
    "reopen a site, or let each instrument occupy fewer sites."
)


def start(
    viewer: Viewer, *, afresh: bool = False, plan_from: date | None = None, seed: int = 0
) -> Job:
    """Plan the nights from `plan_from` on, and never past ones. Pinned slots stay.

    The draft's other slots move as little as possible, unless it is to be planned `afresh`.
    """
    request = wishes_of(viewer).request
    if not request.sessions:
        raise InputError("There is no measurement session yet. Add one first.")
    first = (plan_from or date.min).isoformat()
    return queue.start(viewer, KIND.name, afresh=afresh, plan_from=first, seed=seed)


def _request(viewer: Viewer, arguments: dict[str, Any]) -> Request:
    wishes = wishes_of(viewer)
    first = max(date.fromisoformat(arguments["plan_from"]), wishes.request.plan_from)
    kept = tuple(s for s in wishes.request.previous if s.night < first or not arguments["afresh"])
    return wishes.changed(plan_from=first, previous=kept, seed=arguments["seed"]).remaining()


def _work(viewer: Viewer, arguments: dict[str, Any], progress: Progress) -> Store:
    # SciPy's solvers take 25 MB, which only a worker needs.
    from apps.metrology.timetable.optimiser import optimise

    request, draft = _request(viewer, arguments), slots.draft(viewer)
    try:
        plan = optimise(request, lambda share: progress(share, "Assigning sites and nights"))
    except InputError as error:
        raise InputError(*error.messages, _REMEDY) from None

    def store(viewer: Viewer) -> str:
        if (_request(viewer, arguments), slots.draft(viewer)) != (request, draft):
            raise InputError("The draft or its sessions were changed meanwhile. Try again.")
        slots.store_draft(viewer, plan.slots, request.fixed)
        text = f"Optimised the draft timetable, with seed {request.seed}."
        audit.record(viewer, "timetable", text, Audience.PROGRESS)
        return viewer.url("planning:draft")

    return store


KIND = JobKind(
    "timetable", "Planning the timetable", Action.PLAN, Action.PLAN, _work, back="planning:draft"
)
