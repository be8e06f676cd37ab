"""The append-only audit trail. An entry says what was done, never a measured value."""

from collections.abc import Iterable, Iterator
from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from apps.comparisons import extensions
from apps.comparisons.models import Audience, AuditEntry, AuditHead, Comparison, Participant
from apps.comparisons.trail import chain
from apps.comparisons.trail.coverage import COVERED
from apps.comparisons.trail.row_changes import RecordedRows
from apps.comparisons.trail.watching import RowWatcher
from apps.comparisons.viewer import Viewer

# Opening the same thing again within this time makes no new entry.
_ONE_VISIT = timedelta(minutes=30)


@transaction.atomic(savepoint=False)
def record(
    viewer: Viewer,
    event: str,
    text: str,
    audience: Audience,
    *,
    participant: Participant | None = None,
    subject: tuple[UUID, str] | None = None,
    mentions: Iterable[str] = (),
) -> AuditEntry:
    """Append an entry. `subject` is the id and SHA-256 of something stored that it vouches for.

    `mentions` are the addresses in `text`, or each `User.name_and_address`: erasure needs them.
    """
    if not RowWatcher.active(viewer.comparison.pk):  # whoever is `recording` holds the lock
        viewer.comparison.locked()
    return chain.append(
        viewer.comparison,
        viewer.user,
        mentions=mentions,
        participant_id=participant.pk if participant else None,
        audience=audience,
        event=event,
        text=text,
        subject_id=subject[0] if subject else None,
        subject_sha256=subject[1] if subject else "",
    )


def record_unrecorded(comparison: Comparison) -> None:
    """Note rows that differ from the trail now, so that putting them back later hides nothing.

    Call it under the lock, just before something that was computed from them is stored.
    """
    recorded, seen = RecordedRows.of(comparison), {}
    for key in COVERED.keys() & recorded.tables.keys():
        if rows := recorded.unrecorded(COVERED[key], comparison):
            seen[key] = {
                pk: {name: (found, found) for name, (_, found) in fields.items()}
                for pk, fields in rows.items()
            }
    if seen:
        chain.append_rows(comparison, None, seen)


def record_opening(viewer: Viewer, what: str, owner: Participant | None = None) -> None:
    """Note that the viewer opened blind data: an institute's, or (no owner) everybody's."""
    if viewer.comparison.is_published or (owner and owner == viewer.participant):
        return
    text = f"Opened {what}."
    just_now = AuditEntry.objects.filter(
        comparison=viewer.comparison,
        actor_id=viewer.person.pk,
        text=text,
        created_at__gt=timezone.now() - _ONE_VISIT,
    )
    if not just_now.exists():
        audience = Audience.INSTITUTE if owner else Audience.PILOT
        record(viewer, "opened", text, audience, participant=owner)


def head(comparison: Comparison) -> str:
    return AuditHead.objects.get(comparison=comparison).sha256


def length(comparison: Comparison) -> int:
    return AuditHead.objects.values_list("number", flat=True).get(comparison=comparison)


def last_change(comparison: Comparison) -> str | None:
    """The hash of the last entry that is not about reading. None in the middle of a change."""
    if RowWatcher.active(comparison.pk):
        return None
    entries = AuditEntry.objects.filter(comparison=comparison).exclude(event="opened")
    return entries.values_list("sha256", flat=True).first()


def has_link(comparison: Comparison, sha256: str) -> bool:
    return comparison.audit_entries.filter(sha256=sha256).exists()


def verify(comparison: Comparison) -> Iterator[str]:
    """Everything that does not match: in the chain, and between it and what it vouches for."""
    with transaction.atomic():
        comparison.locked()
        entries = list(comparison.audit_entries.order_by("number"))
        last = AuditHead.objects.filter(comparison=comparison).first()
        stored = [thing for source in extensions.VOUCHED for thing in source(comparison)]
        rows = list(RecordedRows(entries).findings(comparison))
        files = {file for table in COVERED.values() for file in table.files(comparison.pk)}

    previous = ""
    erasure = max((each.number for each in entries if each.event == "account-erased"), default=0)
    for entry in entries:
        if entry.shown_actor != entry.actor and entry.number > erasure:
            yield f"Entry {entry.number} has lost its person, though no account was erased."
        if entry.previous != previous:
            yield f"The chain is broken before entry {entry.number}."
        if entry.digest() != entry.sha256:
            yield f"Entry {entry.number} was changed."
        previous = entry.sha256
    if last is None or (last.number, last.sha256) != (len(entries), previous):
        yield "The chain does not end at its recorded head: entries were removed or added."

    vouched = {entry.subject_id: entry for entry in entries if entry.subject_id}
    for thing in stored:
        if (voucher := vouched.pop(thing.id, None)) is None:
            yield f"{thing.label} is not in the audit trail."
        elif voucher.subject_sha256 != thing.sha256:
            yield f"{thing.label} differs from what entry {voucher.number} recorded."
        for file in thing.files:
            if not file.is_intact():
                yield f"{thing.label}: a stored file ({file.path}) is missing or was changed."
    for entry in vouched.values():
        yield f"What entry {entry.number} ({entry.event}) recorded is gone."

    yield from rows
    for file in files.difference(*(thing.files for thing in stored)):
        if not file.is_intact():
            yield f"A stored file ({file.path}) is missing or was changed."
