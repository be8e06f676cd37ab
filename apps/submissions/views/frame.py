"""What the pages of the Submissions tab share."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from apps.comparisons.models import Instrument
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.planning.due import due_dates_of
from apps.submissions.lateness import late_among
from apps.submissions.models import Notice, Occasion, Submission
from apps.submissions.rereading import standing


def own_instrument(viewer: Viewer, instrument_id: UUID) -> Instrument:
    own = Instrument.objects.visible_to(viewer).filter(participant=viewer.institute)
    return get_object_or_404(own, pk=instrument_id)


def subtabs(viewer: Viewer) -> list[tuple[str, str]]:
    notices = viewer.can(Action.SEND_NOTICE) or Notice.objects.visible_to(viewer).exists()
    shown = [
        ("Your institute", "index", viewer.can(Action.SEE_OWN_SUBMISSIONS)),
        ("All institutes", "overview", viewer.can(Action.SEE_ALL_SUBMISSIONS)),
        ("Receipts", "receipts", True),
        ("Anomaly notices", "notices", notices),
        ("Files read again", "rereadings", standing.open_to(viewer).exists()),
        ("Changes after Draft A", "proposals", viewer.can(Action.SEE_DISCUSSION)),
    ]
    return [(label, viewer.url(f"submissions:{name}")) for label, name, when in shown if when]


def history_of(viewer: Viewer, instrument: Instrument, kind: str) -> dict[str, object]:
    """What _history.html and _marks.html need."""
    rows = Submission.objects.history_for(viewer).filter(instrument=instrument, kind=kind)
    history = list(rows.select_related("outcome", "participant").defer("content", "source"))
    return {"history": history, "late": late_among(due_dates_of(viewer.comparison), history)}


def received(request: HttpRequest, viewer: Viewer, submission: Submission) -> str:
    """Say what became of a submission, and return the address of its receipt."""
    if submission.repeated:
        messages.info(
            request,
            f"Exactly this is in already, as version {submission.version}, so no new version was "
            "made.",
        )
    elif submission.occasion == Occasion.PROPOSAL:
        messages.success(request, "Every other participant is now asked to agree.")
    else:
        messages.success(request, "Received.")
    return viewer.url("submissions:receipt", submission.pk)
