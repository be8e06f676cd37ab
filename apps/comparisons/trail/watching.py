"""Finding the rows that a piece of code changes, however it changes them."""

import re
from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.db import connection

from apps.comparisons.trail.coverage import COVERED, Rows, by_table_name
from apps.comparisons.trail.row_changes import Changes, differences

_WRITE = re.compile(r'(?:INSERT(?: OR \w+)? INTO|UPDATE|DELETE FROM) "(\w+)"')
_SAVEPOINT = re.compile(r'(ROLLBACK TO )?SAVEPOINT "(\w+)"')


class RowWatcher:
    """A database execute wrapper. It reads a covered table just before the first write to it.

    Signals would miss `update` and `bulk_create`. A table that is not written costs nothing.
    """

    def __init__(self, comparison_id: UUID) -> None:
        self.comparison_id = comparison_id
        self._before: dict[str, Rows] = {}
        self._at_savepoint: dict[str, dict[str, Rows]] = {}

    @classmethod
    def active(cls, comparison_id: UUID) -> "RowWatcher | None":
        watchers = (each for each in connection.execute_wrappers if isinstance(each, cls))
        return next((each for each in watchers if each.comparison_id == comparison_id), None)

    def __call__(self, execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
        if write := _WRITE.match(sql):
            table = by_table_name().get(write[1])
            if table and table.key not in self._before:
                self._before[table.key] = table.rows(self.comparison_id)
        elif savepoint := _SAVEPOINT.match(sql):
            # A rollback undoes entries too, and what they had taken is then still to record.
            if savepoint[1]:
                self._before = dict(self._at_savepoint.get(savepoint[2], self._before))
            else:
                self._at_savepoint[savepoint[2]] = dict(self._before)
        return execute(sql, *arguments)

    def take_changes(self) -> Changes:
        """Those since the last call."""
        before, self._before = self._before, {}
        changes = {
            key: differences(rows, COVERED[key].rows(self.comparison_id))
            for key, rows in before.items()
        }
        return {key: rows for key, rows in changes.items() if rows}
