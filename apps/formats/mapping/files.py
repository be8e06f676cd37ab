"""A mapping as JSON. Tables and rows count from 1 and columns are letters, as people know them."""

import json
import re
from collections.abc import Mapping
from typing import Any

import msgspec

from apps.formats.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_file_size
from apps.formats.mapping.model import Block, SheetMapping, Use
from apps.formats.problems import column_letters, quote, refusal

FORMAT = 1
_LONGEST_TEXT = 1000
_CONTROL = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")


class _Use(msgspec.Struct, forbid_unknown_fields=True):
    role: str = ""
    name: str = ""
    unit: str = ""
    k: str | int | float = ""
    band: str = ""
    series: str = ""
    label: str = ""
    question: str = ""
    confirmed: bool = False


class _Block(_Use, forbid_unknown_fields=True):
    table: int = 1
    across: bool = False
    rows: dict[str, _Use | str] = msgspec.field(default_factory=dict)
    columns: dict[str, _Use | str] = msgspec.field(default_factory=dict)


class _File(msgspec.Struct, forbid_unknown_fields=True):
    kind: str
    tables: list[_Block]
    format: int = FORMAT


def dump_mapping(mapping: SheetMapping) -> dict[str, Any]:
    def plain(use: Use) -> dict[str, Any]:
        return {key: value for key, value in vars(use).items() if value or key == "role"}

    tables = [
        {
            "table": block.table + 1,
            **plain(block.use),
            **({"across": True} if block.across else {}),
            "rows": {str(at + 1): plain(use) for at, use in sorted(block.rows.items())},
            "columns": {
                column_letters(at + 1): plain(use) for at, use in sorted(block.columns.items())
            },
        }
        for block in mapping.blocks
    ]
    return {"format": FORMAT, "kind": mapping.kind, "tables": tables}


def load_mapping(content: object, name: str = "mapping") -> SheetMapping:
    """The mapping in what `dump_mapping` gave, or a person wrote. Raises `ReadError`."""
    try:
        found = msgspec.convert(content, _File)
        if found.format != FORMAT:
            raise ValueError(f"it has format {found.format}, and KeyComp reads format {FORMAT}")
        blocks, size = [], 0
        for each in found.tables:
            rows, columns = _lines(each.rows, "row"), _lines(each.columns, "column")
            if (size := size + len(rows) + len(columns)) > MAX_CELLS:
                raise ValueError(f"it names more than {MAX_CELLS:,} rows and columns")
            blocks.append(
                Block(
                    table=each.table - 1,
                    use=_use(each),
                    across=each.across,
                    rows=rows,
                    columns=columns,
                )
            )
    except (msgspec.ValidationError, ValueError) as error:
        raise refusal(name, f"this is not a mapping: {error}") from None
    return SheetMapping(found.kind, tuple(blocks))


def write_mapping(mapping: SheetMapping) -> bytes:
    """JSON with each row and column on a line of its own, to be edited."""
    text = json.dumps(dump_mapping(mapping), ensure_ascii=False, indent=2)
    return (re.sub(r"\n {10}|\n {8}(?=})", " ", text) + "\n").encode()


def read_mapping(data: bytes, name: str) -> SheetMapping:
    """Raises `ReadError`."""
    check_file_size(len(data), name)
    try:
        content = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise refusal(name, f"a mapping is JSON, and this is not: {error}") from None
    return load_mapping(content, name)


def _use(given: _Use | str) -> Use:
    given = _Use(role=given) if isinstance(given, str) else given
    values = {key: getattr(given, key) for key in _Use.__struct_fields__} | {"k": str(given.k)}
    for key, text in values.items():
        if text and isinstance(text, str) and (len(text) > _LONGEST_TEXT or _CONTROL.search(text)):
            raise ValueError(f"the {key} {quote(text)} is too long, or is not one line of text")
    return Use(**values)


def _lines(given: Mapping[str, _Use | str], axis: str) -> dict[int, Use]:
    """A key names one line, or a run of them: `4-19`, `F-I`."""
    lines: dict[int, Use] = {}
    for key, use in given.items():
        first, _, last = key.partition("-")
        start = _index(first, axis)
        run = range(start, (_index(last, axis) if last else start) + 1)
        if not run or not lines.keys().isdisjoint(run):
            raise ValueError(f"{axis} {quote(key)} runs backwards, or is named twice")
        lines |= dict.fromkeys(run, _use(use))
    return dict(sorted(lines.items()))


def _index(text: str, axis: str) -> int:
    number, text = 0, text.strip().upper()
    if axis == "row" and re.fullmatch("[0-9]{1,6}", text):
        number = int(text)
    elif axis == "column" and re.fullmatch("[A-Z]{1,2}", text):
        for letter in text:
            number = 26 * number + ord(letter) - ord("A") + 1
    if not 1 <= number <= (MAX_ROWS if axis == "row" else MAX_COLUMNS):
        raise ValueError(f"{quote(text)} is not a {axis}; rows are numbers, and columns letters")
    return number - 1
