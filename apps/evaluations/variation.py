"""Changing the monitored gravity variation piece by piece."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.evaluations import encoding, inputs
from apps.evaluations.models import Input
from apps.formats.problems import Problem, quote
from apps.formats.reading import Reading
from apps.formats.variation import read_air_pressure, read_gravity_variation
from apps.metrology.errors import InputError
from apps.metrology.network.checks import LONGEST_NAME
from apps.metrology.network.snapshot import GravityVariation, MonitoredSeries
from apps.metrology.network.variation import Record, period_text
from apps.planning import deadlines

_FIELD = "gravity_variation"


def upload(
    viewer: Viewer,
    file: inputs.Upload,
    *,
    u: Decimal,
    names: Sequence[str] = (),
    add: bool = False,
    **choices: Any,
) -> Reading[GravityVariation]:
    """Its gravimeters replace all earlier ones or, with `add`, only those of the same name.

    The reference period stays as it was. A first upload sets it to the measurement period.
    `choices` are those of `read_gravity_variation`.
    """
    name, content = file
    reading = read_gravity_variation(content, name, **choices)
    [read] = reading.checked()
    pressure = None
    if reading.has_pressure:
        beside = read_air_pressure(content, name, date_order=choices.get("date_order"))
        pressure = None if beside.errors else beside.values[0]
    with writing(viewer, Action.PREPARE_EVALUATION) as viewer:
        current = inputs.value_of(viewer, _FIELD)
        kept = current.gravimeters if current and add else ()
        gravimeters = _named(read, names, kept)
        variation = current or _as_last_set(viewer, read) or _first(viewer, read, name, reading)
        by_name = {each.name: each for each in (*kept, *gravimeters)}
        variation = variation.with_gravimeters(list(by_name.values()))
        variation = replace(variation, u=u, pressure=pressure or variation.pressure)
        inputs.set_gravity_variation(viewer, variation, file)
    return reading


def _named(
    read: GravityVariation, names: Sequence[str], kept: Sequence[MonitoredSeries]
) -> list[MonitoredSeries]:
    found = read.gravimeters
    if names and len(set(names)) != len(found):
        raise InputError(
            f"Give a different name to each chosen channel ({len(found)} in all), or leave the "
            "names empty."
        )
    for name in names:
        if not (name and name.isprintable() and len(name) <= LONGEST_NAME):
            raise InputError(
                f"{quote(name)}: a name has one line, of 1 to {LONGEST_NAME} characters."
            )
    if not names and not read.name:
        taken = {each.name for each in kept}
        free = (f"Gravimeter {number}" for number in range(2, len(kept) + 3))
        names = [next(name for name in free if name not in taken) if kept else ""]
    names = names or [each.name for each in found]
    if len(set(names)) < len(found):
        raise InputError("The file gives these channels the same name, so name each gravimeter.")
    return [replace(each, name=name) for each, name in zip(found, names, strict=False)]


def _as_last_set(viewer: Viewer, read: GravityVariation) -> GravityVariation | None:
    """Removing the variation and uploading it again must not move the reference values."""
    version = Input.objects.visible_to(viewer).filter(field=_FIELD).exclude(summary="").first()
    if version is None:
        return None
    last: GravityVariation = encoding.unpack(version.content, GravityVariation)
    again = replace(last, pressure=None).with_gravimeters(read.gravimeters)
    return again if _has_samples(read, again.reference_period) else None


def _first(
    viewer: Viewer, read: GravityVariation, file: str, reading: Reading[GravityVariation]
) -> GravityVariation:
    period = measurement_period(viewer)
    if period and _has_samples(read, period):
        return replace(read, reference_from=period[0], reference_to=period[1])
    if period:
        cause = (
            f"no sample lies in the measurement period, {period_text(*period)}, so the whole "
            "record is the reference period"
        )
        reading.warn(Problem(file=file, cause=cause))
    return read


def _has_samples(read: GravityVariation, period: tuple[datetime, datetime]) -> bool:
    return all(Record(each).over(*period) for each in read.gravimeters)


def measurement_period(viewer: Viewer) -> tuple[datetime, datetime] | None:
    """From the start of its first day to the end of its last, in UTC. None without both dates."""
    dates = deadlines.dates_of(viewer)
    first, last = dates.get("measurements_start"), dates.get("measurements_end")
    if not (first and last and first <= last):
        return None
    return datetime.combine(first, time(), UTC), datetime.combine(last, time(), UTC) + timedelta(1)


def set_period(
    viewer: Viewer,
    *,
    reference_from: datetime | None,
    reference_to: datetime | None,
    mean_time_hours: Decimal,
) -> None:
    with writing(viewer, Action.PREPARE_EVALUATION) as viewer:
        variation = replace(
            _current(viewer),
            reference_from=reference_from and reference_from.astimezone(UTC),
            reference_to=reference_to and reference_to.astimezone(UTC),
            mean_time_hours=mean_time_hours,
        )
        inputs.set_gravity_variation(viewer, variation)


def upload_pressure(
    viewer: Viewer, file: inputs.Upload, **choices: Any
) -> Reading[MonitoredSeries]:
    reading = read_air_pressure(file[1], file[0], **choices)
    [pressure] = reading.checked()
    with writing(viewer, Action.PREPARE_EVALUATION) as viewer:
        inputs.set_gravity_variation(viewer, replace(_current(viewer), pressure=pressure), file)
    return reading


def remove_series(viewer: Viewer, name: str) -> None:
    """One of several gravimeters, or the air pressure."""
    with writing(viewer, Action.PREPARE_EVALUATION) as viewer:
        variation = _current(viewer)
        left = [each for each in variation.gravimeters if each.name != name]
        if variation.pressure and variation.pressure.name == name:
            variation = replace(variation, pressure=None)
        elif len(left) == len(variation.gravimeters):
            raise InputError(
                f"The gravity variation has no series {quote(name)}. Its page lists them."
            )
        elif not left:
            raise InputError("This is the only gravimeter. Remove the gravity variation instead.")
        else:
            variation = variation.with_gravimeters(left)
        inputs.set_gravity_variation(viewer, variation)


def _current(viewer: Viewer) -> GravityVariation:
    variation: GravityVariation | None = inputs.value_of(viewer, _FIELD)
    if variation is None:
        raise InputError("Upload the gravity variation first.")
    return variation
