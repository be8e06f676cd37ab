"""Restoring a backup of this or any earlier version, in one transaction."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.core.exceptions import SuspiciousFileOperation, ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

from apps.config.backup import tables
from apps.config.backup.archive import FILES, Archive, sha256_of, table_member, too_new
from apps.config.backup.saving import SESSIONS
from apps.metrology.errors import InputError

# These have rows as soon as a site has been started and looked at.
_NOBODYS = {"auth_permission", "django_content_type", "jobs_heartbeat", SESSIONS}


def restore(archive: Archive) -> None:
    """Build the schema that the backup had, load it, and migrate from there to today's."""
    manifest = archive.manifest
    loader = MigrationLoader(None)
    if unknown := set(manifest.migrations) - set(loader.disk_migrations):
        raise too_new(manifest.version, f"migration {'.'.join(min(unknown))}")
    try:
        # SQLite changes a schema inside a transaction only if its key checks were off before.
        with (
            _new_files() as new_files,
            connection.constraint_checks_disabled(),
            transaction.atomic(durable=True),
        ):
            _drop_empty_schema()
            _migrate([node for node in manifest.migrations if node in loader.graph.nodes])
            _load_tables(archive, tables.models_at(loader, manifest.migrations))
            for path in manifest.files:
                _put_file(archive, path, new_files)
            _upgrade(loader, manifest.migrations)
    except (OSError, DatabaseError, SuspiciousFileOperation) as error:
        raise InputError(f"Nothing was restored: {error}") from None
    call_command("migrate", verbosity=0)  # only for what apps do after migrating


def _drop_empty_schema() -> None:
    """A site that was started once has today's tables, which may be newer than the backup's."""
    loader = MigrationLoader(connection)
    models = tables.models_at(loader, loader.applied_migrations)
    if any(models[name]._base_manager.exists() for name in models.keys() - _NOBODYS):
        raise InputError(
            "This installation holds data, and a restore never replaces any. "
            "Give it a new --data-dir, or an empty database."
        )
    with connection.schema_editor() as editor:
        for name in [*models, "django_migrations"] if models else []:
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(name)})


def _upgrade(loader: MigrationLoader, applied: list[tables.Migration]) -> None:
    from apps.comparisons.trail import baseline  # models load only once Django is set up

    nodes = [node for node in applied if node in loader.graph.nodes]
    baseline.before_migrating(loader.project_state(nodes).apps, set(loader.graph.nodes) - {*nodes})
    _migrate(loader.graph.leaf_nodes())
    baseline.after_migrating()


def _migrate(targets: list[tables.Migration]) -> None:
    def check_keys(action: str, *_: object) -> None:
        # PostgreSQL alters no table whose deferred checks are still to run.
        if action == "apply_success" and connection.vendor == "postgresql":
            connection.check_constraints()

    executor = MigrationExecutor(connection, check_keys)
    graph, applied = executor.loader.graph, executor.loader.applied_migrations
    # Given a target that it has passed already, Django would plan the way back to it.
    needed = dict.fromkeys(node for target in targets for node in graph.forwards_plan(target))
    plan = [(graph.nodes[node], False) for node in needed if node not in applied]
    executor.migrate(targets, plan)


def _load_tables(archive: Archive, models: dict[str, type[Model]]) -> None:
    saved = archive.manifest.tables
    if odd := (models.keys() - {SESSIONS}) ^ saved.keys():
        raise archive.damaged(f"its tables and its migrations disagree about {min(odd)}")
    for name, table in saved.items():
        if set(table.columns) != set(tables.columns(models[name])):
            raise archive.damaged(f"{name} does not have the columns that its migrations make")
        try:
            with archive.open(table_member(name)) as lines:
                count = tables.load(models[name], table.columns, lines)
        except (DatabaseError, ValidationError, ValueError) as error:
            raise InputError(f"Nothing was restored: {name} refused a row: {error}") from None
        if count != table.rows:
            raise archive.damaged(f"{name} has {count} rows instead of {table.rows}")
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)


@contextmanager
def _new_files() -> Iterator[list[str]]:
    paths: list[str] = []
    try:
        yield paths
    except BaseException:
        for path in paths:
            with suppress(OSError):  # no row names it, so it can only waste space
                default_storage.delete(path)
        raise


def _put_file(archive: Archive, path: str, new_files: list[str]) -> None:
    """The file is there already if only the database moves, or in part after a power cut."""
    if default_storage.exists(path):
        with default_storage.open(path) as there:
            if sha256_of(there) == archive.manifest.sha256[FILES + path]:
                return
        default_storage.delete(path)
    else:
        new_files.append(path)
    with archive.open(FILES + path) as member:
        content = File(member)
        content.size = archive.size(FILES + path)
        default_storage.save(path, content)
