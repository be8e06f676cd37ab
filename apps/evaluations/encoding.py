"""Values as compressed JSON, and their digests. Bytes stay exact in every database."""

import hashlib
import zlib
from collections.abc import Callable
from dataclasses import fields
from datetime import datetime
from decimal import Decimal
from functools import cache
from operator import attrgetter
from typing import Any, Literal, TypeVar, get_type_hints

import msgspec

from apps.formats.stored import FORMAT
from apps.metrology.artefact.points import Point, as_point
from apps.metrology.evaluation import DESIGNS
from apps.metrology.snapshot import Snapshot

_T = TypeVar("_T")

# Neither bears on a result: a run has its own method, and deadlines only steer the process.
_NO_BEARING = ("deadlines", "method")
_SCALARS = frozenset({Decimal, float, str, datetime})
_MOST_REMEMBERED = 1000
_remembered: dict[object, Any] = {}


def _json(value: object) -> bytes:
    return msgspec.json.encode(_whole(value), order="deterministic")


def _whole(value: Any) -> Any:
    """Each dataclass as all its fields' values. msgspec omits those that reading defaulted."""
    if hasattr(value, "__dataclass_fields__"):
        values_of, is_flat = _fields_of(value.__class__)
        return values_of(value) if is_flat else _whole(values_of(value))
    if isinstance(value, dict):
        return {key: _whole(each) for key, each in value.items()}
    if isinstance(value, tuple | list) and not _SCALARS.issuperset(map(type, value)):
        return [_whole(each) for each in value]
    return value


@cache
def _fields_of(kind: type) -> tuple[Callable[[Any], Any], bool]:
    """What gives a dataclass's values, and whether none of them can hold another dataclass."""
    described: Any = msgspec.inspect.type_info(kind)
    names = (field.name for field in described.fields)
    return attrgetter(*names), "DataclassType" not in repr(described.fields)


def pack(value: object) -> bytes:
    return zlib.compress(msgspec.json.encode(value), level=1)


def unpack(content: bytes | memoryview, kind: Any = Any) -> Any:
    return msgspec.json.decode(zlib.decompress(content), type=kind)


@cache
def _envelope(what: str, kind: type) -> Any:
    return msgspec.defstruct("Envelope", [("format", Literal[FORMAT]), (what, kind)])


def unpack_stored(
    content: bytes | memoryview, what: str, kind: type, load: Callable[[Any], _T]
) -> _T:
    """A snapshot or a result as `formats.stored` dumped it.

    Today's format is decoded straight into its types, in half the time that `load` takes.
    """
    try:
        value: _T = getattr(unpack(content, _envelope(what, kind)), what)
    except msgspec.ValidationError:
        return load(unpack(content))
    return value


class _InSeries(msgspec.Struct, gc=False):
    series: str


class _Rows(msgspec.Struct):
    results: list[msgspec.Raw]
    monitoring: list[msgspec.Raw] = []


def of_series(rows: list[msgspec.Raw], series: str, kind: type[_T]) -> list[_T]:
    """Decode just those of many thousand rows that belong to one series."""
    peek, decode = msgspec.json.Decoder(_InSeries).decode, msgspec.json.Decoder(kind).decode
    return [decode(row) for row in rows if peek(row).series == series]


class _AtPoint(_InSeries, gc=False):
    point: str | float | None


def at_point(rows: list[msgspec.Raw], series: str, point: Point, kind: type[_T]) -> list[_T]:
    peek = msgspec.json.Decoder(_AtPoint).decode
    return [
        msgspec.json.decode(row, type=kind)
        for row in rows
        if (at := peek(row)).series == series and as_point(at.point) == point
    ]


def raw_rows(snapshot: bytes | memoryview) -> _Rows:
    """The results and the monitoring results of a stored snapshot, still as JSON."""
    rows: _Rows = unpack(snapshot, _envelope("snapshot", _Rows)).snapshot
    return rows


def raw_results(snapshot: bytes | memoryview) -> list[msgspec.Raw]:
    return raw_rows(snapshot).results


class _Link(msgspec.Struct):
    earlier_comparison: str


class _Linked(msgspec.Struct):
    link: _Link | None = None


def earlier_comparison(snapshot: bytes | memoryview) -> str:
    link: _Link | None = unpack(snapshot, _envelope("snapshot", _Linked)).snapshot.link
    return link.earlier_comparison if link else ""


def digest(*values: object) -> str:
    return hashlib.sha256(_json(values)).hexdigest()


def digests(snapshot: Snapshot) -> dict[str, str]:
    """One for each field that bears on a run."""
    names = (field.name for field in fields(snapshot) if field.name not in _NO_BEARING)
    return {name: digest(getattr(snapshot, name)) for name in names}


@cache
def layout(design: str) -> str:
    """Changes with the fields of the design's snapshot, at any depth.

    A digest stored under another layout must be taken again, of the value read into today's types.
    """
    return digest(repr(msgspec.inspect.type_info(DESIGNS[design].snapshot_type)))


def remembered(key: object, take: Callable[[], _T]) -> _T:
    """A small fact about something that never changes under `key`, found once in each process."""
    if (found := _remembered.get(key)) is None:
        if len(_remembered) >= _MOST_REMEMBERED:
            _remembered.clear()
        found = _remembered[key] = take()
    return found


@cache
def field_type(design: str, name: str) -> Any:
    return get_type_hints(DESIGNS[design].snapshot_type)[name]


def field_default(design: str, name: str) -> Any:
    return next(f.default for f in fields(DESIGNS[design].snapshot_type) if f.name == name)
