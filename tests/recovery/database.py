"""A launched site's database, from outside. It sets the moment at which a process is killed."""

import sqlite3
from contextlib import closing, contextmanager

import psycopg

from tests.processes import until

_MEGABYTE = 1 << 20


class Database:
    def __init__(self, site):
        self._url = site.environment.get("DATABASE_URL")
        self._path = site.data_dir / "keycomp.sqlite3"

    def _connect(self):
        if self._url:
            return closing(psycopg.connect(self._url, autocommit=True))
        return closing(sqlite3.connect(self._path, timeout=60, isolation_level=None))

    def rows(self, sql):
        with self._connect() as connection:
            cursor = connection.execute(sql)
            return cursor.fetchall() if cursor.description else []

    def count(self, rows):
        return self.rows(f"SELECT count(*) FROM {rows}")[0][0]

    def age(self, table, column):
        """In place of waiting for a heartbeat to go stale, or for a letter's next attempt."""
        self.rows(f"UPDATE {table} SET {column} = '2000-01-01' WHERE {column} IS NOT NULL")

    def stalling(self, table):
        """Whoever inserts into the table stops there, in mid-transaction.

        Yields a function that returns once somebody has. Kill that process before leaving.
        """
        return self._locking(table) if self._url else self._spinning(table)

    @contextmanager
    def _locking(self, table):
        waiting = (
            "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock' "
            f"AND query LIKE 'INSERT INTO \"{table}\"%'"
        )
        with self._connect() as connection, connection.transaction():
            connection.execute(f"LOCK TABLE {table} IN SHARE MODE")
            yield lambda: until(lambda: self.count(waiting))

    @contextmanager
    def _spinning(self, table):
        """SQLite cannot lock one table. A trigger overflows into the log, as a sign, and spins."""
        log = self._path.with_name(f"{self._path.name}-wal")
        with self._connect() as connection:  # while it is open, the log stays
            connection.execute("CREATE TABLE ballast (bytes)")
            sign = log.stat().st_size + 4 * _MEGABYTE
            connection.execute(
                f"CREATE TRIGGER stall AFTER INSERT ON {table} BEGIN "
                f"INSERT INTO ballast VALUES (zeroblob({sign + 4 * _MEGABYTE})); "
                "SELECT (WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) "
                "SELECT count(*) FROM n); END"
            )
            try:
                yield lambda: until(lambda: log.stat().st_size > sign)
            finally:
                connection.executescript("DROP TRIGGER stall; DROP TABLE ballast")
