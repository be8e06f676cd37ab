"""A new SQLite database, made from today's models. Replaying every migration takes seconds."""

from typing import Any

from django.apps import apps
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder


def create_if_empty() -> None:
    """Leaves it as `migrate` would. A test checks that, rows included."""
    if connection.vendor != "sqlite" or connection.introspection.table_names():
        return
    applied: Any = MigrationRecorder.Migration
    with connection.schema_editor() as editor:  # one transaction
        for model in (*apps.get_models(), applied):
            if model._meta.managed and not model._meta.proxy:
                editor.create_model(model)
        call_command("createcachetable", verbosity=0)
        names = sorted(MigrationLoader(None).disk_migrations)
        applied.objects.bulk_create(applied(app=app, name=name) for app, name in names)
