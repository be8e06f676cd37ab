"""How a submission's content follows from its originals: its mapping, and what was changed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import msgspec

from apps.formats.cells import DateOrder
from apps.formats.mapping import (
    UNUSED,
    Block,
    SheetMapping,
    Use,
    dump_mapping,
    load_mapping,
)
from apps.formats.tables import Table
from apps.submissions.entry import File, Fixes, tables_in
from apps.submissions.models import Submission


@dataclass(frozen=True)
class Source:
    mapping: SheetMapping
    fixes: Fixes = field(default_factory=dict)
    date_order: DateOrder | None = None
    kept: int = 0  # so many budgets come from the version before, ahead of those read


class _Stored(msgspec.Struct, omit_defaults=True):
    mapping: dict[str, Any]
    fixes: list[tuple[int, int, int, str]] = []
    date_order: DateOrder | None = None
    kept: int = 0


def encode(source: Source | None) -> str:
    if source is None:
        return ""
    fixes = [(*place, text) for place, text in sorted(source.fixes.items())]
    stored = _Stored(dump_mapping(source.mapping), fixes, source.date_order, source.kept)
    return msgspec.json.encode(stored).decode()


def decode(text: str) -> Source | None:
    if not text:
        return None
    stored = msgspec.json.decode(text, type=_Stored)
    fixes = {(table, row, column): text for table, row, column, text in stored.fixes}
    return Source(load_mapping(stored.mapping), fixes, stored.date_order, stored.kept)


def mapping_of(submission: Submission) -> SheetMapping | None:
    source = decode(submission.source)
    return source.mapping if source else None


def file_name(submission: Submission) -> str:
    """Of its mapping, as a download. It names no version, of which an organiser must not learn."""
    return f"{submission.instrument} {submission.kind} mapping.json"


def with_documents(mapping: SheetMapping, tables: Sequence[Table]) -> SheetMapping:
    """The mapping, in which the tables beyond its last are not used: they are documents'."""
    first = max((block.table for block in mapping.blocks), default=-1) + 1
    unused = (Block(table=at, use=Use(UNUSED)) for at in range(first, len(tables)))
    return replace(mapping, blocks=(*mapping.blocks, *unused))


def combined(parts: Iterable[tuple[Sequence[File], Source | None]]) -> Source | None:
    """One source for the files of all the parts. Those of a part with none are documents."""
    blocks, fixes = list[Block](), dict[tuple[int, int, int], str]()
    first, last = 0, None
    for files, source in parts:
        tables = tables_in(files)[0]
        own = with_documents(source.mapping if source else SheetMapping(""), tables)
        blocks += [replace(block, table=first + block.table) for block in own.blocks]
        if source:
            fixes |= {(first + t, r, c): text for (t, r, c), text in source.fixes.items()}
        first, last = first + len(tables), source or last
    return last and Source(replace(last.mapping, blocks=tuple(blocks)), fixes, last.date_order)
