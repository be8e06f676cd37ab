"""Serializers: the base of all, that of a model's rows, and those of the frozen dataclasses."""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, get_args, get_origin, get_type_hints

from rest_framework.exceptions import ValidationError
from rest_framework.fields import (
    BooleanField,
    CharField,
    ChoiceField,
    DateTimeField,
    FloatField,
    IntegerField,
    ListField,
)
from rest_framework.serializers import ModelSerializer, Serializer

from apps.api.fields import Day, ExactNumber, PointField
from apps.formats.problems import shorten
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.artefact.points import Point
from apps.metrology.errors import InputError
from apps.metrology.network import snapshot as network
from apps.records.fields import ExactDecimalField


class Shape(Serializer[Any]):
    def to_internal_value(self, data: Any) -> Any:
        """A misspelt field is refused: its value would be lost without a word."""
        if isinstance(data, Mapping) and (unknown := [k for k in data if k not in self.fields]):
            known = ", ".join(name for name, field in self.fields.items() if not field.read_only)
            raise ValidationError(
                {shorten(key): [f"There is no such field. Use {known}."] for key in unknown[:20]}
            )
        return super().to_internal_value(data)


class RowShape(Shape, ModelSerializer[Any]):
    """Never saves: the apps' own functions do."""

    serializer_field_mapping = {
        **ModelSerializer.serializer_field_mapping,
        ExactDecimalField: ExactNumber,
    }

    def get_validators(self) -> list[Any]:
        return []  # a test of uniqueness here would read rows past the policy


class FileShape(Shape):
    name = CharField()
    size = IntegerField(help_text="In bytes.")
    sha256 = CharField()


class _ValueShape(Shape):
    value_type: Any

    def to_internal_value(self, data: Any) -> Any:
        values = super().to_internal_value(data)
        try:
            return self.value_type(
                **{k: tuple(v) if isinstance(v, list) else v for k, v in values.items()}
            )
        except InputError as error:
            raise ValidationError(list(error.messages)) from None

    def to_representation(self, instance: Any) -> Any:
        return instance  # the renderer writes a dataclass many times faster


# In the schema, where the dataclass's own name is taken or says too little.
_NAMES: dict[type, str] = {
    network.Site: "SiteGradient",
    network.Link: "NetworkLink",
    network.Exclusion: "NetworkExclusion",
    network.UncertaintyFloor: "NetworkFloor",
    artefact.Link: "ArtefactLink",
    artefact.Correlation: "LaboratoryCorrelation",
    artefact.Exclusion: "ArtefactExclusion",
    artefact.UncertaintyFloor: "ArtefactFloor",
    artefact.Withdrawal: "ArtefactWithdrawal",
    artefact.Visit: "VisitDates",
}
_FIELDS: dict[type, Any] = {
    str: CharField,
    bool: BooleanField,
    int: IntegerField,
    float: FloatField,
    Decimal: ExactNumber,
    date: Day,
    datetime: DateTimeField,
}


@cache
def shape_of(value_type: Any) -> type[Shape]:
    """The serializer of a dataclass, which reads into an instance of it."""
    hints, declared = get_type_hints(value_type), {}
    for each in fields(value_type):
        options: dict[str, Any] = {"required": each.default is MISSING}
        if each.default == "":
            options["allow_blank"] = True
        declared[each.name] = _field(hints[each.name], **options)
    name = _NAMES.get(value_type, value_type.__name__)
    return type(name, (_ValueShape,), {**declared, "value_type": value_type})


def _field(hint: Any, **options: Any) -> Any:
    if hint is Point:
        return PointField(allow_null=True, **options)
    origin, parts = get_origin(hint), get_args(hint)
    if origin is UnionType:
        [kind] = set(parts) - {NoneType}
        return _field(kind, allow_null=True, **options)
    if origin is Literal:
        return ChoiceField([part for part in parts if part], **options)
    if origin is tuple:
        return ListField(child=_field(parts[0]), **options)
    return (_FIELDS.get(hint) or shape_of(hint))(**options)
