"""An institute's answer to a new reading of its originals."""

from dataclasses import replace

from django.utils import timezone

from apps.comparisons import audit
from apps.comparisons.models import Audience
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.formats.mapping import SheetMapping
from apps.metrology.errors import InputError
from apps.submissions.budgets.reading import read_or_keep, warnings_of
from apps.submissions.budgets.submitting import submit_budget
from apps.submissions.entry import fixed, tables_in
from apps.submissions.models import Kind, Rereading, Submission
from apps.submissions.occasions import action_for
from apps.submissions.rereading import standing
from apps.submissions.rereading.checking import read_again
from apps.submissions.results import submit_results


def require_open(viewer: Viewer, rereading: Rereading) -> None:
    """That it is the viewer's to answer, and can be answered now."""
    if rereading.submission.participant_id != viewer.institute.pk:
        raise Hidden
    viewer.require(action_for(viewer, Kind(rereading.submission.kind)))
    if not standing.open_to(viewer).filter(pk=rereading.pk).exists():
        raise InputError(
            "This is settled already: your institute has answered, or that version no longer "
            "counts."
        )


def confirm(
    viewer: Viewer,
    rereading: Rereading,
    mapping: SheetMapping | None = None,
    *,
    acknowledged: bool = False,
    reason: str = "",
) -> Submission:
    """Submit the stored originals again, as they read now, or under this mapping."""
    require_open(viewer, rereading)
    stored = rereading.submission
    new, instrument = read_again(stored), stored.instrument
    entry = replace(new.entry, mapping=mapping or new.entry.mapping)
    if stored.kind == Kind.RESULTS:
        return submit_results(viewer, instrument, entry, acknowledged=acknowledged, reason=reason)
    found = read_or_keep(fixed(tables_in(entry.files)[0], entry.fixes), entry.mapping)
    return submit_budget(
        viewer,
        instrument,
        (*new.kept, *found.checked()),
        files=entry.files,
        mapping=found.mapping,
        fixes=entry.fixes,
        warnings=warnings_of(found),
        acknowledged=acknowledged,
        reason=reason,
    )


def keep_stored(viewer: Viewer, rereading: Rereading) -> None:
    """Answer that the stored figures are the ones meant, as after changing them by hand."""
    submission = rereading.submission
    with writing(viewer, action_for(viewer, Kind(submission.kind))) as viewer:
        require_open(viewer, rereading)
        Rereading.objects.filter(pk=rereading.pk).update(kept_at=timezone.now())
        text = f"Kept as it is stored, although its files now read differently: {submission}."
        audit.record(viewer, "kept", text, Audience.INSTITUTE, participant=submission.participant)
