"""Taking rows into the trail as they stand: when a comparison opens, and when the site upgrades."""

from contextlib import suppress
from typing import Any
from uuid import UUID

from django.apps.registry import Apps
from django.core.exceptions import FieldError
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from apps.comparisons.models import Audience, Comparison
from apps.comparisons.trail import chain
from apps.comparisons.trail.coverage import COVERED, CoveredTable, Rows
from apps.comparisons.trail.row_changes import Changes, RecordedRows, RowChanges, differences

_UPGRADED = "KeyComp was upgraded. What the trail did not yet cover was recorded as it stood."

# From `before_migrating` to `after_migrating`: comparison → table → rows.
_before_migrating: dict[UUID, dict[str, Rows]] = {}


def at_opening(comparison: Comparison) -> None:
    changes = {key: differences({}, table.rows(comparison.pk)) for key, table in COVERED.items()}
    chain.append_rows(comparison, None, changes)


def before_migrating(apps: Apps, plan: object = True, **signal: Any) -> None:
    """Read the rows through the old models, to tell a migration's changes from anybody else's."""
    _before_migrating.clear()
    if not plan or not _has_comparisons():
        return
    for pk in Comparison.objects.values_list("pk", flat=True):
        tables = _before_migrating[pk] = {}
        for key, table in COVERED.items():
            with suppress(LookupError, FieldError):  # the migrations will make it
                tables[key] = table.rows(pk, apps.get_model(table.label))


def after_migrating(**signal: Any) -> None:
    """Record what the migrations changed, and the tables and fields that are new to the trail."""
    if _has_comparisons() and is_migrated():
        for comparison in Comparison.objects.all():
            with transaction.atomic():
                comparison.locked()
                if changes := _news(comparison, _before_migrating.get(comparison.pk, {})):
                    values = {"event": "baseline", "text": _UPGRADED, "audience": Audience.PEOPLE}
                    chain.append(comparison, None, changes, **values)
    _before_migrating.clear()


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def _has_comparisons() -> bool:
    is_there = Comparison._meta.db_table in connection.introspection.table_names()
    return is_there and Comparison.objects.exists()


def _news(comparison: Comparison, before: dict[str, Rows]) -> Changes:
    recorded, changes = RecordedRows.of(comparison).tables, {}
    for key, table in COVERED.items():
        if key not in recorded:
            changes[key] = differences({}, table.rows(comparison.pk))
        elif rows := _migrated(table, comparison, recorded[key], before.get(key)):
            changes[key] = rows
    return changes


def _migrated(
    table: CoveredTable, comparison: Comparison, recorded: Rows, before: Rows | None
) -> RowChanges:
    fields = set(table.fields())
    if before is None and all(fields <= row.keys() for row in recorded.values()):
        return {}
    now = table.rows(comparison.pk)
    changes = {} if before is None else differences(before, now)
    for pk in recorded.keys() & now.keys():
        for name in fields - recorded[pk].keys():
            changes.setdefault(pk, {})[name] = (None, now[pk][name])
    return changes
