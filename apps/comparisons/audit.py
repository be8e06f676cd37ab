"""The append-only audit trail. An entry says what was done, never a measured value."""

from collections.abc import Iterator
from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from apps.comparisons import extensions
from apps.comparisons.models import Audience, AuditEntry, AuditHead, Comparison, Participant
from apps.comparisons.stages import PUBLISHED
from apps.comparisons.viewer import Viewer

# Opening the same thing again within this time makes no new entry.
_ONE_VISIT = timedelta(minutes=30)


@transaction.atomic
def record(
    viewer: Viewer,
    event: str,
    text: str,
    audience: Audience,
    *,
    participant: Participant | None = None,
    subject: tuple[UUID, str] | None = None,
) -> AuditEntry:
    """Append an entry. `subject` is the id and SHA-256 of something stored that it vouches for."""
    viewer.comparison.locked()
    last, _ = AuditHead.objects.get_or_create(comparison=viewer.comparison)
    user = viewer.user
    entry = AuditEntry(
        comparison=viewer.comparison,
        number=last.number + 1,
        actor_id=user.pk if user else None,
        actor=f"{user.name} <{user.email}>" if user else "KeyComp",
        participant_id=participant.pk if participant else None,
        audience=audience,
        event=event,
        text=text,
        subject_id=subject[0] if subject else None,
        subject_sha256=subject[1] if subject else "",
        previous=last.sha256,
    )
    entry.sha256 = entry.digest()
    entry.save()
    last.number, last.sha256 = entry.number, entry.sha256
    last.save()
    return entry


def record_opening(viewer: Viewer, what: str, owner: Participant | None = None) -> None:
    """Note that the viewer opened blind data: an institute's, or (no owner) everybody's."""
    if viewer.comparison.stage in PUBLISHED or (owner and owner == viewer.participant):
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


def has_link(comparison: Comparison, sha256: str) -> bool:
    return comparison.audit_entries.filter(sha256=sha256).exists()


def verify(comparison: Comparison) -> Iterator[str]:
    """Everything that does not match: in the chain, and between it and what it vouches for."""
    with transaction.atomic():
        comparison.locked()
        entries = list(comparison.audit_entries.order_by("number"))
        last = AuditHead.objects.filter(comparison=comparison).first()
        stored = [thing for source in extensions.VOUCHED for thing in source(comparison)]

    previous = ""
    for entry in entries:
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
