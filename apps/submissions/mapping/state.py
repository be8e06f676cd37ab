"""What a sheet's preview remembers. It travels in one signed field of the form."""

from dataclasses import dataclass, field

import msgspec
from django.core import signing

from apps.formats.mapping import Line, SheetMapping
from apps.formats.problems import column_letters
from apps.metrology.errors import InputError
from apps.submissions import sources
from apps.submissions.sources import Source

FIELD = "sheet"
_SALT = "sheet"

Place = tuple[int, int, int]


@dataclass
class SheetState:
    mapping: SheetMapping | None = None  # None: to be proposed
    fixes: dict[Place, str] = field(default_factory=dict)
    page: int = 0
    opened: Line | None = None  # the line whose options are shown
    offered_from: str = ""  # the submission that the roles were taken from, in words
    # These last for one request.
    focus: Line | None = None
    refusals: tuple[str, ...] = ()

    @property
    def sealed(self) -> str:
        source = sources.encode(Source(self.mapping, self.fixes) if self.mapping else None)
        kept = [source, self.page, self.opened, self.offered_from]
        return signing.dumps(kept, salt=_SALT, compress=True)

    @classmethod
    def unsealed(cls, text: str) -> "SheetState":
        if not text:
            return cls()
        try:
            kept = signing.loads(text, salt=_SALT)
        except signing.BadSignature:
            raise InputError(
                "This page has expired, and nothing was submitted. Start again from the "
                "Submissions tab."
            ) from None
        stored, page, opened, offered = msgspec.convert(kept, tuple[str, int, Line | None, str])
        if source := sources.decode(stored):
            return cls(source.mapping, dict(source.fixes), page, opened, offered)
        return cls()


def key_of(line: Line) -> str:
    """As its fields are named: `t1` is the first block, `t1-4` a row, `t1-B` a column."""
    block = f"t{line.block + 1}"
    if line.axis == "table":
        return block
    return f"{block}-{line.at + 1 if line.axis == 'row' else column_letters(line.at + 1)}"


def lines_of(mapping: SheetMapping) -> dict[str, Line]:
    lines = []
    for number, block in enumerate(mapping.blocks):
        lines.append(Line(number, "table"))
        lines += [Line(number, axis, at) for axis, uses in block.axes for at in uses]
    return {key_of(line): line for line in lines}
