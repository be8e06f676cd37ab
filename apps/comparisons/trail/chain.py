"""Appending to a comparison's hash chain. The caller holds the comparison's lock."""

import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection

from apps.accounts.models import User
from apps.comparisons.models import Audience, AuditEntry, AuditHead, Comparison
from apps.comparisons.trail.row_changes import Changes, encode
from apps.comparisons.trail.watching import RowWatcher


def append(
    comparison: Comparison,
    user: User | None,
    changes: Changes | None = None,
    mentions: Iterable[str] = (),
    **values: Any,
) -> AuditEntry:
    """Add an entry with `changes`, or else with the rows that changed since the last one."""
    if changes is None:
        watcher = RowWatcher.active(comparison.pk)
        changes = watcher.take_changes() if watcher else {}
    last, _ = AuditHead.objects.get_or_create(comparison=comparison)
    people = {*mentions, user.name_and_address} if user else set(mentions)
    entry = AuditEntry(
        comparison=comparison,
        number=last.number + 1,
        actor_id=user.pk if user else None,
        actor=user.name_and_address if user else "KeyComp",
        mentions={person: secrets.token_hex(16) for person in people},
        rows=encode(changes),
        previous=last.sha256,
        **values,
    )
    entry.sha256 = entry.digest()
    entry.save()
    last.number, last.sha256 = entry.number, entry.sha256
    last.save()
    return entry


def append_rows(comparison: Comparison, user: User | None, changes: Changes) -> None:
    """An entry for changes that have none of their own. No page shows it."""
    append(comparison, user, changes, event="rows", text="Changed rows.", audience=Audience.NOBODY)


@contextmanager
def recording(comparison: Comparison, user: User | None = None) -> Iterator[None]:
    """Put what changes in the comparison's covered tables into the chain. `writing` does this."""
    if RowWatcher.active(comparison.pk):
        yield
        return
    watcher = RowWatcher(comparison.pk)
    with connection.execute_wrapper(watcher):
        yield
    if changes := watcher.take_changes():
        append_rows(comparison, user, changes)
