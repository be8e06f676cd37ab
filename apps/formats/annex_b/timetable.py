"""Rows of Annex B that depart from the protocol's dates or from the timetable."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta

from apps.formats.annex_b.context import NetworkContext
from apps.formats.annex_b.occupation import TIME_KEYS
from apps.formats.problems import Problem, quote
from apps.formats.reading import Reading
from apps.formats.records import Record
from apps.metrology.network.snapshot import Observation

# A night that is dated locally may begin on the next day in UTC, or on the day before.
_LEEWAY = timedelta(days=1)


def check_timetable(
    rows: Sequence[tuple[Record, Observation]],
    context: NetworkContext,
    reading: Reading[Observation],
) -> None:
    slots = defaultdict(list)
    for slot in context.schedule:
        slots[slot.instrument].append(slot)
    for record, observation in rows:
        if record.failed & {*TIME_KEYS, "site", "instrument"}:
            continue
        day, own = observation.start.date(), slots[observation.instrument]
        nights = [slot.night for slot in own if slot.site == observation.site]
        on_time = any(
            day - _LEEWAY <= night <= observation.end.date() + _LEEWAY for night in nights
        )
        if own and not nights:
            record.warn(
                "site",
                f"the timetable does not put this gravimeter on {quote(observation.site)}: "
                "check the site",
            )
        if nights and not on_time:
            planned = " and ".join(map(str, nights))
            record.warn(
                "date",
                f"{day} is off the timetable, which has this site on {planned}: check the date",
            )
        elif not on_time and context.days_outside_period(day) > _LEEWAY.days:
            period = f"{context.measurements_start or '…'} to {context.measurements_end or '…'}"
            record.warn(
                "date", f"{day} is outside the measurement period, {period}: check the date"
            )
    if reading.errors:
        return
    occupied = {(observation.instrument, observation.site) for _, observation in rows}
    files: dict[str, str] = {}  # empty where an instrument's rows come from several
    for record, observation in rows:
        file = record.section.table.file
        files[observation.instrument] = (
            file if files.get(observation.instrument, file) == file else ""
        )
    for slot in context.schedule:
        if slot.instrument in files and (slot.instrument, slot.site) not in occupied:
            cause = (
                f"no result for {quote(slot.instrument)} on {quote(slot.site)}, "
                f"which the timetable has on {slot.night}"
            )
            reading.warn(Problem(file=files[slot.instrument], cause=cause))
