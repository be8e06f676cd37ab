"""What the three layouts have in common."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from apps.formats.problems import Problem


@dataclass(frozen=True)
class Channel:
    name: str
    unit: str  # as the file states it, or empty
    position: int  # among the fields of a row


@dataclass(frozen=True)
class Recording:
    """A file whose channels are known, and whose samples are still text."""

    channels: list[Channel]
    rows: Iterable[tuple[int, Sequence[str]]]  # each with its number in the file
    moment: Callable[[Sequence[str]], datetime]  # of a row; raises CellError
    sheet: str = ""
    decimal_mark: str = "."
    missing: float | None = None  # the file's own mark for a missing value
    # By the position of the channel that they concern.
    warnings: dict[int, Problem] = field(default_factory=dict)
