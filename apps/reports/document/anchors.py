"""Anchors, made from what a thing is and not from its place, so that they outlive versions."""

import hashlib
import re
from dataclasses import dataclass
from decimal import Decimal

_LONGEST_PART = 32


@dataclass(frozen=True)
class Anchor:
    """Something that a comment can attach to. `id` is its fragment in the HTML report."""

    id: str
    kind: str  # section, table, figure or result
    title: str


def anchor(*parts: str | Decimal | None) -> str:
    """Join names into an ASCII identifier; different names never give the same one."""
    return "_".join(_safe(part) for part in parts if part is not None)


def _safe(part: str | Decimal) -> str:
    name = format(part.normalize(), "f") if isinstance(part, Decimal) else part
    safe = re.sub(r"[^A-Za-z0-9.-]+", "-", name)[:_LONGEST_PART]
    if safe == name:
        return safe
    digest = hashlib.sha256(name.encode(errors="replace")).hexdigest()[:8]
    return f"{'' if '@' in name else safe[: _LONGEST_PART - 9]}-{digest}".lstrip("-")
