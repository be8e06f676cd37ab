"""From a recording to residuals in µGal, and to the air pressure in hPa."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from apps.formats import cells
from apps.formats.limits import check_file_size
from apps.formats.mapping import SheetMapping
from apps.formats.problems import Problem, ReadError, quote
from apps.formats.reading import Reading, Row
from apps.formats.tables import is_text, read_tables, write_csv
from apps.formats.tables.decoding import decode
from apps.formats.units import GRAVITY, Unit, squash
from apps.formats.variation.loggers import read_logger_file
from apps.formats.variation.recording import PRESSURE, Channel, Recording
from apps.formats.variation.samples import gaps_in, read_series
from apps.formats.variation.table import read_table
from apps.metrology.network.snapshot import GravityVariation, MonitoredSeries

UNITS = tuple(unit.symbol for unit in GRAVITY.units)
PRESSURE_NAME = "Air pressure"

_USUAL_RANGE = 60  # µGal; the tides span 100 to 300


@dataclass
class VariationReading(Reading[GravityVariation]):
    """Its one value is the variation. If a choice is needed, ask, and read again with it."""

    channels: list[str] = field(default_factory=list)
    channel: int | None = None  # the first one read, counted from 1
    unit: str = ""
    needs_channel: bool = False
    needs_unit: bool = False
    missing_samples: int = 0
    gaps: list[tuple[datetime, datetime]] = field(default_factory=list)  # between two samples
    has_pressure: bool = False  # one channel is in a unit of pressure
    # By keyword, so that the fields above keep their released places.
    questions: list[Problem] = field(default_factory=list, kw_only=True)
    mapping: SheetMapping | None = field(default=None, kw_only=True)


def read_gravity_variation(
    data: bytes,
    name: str,
    *,
    channel: int | None = None,
    unit: str = "",
    date_order: cells.DateOrder | None = None,
    channels: Sequence[int | str] = (),
) -> VariationReading:
    """`channel` counts from 1, and `unit` is one of `UNITS`. Never raises.

    `channels` gives one for each gravimeter, by number or by name, and names them as the file does.
    """
    reading = VariationReading()
    if not (recording := _open(data, name, date_order, reading)):
        return reading
    listed = recording.channels
    reading.channels = [each.name for each in listed]
    reading.has_pressure = sum(bool(each.pressure_unit) for each in listed) == 1
    likely = [each for each in listed if GRAVITY.unit(each.unit)] or listed
    answers: Sequence[int | str | None] = channels or [channel]
    found = [_channel(listed, likely, each) for each in answers]
    chosen = [each for each in found if each]
    if len(set(chosen)) < len(found) or (channels and channel):
        reading.needs_channel = True
        what = "each gravimeter's channel, once" if channels else "the channel of residual gravity"
        reading.error(_choose(name, what, listed))
        return reading
    reading.channel = listed.index(chosen[0]) + 1
    if chosen[1:]:
        recording = replace(recording, rows=list(recording.rows))
    gravimeters = []
    for each in chosen:
        if not reading.errors and (known := _unit(each, unit, name, reading)):
            series, missing = read_series(recording, each, known, name, reading)
            gravimeters.append(series if channels else replace(series, name=""))
            if not reading.errors:
                _review(series, missing, name, quote(each.name) if chosen[1:] else "", reading)
    if not reading.errors:
        variation = GravityVariation(times=(), residuals=()).with_gravimeters(gravimeters)
        reading.rows.append(Row(variation, name, "", 1))
    return reading


def read_air_pressure(
    data: bytes,
    name: str,
    *,
    channel: int | str | None = None,
    date_order: cells.DateOrder | None = None,
) -> Reading[MonitoredSeries]:
    """With no `channel`, the one that is in a unit of pressure. Never raises."""
    reading: Reading[MonitoredSeries] = Reading()
    if not (recording := _open(data, name, date_order, reading)):
        return reading
    listed = recording.channels
    chosen = _channel(listed, [each for each in listed if each.pressure_unit] or listed, channel)
    if chosen is None or GRAVITY.unit(chosen.unit):
        reading.error(_choose(name, "the channel of air pressure", listed))
        return reading
    if chosen.pressure_unit is None:
        cause = f"{quote(chosen.name)} states no unit of pressure, and is drawn as hPa"
        reading.warn(Problem(file=name, cause=cause))
    unit = chosen.pressure_unit or PRESSURE.units[0]
    series, _ = read_series(recording, chosen, unit, name, reading)
    if not reading.errors:
        reading.rows.append(Row(replace(series, name=PRESSURE_NAME), name, "", 1))
    return reading


def write_gravity_variation(variation: GravityVariation) -> bytes:
    """Of its first gravimeter."""
    return write_series(variation.gravimeters[0])


def write_series(series: MonitoredSeries, heading: str = "residual_uGal") -> bytes:
    return write_csv([("time_utc", heading), *zip(series.times, series.values, strict=True)])


def _open(
    data: bytes,
    name: str,
    date_order: cells.DateOrder | None,
    reading: Reading[GravityVariation] | Reading[MonitoredSeries],
) -> Recording | None:
    try:
        check_file_size(len(data), name)
        recording = read_logger_file(decode(data, name)[0], name) if is_text(data) else None
        return recording or read_table(read_tables(data, name), date_order)
    except ReadError as error:
        reading.errors += error.problems
        return None


def _channel(
    listed: list[Channel], likely: list[Channel], answer: int | str | None
) -> Channel | None:
    if answer is not None:
        likely = [each for number, each in enumerate(listed, 1) if str(number) == str(answer)] or [
            each
            for each in listed
            if isinstance(answer, str) and squash(answer) in map(squash, (each.name, each.label))
        ]
    return likely[0] if len(likely) == 1 else None


def _choose(name: str, what: str, channels: list[Channel]) -> Problem:
    listed = ", ".join(f"{number} {quote(each.name)}" for number, each in enumerate(channels, 1))
    return Problem(file=name, cause=f"choose {what}: {listed}")


def _unit(channel: Channel, answer: str, name: str, reading: VariationReading) -> Unit | None:
    stated = GRAVITY.unit(channel.unit)
    unit = GRAVITY.unit(answer) if answer else stated
    if unit is None:
        reading.needs_unit = True
        cause = f"say which unit {quote(channel.name)} is in: {GRAVITY.symbols}"
        reading.error(Problem(file=name, cause=cause))
        return None
    if channel.unit and stated != unit:
        cause = f"read in {unit.symbol} as you chose, although the file says {quote(channel.unit)}"
        reading.warn(Problem(file=name, cause=cause))
    reading.unit = unit.symbol
    return unit


def _review(
    series: MonitoredSeries, missing: int, name: str, which: str, reading: VariationReading
) -> None:
    gaps, which = gaps_in(series), which and f"in {which}, "
    reading.missing_samples += missing
    reading.gaps += gaps
    if gaps or missing:
        cause = f"{which}samples marked as missing: {missing}; gaps: {len(gaps)}"
        if gaps:
            start, end = max(gaps, key=lambda gap: gap[1] - gap[0])
            cause += f", the longest from {start:%Y-%m-%d %H:%M} to {end:%Y-%m-%d %H:%M}"
        reading.warn(Problem(file=name, cause=cause))
    if (spread := max(series.values) - min(series.values)) > _USUAL_RANGE:
        cause = (
            f"{which}the values span {spread:.0f} µGal, which is much for residuals: "
            "check the unit, and that tides, steps and spikes are removed"
        )
        reading.warn(Problem(file=name, cause=cause))
