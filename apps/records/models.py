import hashlib
import re
from typing import Self

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import models

from apps.records.base import ImmutableQuerySet, ImmutableRecord, Record


class StoredFile(ImmutableRecord):
    """An upload or a released file. Who may read it is decided by the row that points to it."""

    name = models.CharField(max_length=200)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    path = models.CharField(max_length=100)

    objects = ImmutableQuerySet["StoredFile"].as_manager()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def write(cls, name: str, data: bytes) -> Self:
        """Put the bytes in storage, and return the row, not yet saved.

        Call it before taking a comparison's lock, and `save()` the row inside.
        """
        stored = cls(name=_plain(name), size=len(data), sha256=hashlib.sha256(data).hexdigest())
        stored.path = default_storage.save(
            f"{stored.id.hex[:2]}/{stored.id.hex}", ContentFile(data)
        )
        return stored

    @classmethod
    def store(cls, name: str, data: bytes) -> Self:
        stored = cls.write(name, data)
        stored.save()
        return stored

    @classmethod
    def are_in_storage(cls) -> bool:
        """A share that is not mounted looks like an empty folder, so this looks for known files.

        Several, because one lost file must not close the site.
        """
        paths = list(cls.objects.order_by("pk").values_list("path", flat=True)[:3])
        return any(map(default_storage.exists, paths or ["none-yet"])) or not paths

    def read(self) -> bytes:
        with default_storage.open(self.path) as file:
            return bytes(file.read())

    def is_intact(self) -> bool:
        try:
            return hashlib.sha256(self.read()).hexdigest() == self.sha256
        except OSError:
            return False


class DiscardedFile(Record):
    """The bytes of a deleted `StoredFile`, which are still to be removed from storage."""

    path = models.CharField(max_length=100)


def _plain(name: str) -> str:
    """The name without folders or control characters, short enough and with its ending."""
    name = "".join(filter(str.isprintable, re.split(r"[/\\]", name)[-1])).strip()
    return name[-200:] or "file"
