"""Tables as their migrations define them, and their rows as lines of JSON on any database."""

import json
from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, time
from typing import Any

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import BinaryField, JSONField, Model, TextField
from django.db.models.functions import Cast

Migration = tuple[str, str]
_BATCH_BYTES = 1 << 20


def models_at(loader: MigrationLoader, migrations: Iterable[Migration]) -> dict[str, type[Model]]:
    """By table. Today's models would not fit a database from before an upgrade."""
    nodes = [node for node in migrations if node in loader.graph.nodes]
    if not nodes:
        return {}
    models = loader.project_state(nodes).apps.get_models(include_auto_created=True)
    return {
        model._meta.db_table: model
        for model in models
        if model._meta.managed and not model._meta.proxy
    }


def columns(model: type[Model]) -> dict[str, Any]:
    return {field.column: field for field in model._meta.local_concrete_fields}


def dump(model: type[Model]) -> Iterator[bytes]:
    fields = columns(model).values()
    # JSON travels as its text, which keeps its null apart from SQL's.
    selected = [
        Cast(field.name, TextField()) if isinstance(field, JSONField) else field.attname
        for field in fields
    ]
    at_once = 1 if any(isinstance(field, BinaryField) for field in fields) else 50
    for row in model._base_manager.order_by().values_list(*selected).iterator(at_once):
        yield json.dumps(row, default=_as_text, separators=(",", ":")).encode() + b"\n"


def _as_text(value: object) -> str:
    """Django's own encoder would cut times to milliseconds."""
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return value.isoformat() if isinstance(value, date | time) else str(value)


def load(model: type[Model], names: Sequence[str], lines: Iterable[bytes]) -> int:
    """Insert the rows as they are, past any default or `auto_now`. Returns how many."""
    fields = [columns(model)[name] for name in names]
    quote = connection.ops.quote_name
    insert = (
        f"INSERT INTO {quote(model._meta.db_table)} ({', '.join(map(quote, names))}) "  # noqa: S608
        f"VALUES ({', '.join(['%s'] * len(names))})"
    )
    count = 0
    with connection.cursor() as cursor:
        for batch in _batches(lines):
            rows = [zip(fields, json.loads(line), strict=True) for line in batch]
            cursor.executemany(insert, [[_for_database(*cell) for cell in row] for row in rows])
            count += len(batch)
    return count


def _for_database(field: Any, value: object) -> Any:
    if value is None or isinstance(field, JSONField):
        return value
    return field.get_db_prep_save(field.to_python(value), connection)


def _batches(lines: Iterable[bytes]) -> Iterator[list[bytes]]:
    batch, size = [], 0
    for line in lines:
        batch.append(line)
        size += len(line)
        if size > _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
