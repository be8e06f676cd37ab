"""What an entry says of the rows that changed with it, and what all entries add up to."""

import json
from collections.abc import Iterable, Iterator

from django.core.exceptions import ValidationError
from django.utils.text import capfirst

from apps.comparisons.models import AuditEntry, Comparison
from apps.comparisons.trail.coverage import COVERED, CoveredTable, Rows

# Row id → field → its hash before and after. None stands for a row or field that is not there.
RowChanges = dict[str, dict[str, tuple[str | None, str | None]]]
# By table. A table that no entry has named is not in the trail yet.
Changes = dict[str, RowChanges]


def differences(before: Rows, after: Rows) -> RowChanges:
    found = {}
    for pk in before.keys() | after.keys():
        old, new = before.get(pk, {}), after.get(pk, {})
        if old != new:
            pairs = {name: (old.get(name), new.get(name)) for name in old.keys() | new.keys()}
            found[pk] = {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}
    return found


def encode(changes: Changes) -> str:
    return json.dumps(changes, sort_keys=True, separators=(",", ":")) if changes else ""


class RecordedRows:
    """A comparison's rows as its entries, given in order, say that they are."""

    def __init__(self, entries: Iterable[AuditEntry]) -> None:
        self.tables: dict[str, Rows] = {}
        # Where an entry changed what the entries before it had not left there.
        self.gaps: list[str] = []
        for entry in entries:
            try:
                for key, changes in json.loads(entry.rows or "{}").items():
                    self._apply(key, changes, entry.number)
            except (AttributeError, TypeError, ValueError):
                self.gaps.append(f"Entry {entry.number} cannot be read.")

    @classmethod
    def of(cls, comparison: Comparison) -> "RecordedRows":
        entries = AuditEntry.objects.filter(comparison=comparison).exclude(rows="")
        return cls(entries.only("number", "rows").order_by("number"))

    def _apply(self, key: str, changes: RowChanges, number: int) -> None:
        rows = self.tables.setdefault(key, {})
        for pk, fields in changes.items():
            row = rows.setdefault(pk, {})
            if odd := [name for name, (old, _) in fields.items() if row.get(name) != old]:
                self.gaps.append(f"{_name(key, pk, odd)} changed unrecorded before entry {number}.")
            for name, (_, new) in fields.items():
                if new is None:
                    row.pop(name, None)
                else:
                    row[name] = new
            if _deletes(fields):
                del rows[pk]

    def unrecorded(self, table: CoveredTable, comparison: Comparison) -> RowChanges:
        """How the stored rows differ from the recorded ones, in the fields that both have."""
        recorded, stored = self.tables.get(table.key, {}), table.rows(comparison.pk)
        for pk in recorded.keys() & stored.keys():
            stored[pk] = {name: stored[pk].get(name, was) for name, was in recorded[pk].items()}
        return differences(recorded, stored)

    def findings(self, comparison: Comparison) -> Iterator[str]:
        yield from self.gaps
        for key, table in COVERED.items():
            try:
                unrecorded = self.unrecorded(table, comparison)
            except (ArithmeticError, ValidationError, ValueError):
                yield f"The table {key} holds a value that KeyComp cannot have stored."
                continue
            if unrecorded and key not in self.tables:
                yield f"The table {key} is not in the audit trail. Was this site migrated?"
                continue
            for pk, fields in sorted(unrecorded.items()):
                if pk not in self.tables[key]:
                    yield f"{_name(key, pk)} was added unrecorded."
                elif _deletes(fields):
                    yield f"{_name(key, pk)} was deleted unrecorded."
                else:
                    yield f"{_name(key, pk, fields)} changed unrecorded."


def _deletes(fields: dict[str, tuple[str | None, str | None]]) -> bool:
    return "id" in fields and fields["id"][1] is None


def _name(key: str, pk: str, fields: Iterable[str] = ()) -> str:
    """By id: whoever runs the audit need not be allowed to know what a row says."""
    kind = capfirst(COVERED[key].model._meta.verbose_name) if key in COVERED else key
    names = sorted(fields)
    return f"{kind} {pk} ({', '.join(names)})" if names and "id" not in names else f"{kind} {pk}"
