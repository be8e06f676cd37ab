"""Snapshots and results as plain JSON values, for the database and for data packages."""

import math
from typing import Any

import msgspec

from apps.metrology.design import Design
from apps.metrology.errors import InputError
from apps.metrology.evaluation import DESIGNS
from apps.metrology.result import Evaluation
from apps.metrology.snapshot import Snapshot

FORMAT = 1


def dump_snapshot(snapshot: Snapshot) -> dict[str, Any]:
    """Decimals become strings, so that every database keeps their digits."""
    return {"format": FORMAT, "design": snapshot.design, "snapshot": _plain(snapshot)}


def load_snapshot(stored: object) -> Snapshot:
    design, content = _opened(stored, "snapshot")
    snapshot: Snapshot = _typed(content, design.snapshot_type, "snapshot")
    return snapshot


def dump_result(result: Evaluation) -> dict[str, Any]:
    design = next(each for each in DESIGNS.values() if isinstance(result, each.result_type))
    return {"format": FORMAT, "design": design.key, "result": _plain(result)}


def load_result(stored: object) -> Evaluation:
    design, content = _opened(stored, "result")
    result: Evaluation = _typed(content, design.result_type, "result")
    return result


def _plain(value: object) -> Any:
    return _as_json(
        msgspec.to_builtins(value, enc_hook=lambda scalar: scalar.item(), str_keys=True)
    )


def _as_json(value: Any) -> Any:
    """JSON has no tuples, and no infinity or NaN, which are kept as strings."""
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, dict):
        return {key: _as_json(each) for key, each in value.items()}
    return [_as_json(each) for each in value] if isinstance(value, list | tuple) else value


def _opened(stored: object, what: str) -> tuple[Design, object]:
    if not isinstance(stored, dict) or what not in stored:
        raise InputError(f"This is not a stored {what}.")
    if stored.get("format") != FORMAT:
        raise InputError(
            f"The stored {what} has format {stored.get('format')!r}, "
            f"and this version of KeyComp reads format {FORMAT}."
        )
    if str(stored.get("design")) not in DESIGNS:
        raise InputError(f"The stored {what} has the unknown design {stored.get('design')!r}.")
    return DESIGNS[stored["design"]], stored[what]


def _typed(content: object, kind: Any, what: str) -> Any:
    try:
        return msgspec.convert(content, kind, strict=False, str_keys=True)
    except msgspec.ValidationError as error:
        raise InputError(f"The stored {what} is damaged: {error}") from None
