"""What the protocol says, against which a participant's Annex B is checked."""

from dataclasses import dataclass
from datetime import date

from apps.formats.cells import DateOrder
from apps.metrology.network.snapshot import Instrument, Slot


@dataclass(frozen=True, kw_only=True)
class NetworkContext:
    """Nothing here comes from anybody's results. What is left empty is not checked."""

    sites: tuple[str, ...] = ()
    instruments: tuple[Instrument, ...] = ()  # the participant's own
    measurements_start: date | None = None
    measurements_end: date | None = None
    schedule: tuple[Slot, ...] = ()
    date_order: DateOrder | None = None  # the user's answer

    def days_outside_period(self, day: date) -> int:
        before = ((self.measurements_start or day) - day).days
        return max(0, before, (day - (self.measurements_end or day)).days)
