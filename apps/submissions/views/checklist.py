"""Where an institute stands, where all institutes stand, and the receipts."""

from dataclasses import dataclass
from datetime import date
from uuid import UUID

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from apps.comparisons import sealing
from apps.comparisons.designs import setup_of
from apps.comparisons.models import Instrument, Participant
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.planning.due import due_dates_of, today
from apps.submissions import contents, instruments, proposals, receipts
from apps.submissions.completeness import budget_gaps
from apps.submissions.designs import annexes_of
from apps.submissions.lateness import MILESTONES, late_among
from apps.submissions.models import Kind, Notice, Submission
from apps.submissions.models.submission import SubmissionQuerySet
from apps.submissions.occasions import terms_given
from apps.submissions.requirements import is_required
from apps.submissions.rereading import standing
from apps.submissions.views.frame import subtabs

# More than any real comparison has. The first look at each instrument recomputes its budgets.
_INSTRUMENTS_ON_A_PAGE = 50
_PAGES = {
    Kind.ANNEX_A: "annex_a",
    Kind.RESULTS: "results",
    Kind.BUDGET: "budget",
    Kind.REPORT: "report",
}


@dataclass(frozen=True)
class Item:
    """One line of an instrument's checklist."""

    kind: Kind
    current: Submission | None
    proposal: Submission | None
    needed: bool
    due: date | None
    overdue: bool
    # The name of the page on which it can be submitted now, or "".
    url_name: str
    task: str


def _by_kind(rows: SubmissionQuerySet) -> dict[tuple[UUID, str], Submission]:
    light = rows.defer("content", "source", "warnings").prefetch_related("participant")
    return {(row.instrument_id, row.kind): row for row in light}


def _withdrawn(rows: SubmissionQuerySet) -> set[object]:
    return contents.withdrawn(rows.current().filter(kind=Kind.WITHDRAWAL))


@page(Action.SEE_RECEIPTS)
def index(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    if not viewer.can(Action.SEE_OWN_SUBMISSIONS):
        return redirect(subtabs(viewer)[0][1])
    comparison, institute = viewer.comparison, viewer.institute
    own = Submission.objects.visible_to(viewer).filter(participant=institute)
    current, pending = _by_kind(own.current()), _by_kind(proposals.pending(viewer))
    gaps, withdrawn, dates = budget_gaps(own), _withdrawn(own), due_dates_of(comparison)
    notices = Notice.objects.visible_to(viewer).filter(participant=institute)
    answers = list(notices.values_list("instrument", "answer", "answer__correction"))
    tasks = {
        Kind.ANNEX_A: annexes_of(comparison).annex_a_task,
        Kind.RESULTS: "Submit results",
        Kind.BUDGET: "Submit a budget",
        Kind.REPORT: "Attach a report",
    }
    needed = {kind for kind in _PAGES if is_required(kind, comparison, institute)}
    cards, removable = [], instruments.removable(viewer)
    for instrument in instruments.own_instruments(viewer):
        asked = [(answer, fix) for pk, answer, fix in answers if pk == instrument.pk]
        items = []
        for kind, name in _PAGES.items():
            due = dates.day(institute, MILESTONES[kind]) if kind in needed else None
            is_open = terms_given(viewer, kind, asked) and instrument.pk not in withdrawn
            items.append(
                Item(
                    kind=kind,
                    current=current.get((instrument.pk, kind)),
                    proposal=pending.get((instrument.pk, kind)),
                    needed=kind in needed,
                    due=due,
                    overdue=bool(due and due < today(comparison)),
                    url_name=f"submissions:{name}" if is_open else "",
                    task=tasks[kind],
                )
            )
        cards.append(
            {
                "instrument": instrument,
                "items": items,
                "gap": gaps.get(instrument.pk, ""),
                "withdrawn": instrument.pk in withdrawn,
                "proposal": pending.get((instrument.pk, Kind.WITHDRAWAL)),
                "may_remove": instrument.pk in removable,
                "may_withdraw": terms_given(viewer, Kind.WITHDRAWAL, asked),
            }
        )
    context = {
        "subtabs": subtabs(viewer),
        "cards": cards,
        "late": late_among(dates, current.values()),
        "registers": setup_of(comparison).participants_name_instruments,
        "must_seal": viewer.can(Action.SEAL) and institute in sealing.must_seal(viewer),
        "notices": notices.unanswered().select_related("instrument"),
        "rereadings": standing.open_among(own),
    }
    return render(request, "submissions/index.html", context)


@page(Action.SEE_ALL_SUBMISSIONS)
def overview(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    registered = Instrument.objects.visible_to(viewer).select_related("participant")
    in_order = registered.order_by("participant__created_at", "created_at", "name")
    listed = Paginator(in_order, _INSTRUMENTS_ON_A_PAGE).get_page(request.GET.get("page"))
    visible = Submission.objects.visible_to(viewer).filter(instrument__in=list(listed))
    current, withdrawn = _by_kind(visible.current()), _withdrawn(visible)
    gaps = budget_gaps(visible) if viewer.can(Action.SEE_EVALUATION) else {}
    measuring = Participant.objects.visible_to(viewer).filter(measures=True)
    rows = [
        {
            "instrument": instrument,
            "submissions": [current.get((instrument.pk, kind)) for kind in _PAGES],
            "withdrawn": instrument.pk in withdrawn,
            "gap": gaps.get(instrument.pk, ""),
        }
        for instrument in listed
    ]
    context = {
        "subtabs": subtabs(viewer),
        "kinds": list(_PAGES),
        "page": listed,
        "rows": rows,
        "differing": {each.submission_id for each in standing.open_to(viewer)},
        "late": late_among(due_dates_of(viewer.comparison), current.values()),
        "registers": setup_of(viewer.comparison).participants_name_instruments,
        "unregistered": measuring.exclude(pk__in=registered.values("participant")),
    }
    return render(request, "submissions/overview.html", context)


@page(Action.SEE_RECEIPTS)
def all_receipts(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    context = {"subtabs": subtabs(viewer), "receipts": receipts.receipts_seen_by(viewer)}
    return render(request, "submissions/receipts.html", context)
