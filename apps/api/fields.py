"""The kinds of value that requests and answers hold."""

from decimal import Decimal
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework.exceptions import ValidationError
from rest_framework.fields import (
    CharField,
    ChoiceField,
    DateField,
    DictField,
    Field,
    FileField,
    ListField,
    UUIDField,
)

from apps.api.encoding import decode
from apps.formats import cells
from apps.formats.cells.dates import DATE_ORDERS
from apps.formats.limits import MAX_FILE_BYTES, check_file_size
from apps.formats.protocol.points import parse_point
from apps.metrology.artefact.points import Point, point_text
from apps.planning.models.fields import plausible_day


@extend_schema_field({"type": ["string", "number"], "format": "decimal"})
class ExactNumber(Field[Decimal, Any, str, Any]):
    """Comes as a number or as text, and goes as text, which keeps its digits in any language."""

    def to_internal_value(self, data: Any) -> Decimal:
        if isinstance(data, bool) or not isinstance(data, str | int | Decimal):
            raise ValidationError("Give a number.")
        try:
            return cells.read_number(str(data))
        except cells.CellError as error:
            raise ValidationError(f"{error}.") from None

    def to_representation(self, value: Decimal) -> str:
        return str(value)


@extend_schema_field({"type": ["string", "number"]})
class PointField(Field[Point, Any, str, Any]):
    """A number or a name; null where the series has one value."""

    def to_internal_value(self, data: Any) -> Point:
        if isinstance(data, bool) or not isinstance(data, str | int | Decimal):
            raise ValidationError("Give a number or a name.")
        try:
            return parse_point(str(data))
        except cells.CellError as error:
            raise ValidationError(f"{error}.") from None

    def to_representation(self, value: Point) -> str:
        return point_text(value)


class Day(DateField):
    default_validators = [plausible_day]


class Text(CharField):
    """Free text, which may be left out."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_blank=True, default="", **options)


class Texts(ListField):
    child = CharField()


class TextsByKey(DictField):
    """An object. Beside a file it comes as JSON text, as OpenAPI sends one in a form."""

    child = CharField(allow_blank=True)

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, str):
            data = decode(data, f"The field {self.field_name}")
        return super().to_internal_value(data)


class DateOrderField(ChoiceField):
    def __init__(self) -> None:
        help_text = "For a table whose dates, such as 03/04/2026, can be read two ways."
        super().__init__(DATE_ORDERS, default=None, allow_null=True, help_text=help_text)


class Reference(UUIDField):
    """The id of a row that the caller sees. A hidden row is refused as an absent one is."""

    def __init__(self, model: Any, **options: Any) -> None:
        super().__init__(**options)
        self.model = model

    def to_internal_value(self, data: Any) -> Any:
        visible = self.model.objects.visible_to(self.context["viewer"])
        if (row := visible.filter(pk=super().to_internal_value(data)).first()) is None:
            raise ValidationError(
                "Nothing that you can see has this id. Take the id from this comparison's list."
            )
        return row

    def to_representation(self, value: Any) -> str:
        return str(value.pk)


class Upload(FileField):
    """Gives the file's name and its bytes."""

    def __init__(self, limit: int = MAX_FILE_BYTES, **options: Any) -> None:
        super().__init__(**options)
        self.limit = limit

    def to_internal_value(self, data: Any) -> Any:
        upload: Any = super().to_internal_value(data)
        check_file_size(upload.size, upload.name, self.limit)
        return upload.name, upload.read()


class Uploads(ListField):
    child = Upload()


def name_of(source: str, **options: Any) -> CharField:
    """The name of a related row, beside its id."""
    return CharField(source=f"{source}.name", read_only=True, **options)
