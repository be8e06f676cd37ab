"""Values as compressed JSON, and their digests. Bytes stay exact in every database."""

import hashlib
import zlib
from dataclasses import fields
from functools import cache
from typing import Any, get_type_hints

import msgspec

from apps.metrology.evaluation import DESIGNS
from apps.metrology.snapshot import Snapshot

# Neither bears on a result: a run has its own method, and deadlines only steer the process.
_NO_BEARING = ("deadlines", "method")


def _json(value: object) -> bytes:
    return msgspec.json.encode(value, order="deterministic")


def pack(value: object) -> bytes:
    return zlib.compress(msgspec.json.encode(value), level=1)


def unpack(content: bytes | memoryview, kind: Any = Any) -> Any:
    return msgspec.json.decode(zlib.decompress(content), type=kind)


def digest(*values: object) -> str:
    return hashlib.sha256(_json(values)).hexdigest()


def digests(snapshot: Snapshot) -> dict[str, str]:
    """One for each field that bears on a run."""
    names = (field.name for field in fields(snapshot) if field.name not in _NO_BEARING)
    return {name: digest(getattr(snapshot, name)) for name in names}


@cache
def field_type(design: str, name: str) -> Any:
    return get_type_hints(DESIGNS[design].snapshot_type)[name]


def field_default(design: str, name: str) -> Any:
    return next(f.default for f in fields(DESIGNS[design].snapshot_type) if f.name == name)
