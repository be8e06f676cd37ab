"""What the three layouts have in common."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from apps.formats.problems import Problem
from apps.formats.units import GRAVITY, Quantity, Unit

PRESSURE = Quantity(
    (Unit("hPa", 0, "hpa|mbars?|mb|millibars?"), Unit("kPa", 1, "kpa"), Unit("Pa", -2, "pa"))
)
_LONGEST_LABEL = 60


@dataclass(frozen=True)
class Channel:
    name: str
    unit: str  # as the file states it, or empty
    position: int  # among the fields of a row

    @property
    def label(self) -> str:
        """Its name, without a unit."""
        return " ".join((GRAVITY.split(self.name)[0] or self.name).split())[:_LONGEST_LABEL].strip()

    @property
    def pressure_unit(self) -> Unit | None:
        return PRESSURE.unit(self.unit or PRESSURE.split(self.name)[1])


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
