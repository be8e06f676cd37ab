"""Which tables the audit covers, and the hashes of their rows' fields."""

import hashlib
import json
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from uuid import UUID

from django.apps import apps
from django.db.models import ForeignKey, Model, QuerySet

from apps.records.models import StoredFile

# Row id → field → hash.
Rows = dict[str, dict[str, str]]


@dataclass(frozen=True)
class CoveredTable:
    label: str
    via: str
    skip: Collection[str]

    @property
    def model(self) -> type[Model]:
        return apps.get_model(self.label)

    @property
    def key(self) -> str:
        """Its name in the trail."""
        return self.label.lower()

    def fields(self, model: type[Model] | None = None) -> list[str]:
        """With the name and hash of each stored file that a row points to."""
        model = model or self.model
        names = [field.name for field in model._meta.concrete_fields]
        names += [f"{name}__{part}" for name in _file_fields(model) for part in ("name", "sha256")]
        return [name for name in names if name not in self.skip]

    def files(self, comparison_id: UUID) -> Iterator[StoredFile]:
        for name in _file_fields(self.model):
            pointed_to = self._stored(comparison_id, self.model).values(name)
            yield from StoredFile.objects.filter(pk__in=pointed_to)

    def rows(self, comparison_id: UUID, model: type[Model] | None = None) -> Rows:
        """`model` is the table as a migration left it, if that is not as it is today."""
        names = self.fields(model)
        stored = self._stored(comparison_id, model or self.model)
        return {
            str(row[0]): dict(zip(names, _hashes(row), strict=True))
            for row in stored.values_list("pk", *names)
        }

    def _stored(self, comparison_id: UUID, model: type[Model]) -> QuerySet[Model]:
        return QuerySet(model).filter(**{self.via: comparison_id}).order_by()


COVERED: dict[str, CoveredTable] = {}
EXEMPT: dict[str, str] = {}
_KNOWN: dict[bytes, list[str]] = {}
_MOST_KNOWN = 2000


def cover(label: str, via: str = "comparison", skip: Collection[str] = ()) -> None:
    """Audit every field of a model, such as "planning.Visit", but those in `skip`.

    `via` is the lookup from it to its comparison. Its rows may change only inside `writing`.
    """
    COVERED[label.lower()] = CoveredTable(label, via, skip)
    by_table_name.cache_clear()


def exempt(label: str, reason: str) -> None:
    EXEMPT[label.lower()] = reason


@cache
def by_table_name() -> dict[str, CoveredTable]:
    return {table.model._meta.db_table: table for table in COVERED.values()}


def _file_fields(model: type[Model]) -> list[str]:
    keys = (field for field in model._meta.concrete_fields if isinstance(field, ForeignKey))
    return [key.name for key in keys if key.target_field.model._meta.label == "records.StoredFile"]


def _hashes(row: tuple[object, ...]) -> list[str]:
    """Of the values after its id. Each write reads its whole table twice, mostly unchanged."""
    # A repr tells 1.0 from 1.00, and 1 from True. That of a memoryview says nothing of its bytes.
    if any(isinstance(value, bytes | memoryview) for value in row):
        return [_hash(row[0], value) for value in row[1:]]
    key = hashlib.sha256(repr(row).encode()).digest()
    if (known := _KNOWN.get(key)) is None:
        if len(_KNOWN) >= _MOST_KNOWN:
            _KNOWN.clear()
        known = _KNOWN[key] = [_hash(row[0], value) for value in row[1:]]
    return known


def _hash(pk: object, value: object) -> str:
    """The row's random id keeps a short value from being guessed. Stored trails fix this form."""
    if isinstance(value, bytes | memoryview):
        value = hashlib.sha256(value).hexdigest()
    elif isinstance(value, list | dict):
        # PostgreSQL's jsonb reorders keys, and respells numbers such as 1e22.
        value = json.loads(json.dumps(value), parse_float=_number, parse_int=_number)
    text = json.dumps([str(pk), value], default=str, sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def _number(text: str) -> dict[str, str]:
    return {"number": str(Decimal(text).normalize() + 0)}
