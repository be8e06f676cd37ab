"""Making a backup while the site runs."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.files.storage import default_storage
from django.db import DatabaseError, connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model
from django.utils import timezone

from apps import __version__
from apps.config.backup import archive, tables
from apps.config.backup.archive import Manifest, Table, Writer
from apps.metrology.errors import InputError

_STORED_FILES = "records_storedfile"
# Whoever reads a session's key is signed in with it.
SESSIONS = "django_session"


class NoFiles(Exception):
    """The database names stored files, and the storage has none of them."""


def back_up(path: Path, *, needs_files: bool = False) -> tuple[Manifest, list[str]]:
    """Also returns the stored files' faults. One lost file must not prevent every backup."""
    try:
        with archive.creating(path) as writer, _snapshot():
            created_at, loader = timezone.now(), MigrationLoader(connection)
            migrations = sorted(loader.applied_migrations)
            models = _models(loader, migrations)
            saved = {name: _add_table(writer, models[name]) for name in sorted(models)}
            # A file is stored before its row and never changed, so the snapshot covers it too.
            faults = list(_add_files(writer, models[_STORED_FILES]))
            if (
                needs_files
                and faults
                and not any(n.startswith(archive.FILES) for n in writer.sha256)
            ):
                raise NoFiles
            manifest = Manifest(
                archive.FORMAT, __version__, created_at, migrations, saved, writer.sha256
            )
            writer.finish(manifest)
    except (OSError, DatabaseError) as error:
        raise InputError(f"{path} was not written: {error}") from None
    return manifest, faults


@contextmanager
def _snapshot() -> Iterator[None]:
    """One view of the database throughout, for which no writer waits."""
    if connection.vendor == "postgresql":
        with transaction.atomic(durable=True), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")  # `atomic` would take the write lock
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _models(loader: MigrationLoader, migrations: list[tables.Migration]) -> dict[str, type[Model]]:
    if unknown := set(migrations) - set(loader.disk_migrations):
        raise InputError(
            f"A later KeyComp has changed this database ({'.'.join(min(unknown))}). "
            "Make the backup with that version."
        )
    models = tables.models_at(loader, migrations)
    if _STORED_FILES not in models:
        raise InputError("There is no installation here. Name one with --data-dir or DATABASE_URL.")
    models.pop(SESSIONS, None)
    return models


def _add_table(writer: Writer, model: type[Model]) -> Table:
    writer.add(archive.table_member(model._meta.db_table), tables.dump(model))
    return Table(list(tables.columns(model)), model._base_manager.count())


def _add_files(writer: Writer, stored_files: Any) -> Iterator[str]:
    for path, sha256 in stored_files._base_manager.values_list("path", "sha256").iterator():
        try:
            file = default_storage.open(path)
        except FileNotFoundError:
            yield f"The stored file {path} is missing."
            continue
        with file:
            if writer.add(archive.FILES + path, file.chunks()) != sha256:
                yield f"The stored file {path} was changed."
