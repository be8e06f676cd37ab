"""From a recording to the residuals of one channel, in µGal and in time order."""

import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import pairwise
from statistics import median_low

from apps.formats import cells
from apps.formats.limits import check_file_size
from apps.formats.problems import Problem, ReadError, quote
from apps.formats.reading import MOST_PROBLEMS, Reading, Row
from apps.formats.tables import is_text, read_tables, write_csv
from apps.formats.tables.decoding import decode
from apps.formats.units import GRAVITY, Unit, shift
from apps.formats.variation.loggers import read_logger_file
from apps.formats.variation.recording import Channel, Recording
from apps.formats.variation.table import read_table
from apps.metrology.network.snapshot import GravityVariation

UNITS = tuple(unit.symbol for unit in GRAVITY.units)

_NINES = re.compile(r"-?9{4,}(\.(9+0*|0*))?|-999(\.(9+0*|0*))?")
_USUAL_RANGE = 60  # µGal; the tides span 100 to 300
_GAP = 1.5  # sampling intervals


@dataclass
class VariationReading(Reading[GravityVariation]):
    """Its one value is the variation. If a choice is needed, ask, and read again with it."""

    channels: list[str] = field(default_factory=list)
    channel: int | None = None  # the one read, counted from 1
    unit: str = ""
    needs_channel: bool = False
    needs_unit: bool = False
    missing_samples: int = 0
    gaps: list[tuple[datetime, datetime]] = field(default_factory=list)  # between two samples


def read_gravity_variation(
    data: bytes,
    name: str,
    *,
    channel: int | None = None,
    unit: str = "",
    date_order: cells.DateOrder | None = None,
) -> VariationReading:
    """`channel` counts from 1, and `unit` is one of `UNITS`. Never raises."""
    reading = VariationReading()
    try:
        check_file_size(len(data), name)
        recording = read_logger_file(decode(data, name)[0], name) if is_text(data) else None
        recording = recording or read_table(read_tables(data, name), date_order)
    except ReadError as error:
        reading.errors += error.problems
        return reading
    reading.channels = [each.name for each in recording.channels]
    chosen = _channel(recording.channels, channel, name, reading)
    known = _unit(chosen, unit, name, reading) if chosen else None
    if chosen and known:
        samples = _samples(recording, chosen, known, name, reading)
        if chosen.position in recording.warnings:
            reading.warn(recording.warnings[chosen.position])
        if not reading.errors:
            _finish(samples, name, reading)
    return reading


def write_gravity_variation(variation: GravityVariation) -> bytes:
    rows = zip(variation.times, variation.residuals, strict=True)
    return write_csv([("time_utc", "residual_uGal"), *rows])


def _channel(
    channels: list[Channel], answer: int | None, name: str, reading: VariationReading
) -> Channel | None:
    if answer is None:
        likely = [each for each in channels if GRAVITY.unit(each.unit)] or channels
    else:
        likely = [each for number, each in enumerate(channels, 1) if number == answer]
    if len(likely) == 1:
        reading.channel = channels.index(likely[0]) + 1
        return likely[0]
    reading.needs_channel = True
    listed = ", ".join(f"{number} {quote(each.name)}" for number, each in enumerate(channels, 1))
    reading.error(Problem(file=name, cause=f"choose the channel of residual gravity: {listed}"))
    return None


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


def _samples(
    recording: Recording, channel: Channel, unit: Unit, name: str, reading: VariationReading
) -> dict[datetime, float]:
    samples: dict[datetime, float] = {}
    for row, fields in recording.rows:
        column = None
        try:
            moment = recording.moment(fields)
            column = channel.position + 1
            value = cells.read_optional_number(fields[channel.position], recording.decimal_mark)
            if value is None or float(value) == recording.missing or _NINES.fullmatch(str(value)):
                reading.missing_samples += 1
                continue
            residual = float(shift(value, unit.power) if unit.power else value)
            if samples.setdefault(moment, residual) != residual:
                raise cells.CellError(f"{moment:%Y-%m-%d %H:%M:%S} already has another value")
        except cells.CellError as error:
            cause = str(error)
            reading.error(
                Problem(file=name, sheet=recording.sheet, row=row, column=column, cause=cause)
            )
            reading.needs_date_order |= isinstance(error, cells.AmbiguousDateError)
            if reading.needs_date_order or len(reading.errors) > MOST_PROBLEMS:
                break
    return samples


def _finish(samples: dict[datetime, float], name: str, reading: VariationReading) -> None:
    if not samples:
        reading.error(Problem(file=name, cause="the channel has no values"))
        return
    times = tuple(sorted(samples))
    residuals = tuple(map(samples.__getitem__, times))
    reading.rows.append(Row(GravityVariation(times=times, residuals=residuals), name, "", 1))
    step = median_low([later - earlier for earlier, later in pairwise(times)] or [timedelta(0)])
    longest_step = step * _GAP
    reading.gaps = [pair for pair in pairwise(times) if pair[1] - pair[0] > longest_step]
    if reading.gaps or reading.missing_samples:
        cause = f"samples marked as missing: {reading.missing_samples}; gaps: {len(reading.gaps)}"
        if reading.gaps:
            start, end = max(reading.gaps, key=lambda gap: gap[1] - gap[0])
            cause += f", the longest from {start:%Y-%m-%d %H:%M} to {end:%Y-%m-%d %H:%M}"
        reading.warn(Problem(file=name, cause=cause))
    if (spread := max(residuals) - min(residuals)) > _USUAL_RANGE:
        cause = (
            f"the values span {spread:.0f} µGal, which is much for residuals: "
            "check the unit, and that tides, steps and spikes are removed"
        )
        reading.warn(Problem(file=name, cause=cause))
