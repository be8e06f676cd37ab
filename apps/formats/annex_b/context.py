"""What the protocol says, against which a participant's Annex B is checked."""

from dataclasses import dataclass
from datetime import date

from apps.formats.cells import DateOrder
from apps.formats.date_order import DateTest
from apps.metrology.network.snapshot import Instrument, Slot

_DAYS_OF_GRACE = 7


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

    @property
    def date_tests(self) -> list[DateTest]:
        """What settles whether the day or the month comes first: the period, then the timetable."""
        own = {instrument.name for instrument in self.instruments}
        nights = {slot.night for slot in self.schedule if not own or slot.instrument in own}
        return [
            lambda day: self.days_outside_period(day) <= _DAYS_OF_GRACE,
            lambda day: any(abs((day - night).days) <= 1 for night in nights),
        ]
