"""Loading on two cores. SQLite has one writer, so a second process fills a database of its own."""

import sqlite3
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from django.db import connection

from apps.jobs.forking import forked

_T = TypeVar("_T")
_FIRST_SERIAL = 1_000_000  # of the second database, so that no two rows share a key


@contextmanager
def started(load: Callable[[], _T]) -> Iterator[Callable[[], _T]]:
    """Yields a function that adds the rows of `load` to the database, and returns its outcome.

    `load` may only add rows, to tables that are empty now.
    """
    # NumPy on macOS is not safe across a fork.
    if connection.vendor != "sqlite" or connection.in_atomic_block or sys.platform != "linux":
        yield load
        return
    with TemporaryDirectory(prefix="keycomp-") as folder:
        path = Path(folder, "second.sqlite3")
        tables = _copy_database(path)
        connection.close()
        outcomes = forked(_loading_into(path, load))

        def finish() -> _T:
            [outcome] = outcomes
            _copy_rows(path, tables)
            return outcome

        yield finish


def _copy_database(path: Path) -> list[str]:
    """Returns its empty tables."""
    names = connection.introspection.table_names()
    with closing(sqlite3.connect(path)) as second, second:
        connection.connection.backup(second)
        tables = [name for name in names if not _rows(second, name).fetchone()]
        for name in tables:
            second.execute("DELETE FROM sqlite_sequence WHERE name = ?", [name])
            second.execute("INSERT INTO sqlite_sequence VALUES (?, ?)", [name, _FIRST_SERIAL])
    return tables


def _loading_into(path: Path, load: Callable[[], _T]) -> Iterator[_T]:
    connection.settings_dict["NAME"] = path
    yield load()
    connection.close()


def _copy_rows(path: Path, tables: list[str]) -> None:
    with closing(sqlite3.connect(path)) as second:
        for name in tables:
            rows = _rows(second, name)
            marks = ", ".join("?" * len(rows.description))
            connection.connection.executemany(f'INSERT INTO "{name}" VALUES ({marks})', rows)  # noqa: S608


def _rows(database: sqlite3.Connection, table: str) -> sqlite3.Cursor:
    return database.execute(f'SELECT * FROM "{table}"')  # noqa: S608, the name is a model's
