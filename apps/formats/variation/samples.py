"""One channel of a recording, as a series in time order."""

import re
from datetime import datetime, timedelta
from itertools import pairwise
from statistics import median_low
from typing import Any

from apps.formats import cells
from apps.formats.problems import Problem
from apps.formats.reading import MOST_PROBLEMS, Reading
from apps.formats.units import Unit, shift
from apps.formats.variation.recording import Channel, Recording
from apps.metrology.network.snapshot import MonitoredSeries

_NINES = re.compile(r"-?9{4,}(\.(9+0*|0*))?|-999(\.(9+0*|0*))?")
_GAP = 1.5  # sampling intervals


def read_series(
    recording: Recording, channel: Channel, unit: Unit, name: str, reading: Reading[Any]
) -> tuple[MonitoredSeries, int]:
    """The series, and how many of its samples are marked as missing. `name` is the file's."""
    samples: dict[datetime, float] = {}
    missing = 0
    for row, fields in recording.rows:
        column = None
        try:
            moment = recording.moment(fields)
            column = channel.position + 1
            value = cells.read_optional_number(fields[channel.position], recording.decimal_mark)
            if value is None or float(value) == recording.missing or _NINES.fullmatch(str(value)):
                missing += 1
                continue
            converted = float(shift(value, unit.power) if unit.power else value)
            if samples.setdefault(moment, converted) != converted:
                raise cells.CellError(
                    f"{moment:%Y-%m-%d %H:%M:%S} already has another value; keep one of the two"
                )
        except cells.CellError as error:
            cause = str(error)
            reading.error(
                Problem(file=name, sheet=recording.sheet, row=row, column=column, cause=cause)
            )
            reading.needs_date_order |= isinstance(error, cells.AmbiguousDateError)
            if reading.needs_date_order or len(reading.errors) > MOST_PROBLEMS:
                break
    if channel.position in recording.warnings:
        reading.warn(recording.warnings[channel.position])
    if not samples and not reading.errors:
        reading.error(Problem(file=name, cause="the channel has no values"))
    times = tuple(sorted(samples))
    values = tuple(map(samples.__getitem__, times))
    return MonitoredSeries(name=channel.label, times=times, values=values), missing


def gaps_in(series: MonitoredSeries) -> list[tuple[datetime, datetime]]:
    """Each between two samples."""
    steps = [later - earlier for earlier, later in pairwise(series.times)]
    longest = median_low(steps or [timedelta(0)]) * _GAP
    return [pair for pair in pairwise(series.times) if pair[1] - pair[0] > longest]
