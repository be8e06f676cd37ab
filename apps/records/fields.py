from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import models

from apps.pages.fields import NumberField

_Set = TypeVar("_Set", contravariant=True)
_Get = TypeVar("_Get", covariant=True)

if TYPE_CHECKING:
    _Base = models.DecimalField
else:
    _Base = models.Field


class ExactDecimalField(_Base[_Set, _Get]):
    """A decimal kept as text, trailing zeros included. SQLite would store a float."""

    empty_strings_allowed = False

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *args: Any) -> Decimal | None:
        return self.to_python(value)

    def to_python(self, value: Any) -> Decimal | None:
        return None if value is None else Decimal(str(value))

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else str(value)

    def formfield(self, **options: Any) -> Any:  # type: ignore[override]
        return super().formfield(**{"form_class": NumberField, **options})


def one_line(text: str) -> None:
    """For names, which appear in e-mail subjects, file names and table headings."""
    if not all(character.isprintable() or character in "\u00a0\u202f\u3000" for character in text):
        raise ValidationError("Use one line of printable characters.")
