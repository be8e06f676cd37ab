"""Takes e-mail addresses and control characters out of everything that goes into a file."""

import re
from dataclasses import fields, is_dataclass, replace
from decimal import Decimal
from functools import cache
from operator import is_
from typing import Any, TypeVar, cast

T = TypeVar("T")

REMOVED = "[address removed]"

_ADDRESS = re.compile(r"[\w.+%'-]{1,64}(?:@|%40)(?:[\w-]{1,63}\.){1,8}[^\W\d_]{2,}")
# XML, and so Word and Excel, cannot hold these.
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_NO_TEXT = frozenset({type(None), bool, int, float, Decimal})


def redact(value: T) -> T:
    """The same string, tuple, dict or dataclass, cleaned at every depth."""
    return cast(T, _redact(value))


def addresses_in(text: str) -> list[str]:
    return list(dict.fromkeys(_ADDRESS.findall(text))) if "@" in text else []


def _redact(value: Any) -> Any:
    if type(value) in _NO_TEXT:
        return value
    if isinstance(value, str):
        if value.isprintable() and "@" not in value and "%40" not in value:
            return value
        clean = _CONTROL.sub(" ", value)
        return _ADDRESS.sub(REMOVED, clean) if "@" in clean or "%40" in clean else clean
    if type(value) is tuple:
        parts = tuple(map(_redact, value))
        return value if all(map(is_, parts, value)) else parts
    if isinstance(value, dict):
        return {_redact(key): _redact(part) for key, part in value.items()}
    changes = {}
    for name in _field_names(value.__class__):
        part = getattr(value, name)
        if type(part) not in _NO_TEXT and (cleaned := _redact(part)) is not part:
            changes[name] = cleaned
    return replace(value, **changes) if changes else value


@cache
def _field_names(kind: type) -> tuple[str, ...]:
    return tuple(f.name for f in fields(kind) if f.init) if is_dataclass(kind) else ()
