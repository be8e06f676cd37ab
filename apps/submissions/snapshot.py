"""The current submissions, as part of a comparison's snapshot."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import replace

from django.db.models import Q
from msgspec import Raw

from apps.comparisons.models import AuditEntry
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer
from apps.metrology.artefact.snapshot import Result
from apps.metrology.budget.influences import answers_in_use
from apps.metrology.snapshot import Snapshot, SubmittedBudgets
from apps.planning.snapshot import add_plans
from apps.submissions import contents
from apps.submissions.designs import annexes_of
from apps.submissions.models import BudgetAcceptance, Kind, Occasion, Submission
from apps.submissions.models.submission import SubmissionQuerySet

_WHAT = {
    Kind.ANNEX_A: "the description",
    Kind.RESULTS: "the results",
    Kind.BUDGET: "the uncertainty budget",
    Kind.INFLUENCES: "the answers to the required influence quantities",
    Kind.REPORT: "the signed report",
}


def add_submissions(viewer: Viewer, snapshot: Snapshot, *, raw: bool = False) -> Snapshot:
    """Add everybody's current Annex A, results and budgets, and the notes that a report prints.

    With `raw` there are no budgets, and each artefact's result stays the JSON that it is stored
    as. That is enough to compare results, in a fraction of the time.
    """
    viewer.require(Action.SEE_EVALUATION)
    visible = Submission.objects.visible_to(viewer)
    notes = (*snapshot.notes, *_notes(visible))
    return replace(_filled(viewer, snapshot, visible, raw), notes=notes)


def own_snapshot(viewer: Viewer) -> Snapshot:
    """The protocol and plans, with the submissions of the viewer's institute and no other's."""
    own = Submission.objects.visible_to(viewer).filter(participant=viewer.institute)
    return _filled(viewer, add_plans(viewer, setup_snapshot(viewer)), own)


def own_is_unchanged(viewer: Viewer, since: int) -> bool:
    """Whether an `own_snapshot` that was read after this `audit.length` is surely still right.

    It is if all that happened since is that other institutes submitted, and changed no row.
    """
    entries = AuditEntry.objects.filter(comparison=viewer.comparison, number__gt=since)
    others = Q(event="submitted", rows="") & ~Q(participant_id=viewer.institute.pk)
    return not entries.exclude(others).exists()


def fingerprint(viewer: Viewer) -> str:
    """Changes whenever what `add_submissions` adds may have. It reads no content."""
    viewer.require(Action.SEE_EVALUATION)
    visible = Submission.objects.visible_to(viewer)
    counted = visible.current().filter(~Q(kind=Kind.REPORT) | _NOTED)
    acceptances = BudgetAcceptance.objects.filter(submission__comparison=viewer.comparison)
    ids = [*counted.values_list("pk", flat=True), *acceptances.values_list("pk", flat=True)]
    return hashlib.sha256(json.dumps(sorted(map(str, ids))).encode()).hexdigest()


def _filled(
    viewer: Viewer, snapshot: Snapshot, submissions: SubmissionQuerySet, raw: bool = False
) -> Snapshot:
    annexes = annexes_of(viewer.comparison)
    row_type = Raw if raw and annexes.row_type is Result else annexes.row_type
    unread = [Kind.REPORT, Kind.BUDGET] if raw else [Kind.REPORT]
    counted = submissions.current().exclude(kind__in=unread).order_by()
    rows = list(counted.select_related("instrument").only("instrument__name", "kind", "content"))
    withdrawn, reasons = contents.withdrawn(rows), contents.acceptances(rows)
    current = {
        (row.instrument.name, row.kind): row
        for row in rows
        if row.kind == Kind.ANNEX_A or row.instrument_id not in withdrawn
    }
    answers, results, budgets = {}, list[object](), []
    for owner in annexes.owners(snapshot):
        if annex_a := current.get((owner, Kind.ANNEX_A)):
            answers[owner] = contents.answers_in(annex_a)
        results += contents.decode(current.get((owner, Kind.RESULTS)), row_type)
        budget = current.get((owner, Kind.BUDGET))
        parsed = contents.budgets_in(budget)
        accepted = reasons.get(budget.pk, "") if budget else ""
        if parsed or accepted:
            said = contents.answers_in(current.get((owner, Kind.INFLUENCES)))
            budgets.append(
                SubmittedBudgets(
                    owner=owner,
                    budgets=parsed,
                    accepted_as_document=accepted,
                    answers=answers_in_use(parsed, snapshot.required_influences, said),
                )
            )
    return annexes.fill(replace(snapshot, budgets=tuple(budgets)), answers, results)


# A correction on a notice is not among these: it stays between the institute and the pilot.
_NOTED = Q(after_sealing=True) | Q(occasion=Occasion.PROPOSAL)


def _notes(submissions: SubmissionQuerySet) -> Iterator[str]:
    rows = submissions.select_related("participant", "instrument").order_by("created_at")
    for row in rows.current().filter(kind=Kind.WITHDRAWAL).exclude(_NOTED):
        if contents.withdraws(row):
            yield f"{_deed(row)} before submissions closed."
    for row in rows.in_effect().filter(_NOTED):
        when = "after sealing its results"
        if row.occasion == Occasion.PROPOSAL:
            when = "after Draft A, with the agreement of all participants"
        yield f"{_deed(row)} on {row.created_at:%Y-%m-%d}, {when}. Its reason: {row.reason}"


def _deed(row: Submission) -> str:
    who, instrument = row.participant.name, row.instrument.name
    if row.kind == Kind.WITHDRAWAL:
        what = "its results" if who == instrument else instrument
        return (
            f"{who} withdrew {what}" if contents.withdraws(row) else f"{who} entered {what} again"
        )
    verb = "submitted" if row.version == 1 else "changed"
    what = _WHAT[Kind(row.kind)]
    if who == instrument:
        return f"{who} {verb} {what.replace('the', 'its', 1)}"
    return f"{who} {verb} {what} of {instrument}"
