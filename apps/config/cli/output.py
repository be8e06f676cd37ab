"""What commands print: JSON for scripts, tables for people."""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import fields
from typing import Any

import msgspec

_encoder = msgspec.json.Encoder(decimal_format="number", enc_hook=lambda value: value.item())


def print_json(content: object) -> None:
    """Print unrounded JSON. Infinity and NaN become null; NumPy scalars become numbers."""
    sys.stdout.write(msgspec.json.format(_encoder.encode(content), indent=2).decode() + "\n")


def fields_of(result: Any) -> dict[str, object]:
    """A dataclass's fields, for JSON."""
    return {field.name: getattr(result, field.name) for field in fields(result)}


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]], left: int = 1) -> None:
    """Print aligned columns: the first `left` flush left, the others flush right."""
    lines = [headings, *rows]
    widths = [max(len(line[column]) for line in lines) for column in range(len(headings))]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        cells = (
            cell.ljust(width) if column < left else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(line, widths, strict=True))
        )
        print("  ".join(cells).rstrip())
