import uuid
from collections.abc import Iterable
from typing import Any, NoReturn, TypeVar

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.text import capfirst

from apps.metrology.errors import InputError

_M = TypeVar("_M", bound=models.Model)


class Record(models.Model):
    """A row whose id may appear in an address. Serial numbers would count hidden rows."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        abstract = True

    def save_valid(self) -> None:
        """Save, or refuse with the name of each field that is wrong."""
        try:
            self.full_clean()
        except ValidationError as error:
            labels = {
                field.name: f"{capfirst(field.verbose_name)}: " for field in self._meta.fields
            }
            raise InputError(
                *(
                    labels.get(name, "") + cause
                    for name, causes in error.message_dict.items()
                    for cause in causes
                )
            ) from None
        self.save()


class ImmutableError(RuntimeError):
    """Code tried to change or delete what must be kept as it is."""


class ImmutableQuerySet(models.QuerySet[_M]):
    def update(self, **kwargs: Any) -> NoReturn:
        raise ImmutableError(self.model.__name__)

    def bulk_update(self, objs: Iterable[_M], *args: Any, **kwargs: Any) -> NoReturn:
        raise ImmutableError(self.model.__name__)

    def delete(self) -> NoReturn:
        raise ImmutableError(self.model.__name__)


class ImmutableRecord(Record):
    """Written once. A subclass's own query set derives from `ImmutableQuerySet`."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise ImmutableError(type(self).__name__)
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise ImmutableError(type(self).__name__)
