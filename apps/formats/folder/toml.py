"""Between TOML's values and the snapshot's, by the types of its fields."""

import dataclasses
import re
import tomllib
from collections.abc import Collection, Mapping
from datetime import UTC, date, datetime
from decimal import Decimal, InvalidOperation
from difflib import get_close_matches
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

from apps.formats import cells
from apps.formats.folder.source import SETTINGS, Source
from apps.formats.problems import quote, refusal, shorten
from apps.formats.protocol.points import parse_point
from apps.formats.tables.decoding import decode
from apps.metrology.artefact.points import Point

_POINT = object()
_EXPECTED = {
    str: "text in quotation marks",
    bool: "true or false",
    int: "a whole number",
    Decimal: "a number",
    date: "a date like 2016-10-23",
    datetime: "a date and time like 2016-10-23T16:30:00Z",
    tuple: "a list",
    _POINT: "a number, or a name in quotation marks",
}
# An unknown key that only describes is harmless. Any other may have been meant to change numbers.
_HARMLESS_VALUE = re.compile(r"(?!(true|false|yes|no)$).*[^\W\d]", re.IGNORECASE | re.DOTALL)
_SIGNIFICANT_KEY = re.compile(
    "exclu|method|link|floor|weight|withdr|refer|uncert|unit|expan|scatter|birge|cut", re.IGNORECASE
)


def load(source: Source) -> dict[str, Any]:
    text, warnings = decode(source.read(SETTINGS), SETTINGS)
    source.warnings += warnings
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError, InvalidOperation) as error:
        raise refusal(SETTINGS, f"is not valid TOML: {shorten(str(error), 200)}") from None


class Keys:
    """Reads values into their types, and reports to the source whatever does not fit."""

    def __init__(self, source: Source) -> None:
        self.source = source

    def error(self, key: str, cause: str) -> None:
        self.source.error(SETTINGS, f"{key}: {cause}")

    def fields(
        self, table: object, kind: Any, where: str = "", without: Collection[str] = ()
    ) -> dict[str, Any]:
        """The keyword arguments of a dataclass, but for those that come from other files."""
        if not isinstance(table, dict):
            self.error(where, "must be a table of keys")
            return {}
        prefix, types = f"{where}." if where else "", get_type_hints(kind)
        fields = {f.name: f for f in dataclasses.fields(kind) if f.name not in without}
        for key in table:
            if key not in fields:
                self._unknown(
                    prefix + shorten(key), key, table[key], fields, strict=where[-1:] == "]"
                )
        for key, field in fields.items():
            if key not in table and field.default is field.default_factory:  # both are MISSING
                self.error(prefix + key, "this key is missing")
        return {
            key: self.value(table[key], types[key], prefix + key) for key in fields if key in table
        }

    def _unknown(
        self, where: str, key: str, value: object, known: Collection[str], strict: bool
    ) -> None:
        close = get_close_matches(key.lower()[:60], known, 1, 0.7)
        describes = isinstance(value, str) and _HARMLESS_VALUE.match(value)
        if close:
            self.error(where, f"unknown key; did you mean {close[0]}?")
        elif strict or not describes or _SIGNIFICANT_KEY.search(key):
            self.error(where, f"unknown key; the keys here are {', '.join(known)}")
        else:
            self.source.warn(SETTINGS, f"{where}: unknown key, which is not used")

    def value(self, value: object, kind: Any, where: str) -> Any:
        """None, after an error."""
        if kind is Point:
            kind = _POINT
        if isinstance(kind, UnionType):
            kind = next(each for each in get_args(kind) if each is not NoneType)
        origin, arguments = get_origin(kind), get_args(kind)
        if dataclasses.is_dataclass(kind) and isinstance(kind, type):
            errors = len(self.source.errors)
            fields = self.fields(value, kind, where)
            return kind(**fields) if len(self.source.errors) == errors else None
        if origin is tuple and isinstance(value, list):
            return tuple(
                self.value(v, arguments[0], f"{where}[{n}]") for n, v in enumerate(value, 1)
            )
        if origin is dict and isinstance(value, dict):
            return {
                k: self.value(v, arguments[1], f"{where}.{shorten(k)}") for k, v in value.items()
            }
        try:
            return _scalar(value, origin or kind)
        except cells.CellError as error:
            self.error(where, str(error))
            return None


def _scalar(value: object, kind: Any) -> object:
    if kind is _POINT and type(value) in (int, Decimal, str):
        return parse_point(str(value))
    if kind is Decimal and type(value) in (int, Decimal, str):
        return cells.read_number(str(value))
    if kind is datetime and isinstance(value, datetime | str):
        return cells.read_moment(str(value))
    if kind is date and isinstance(value, str):
        return cells.read_date(value)
    if type(value) is kind and not (isinstance(value, str) and "\x00" in value):
        return value
    expected = _EXPECTED.get(kind, "a table of keys")
    if isinstance(value, str) and type(_unquoted(value)) is kind:
        raise cells.CellError(
            f"must be {expected}: drop the quotation marks around {shorten(value)}"
        )
    raise cells.CellError(f"must be {expected}, not {quote(str(value))}")


def _unquoted(text: str) -> object:
    """What the text would be without its quotation marks."""
    try:
        return tomllib.loads(f"value = {text[:200].lower()}", parse_float=Decimal)["value"]
    except (ValueError, RecursionError, InvalidOperation):
        return text


def dump(value: Any, without: Collection[str] = ()) -> Any:
    """A value as tomli_w takes it. Fields that are empty by default and in fact are left out."""
    if dataclasses.is_dataclass(value):
        return {
            field.name: dump(content)
            for field in dataclasses.fields(value)
            if field.name not in without
            and (content := getattr(value, field.name)) is not None
            and not (content in ("", (), {}) and (content == field.default or content == {}))
        }
    if isinstance(value, Mapping):
        return {key: dump(each) for key, each in value.items()}
    if isinstance(value, tuple | list):
        return [dump(each) for each in value]
    if isinstance(value, Decimal) and value.as_tuple().exponent == 0:
        return int(value)  # tomli_w would write 10 as 10.0
    return value.astimezone(UTC) if isinstance(value, datetime) else value
