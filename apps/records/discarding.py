"""Deleting stored files that no row points to any more."""

from collections.abc import Collection
from datetime import timedelta
from uuid import UUID

from django.core.files.storage import default_storage
from django.db.models import ForeignObjectRel, QuerySet
from django.utils import timezone

from apps.records.models import DiscardedFile, StoredFile

# A backup that began before the row was deleted still needs the bytes.
_GRACE = timedelta(days=1)


def discard_unused(ids: Collection[UUID]) -> None:
    """Delete the rows of those of these files that nothing uses. `delete_discarded` follows."""
    unused: QuerySet[StoredFile] = QuerySet(StoredFile).filter(pk__in=ids)
    for relation in StoredFile._meta.get_fields(include_hidden=True):
        if isinstance(relation, ForeignObjectRel):
            name = relation.field.name
            users = relation.field.model._base_manager.filter(**{f"{name}__in": ids})
            unused = unused.exclude(pk__in=users.values(name))
    DiscardedFile.objects.bulk_create(DiscardedFile(path=file.path) for file in unused)
    unused.delete()


def delete_discarded() -> None:
    for file in DiscardedFile.objects.filter(created_at__lt=timezone.now() - _GRACE):
        default_storage.delete(file.path)
        file.delete()
