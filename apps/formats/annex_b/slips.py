"""Slips in a participant's own figures: errors for the impossible, warnings for the unusual."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise
from statistics import median_low
from typing import Any

from apps.formats.annex_b.context import NetworkContext
from apps.formats.annex_b.occupation import TIME_KEYS, is_headed_mean_time
from apps.formats.cells import StoredNumber
from apps.formats.problems import quote
from apps.formats.records import Record
from apps.formats.units import GRAVITY, shift
from apps.metrology.network.heights import kept_transfer
from apps.metrology.network.snapshot import Observation

# µGal. Gravity on the Earth's surface runs from about 9.764 to 9.834 m/s².
_LEAST_G, _GREATEST_G = 975_000_000, 985_000_000
_SPREAD_ON_A_STATION = 1_000
_USUAL_U = (Decimal("0.5"), 100)
# m
_USUAL_HEIGHT = (Decimal("0.3"), Decimal("1.6"))
_POSSIBLE_HEIGHT = (Decimal("0.03"), 5)
# µGal/m, in magnitude. The free-air gradient is −308.6.
_USUAL_GRADIENT = (150, 450)
_POSSIBLE_GRADIENT = (20, 1_000)
_LONGEST_OCCUPATION = timedelta(days=7)
# By role, the range in which a figure shows its unit.
USUAL: dict[str, tuple[Decimal | int, Decimal | int]] = {
    "g": (_LEAST_G, _GREATEST_G),
    "height_m": _USUAL_HEIGHT,
    "vgg": _USUAL_GRADIENT,
    "u": _USUAL_U,
}


def check_values(record: Record, observation: Observation, context: NetworkContext) -> None:
    if "g" not in record.failed:
        _check_g(record, observation.g)
    if "height_m" not in record.failed:
        _check_height(record, observation, context)
    if observation.vgg is not None and "vgg" not in record.failed:
        check_gradient(record, "vgg", observation.vgg)
    if "u" not in record.failed:
        _check_uncertainty(record, observation)
    duration = observation.end - observation.start
    if not duration and not record.failed & TIME_KEYS and not is_headed_mean_time(record.section):
        record.warn("time", "a single time is taken as the mean time of the observations")
    if duration > _LONGEST_OCCUPATION and not record.failed & TIME_KEYS:
        record.warn("date", f"the occupation lasts {duration.days} days: check its dates")


def _check_g(record: Record, g: Decimal) -> None:
    written = quote(record.raw("g"))
    step = shift(Decimal(1), int(g.as_tuple().exponent))
    if not _LEAST_G <= g <= _GREATEST_G:
        match = record.section.match("g")
        stated = match.unit if match and match.unit else GRAVITY.units[0]
        fitting = [
            unit.symbol
            for unit in GRAVITY.units
            if _LEAST_G <= shift(g, unit.power - stated.power) <= _GREATEST_G
        ]
        hint = (
            f"it seems to be in {fitting[0]}" if fitting else "check its unit and count its digits"
        )
        record.error("g", f"{written} {stated.symbol} is not a value of g on Earth: {hint}")
    elif step > (100 if isinstance(record.raw("g"), StoredNumber) else 10):  # cells drop zeros
        record.error("g", f"{written} has too few digits: it gives g only to {step:f} µGal")
    elif step >= 10 or (step == 1 and g % 100 == 0):
        record.warn("g", f"{written} may have lost digits: g is usually given to 0.1 µGal")


def with_all_digits(g: Decimal) -> Decimal:
    """With the zeros that a workbook dropped, without which text is refused."""
    return Decimal(int(g)) if int(g.as_tuple().exponent) > 1 else g


def _check_height(record: Record, observation: Observation, context: NetworkContext) -> None:
    height = observation.height_m
    shown = f"{quote(record.raw('height_m'))} means a height of {height:f} m"
    if height < 0:
        record.error("height_m", f"{shown}, which is below the site's mark: check its sign")
    elif 0 < height < _POSSIBLE_HEIGHT[0]:
        record.error(
            "height_m",
            f"{shown}: it seems to be in m, but the column has another unit; correct one of the "
            "two",
        )
    elif height > _POSSIBLE_HEIGHT[1]:
        record.error(
            "height_m",
            f"{shown}: it seems to be in a smaller unit than the column's; correct one of the two",
        )
    elif not _USUAL_HEIGHT[0] <= height <= _USUAL_HEIGHT[1]:
        record.warn("height_m", f"{shown}, which is unusual: check it and its unit")
    else:
        own = (each for each in context.instruments if each.name == observation.instrument)
        if (instrument := next(own, None)) and (why := kept_transfer(instrument, observation)):
            needs = ["its reference height in Annex A"] * (instrument.reference_height_m is None)
            needs += ["the gradient with which you transferred g"] * (observation.vgg is None)
            cause = (
                f"g is given at {height:f} m, but {why}; give {' and '.join(needs)}, "
                "so that your transfer can be undone"
            )
            record.warn("vgg" if observation.vgg is None else "height_m", cause)


def check_gradient(record: Record, key: str, vgg: Decimal) -> None:
    shown = f"{quote(record.raw(key))} means a gradient of {vgg:f} µGal/m"
    if vgg > 0:
        record.error(key, f"{shown}, which has the wrong sign: gravity decreases with height")
    if vgg == 0:
        record.warn(key, f"{shown}; leave the cell empty if you used none")
    elif abs(vgg) < _POSSIBLE_GRADIENT[0]:
        record.error(key, f"{shown}, and about −300 is usual: it seems to be per cm")
    elif abs(vgg) > _POSSIBLE_GRADIENT[1]:
        record.error(key, f"{shown}, and about −300 is usual: check its unit")
    elif not _USUAL_GRADIENT[0] <= abs(vgg) <= _USUAL_GRADIENT[1]:
        record.warn(key, f"{shown}, and about −300 is usual")


def _check_uncertainty(record: Record, observation: Observation) -> None:
    u, reproducibility = observation.u, observation.reproducibility
    if not _USUAL_U[0] <= u <= _USUAL_U[1]:
        record.warn("u", f"an uncertainty of {u:f} µGal is unusual: check its unit")
    if reproducibility and reproducibility > u and "reproducibility" not in record.failed:
        cause = (
            f"the reproducibility, {reproducibility:f} µGal, is above the standard uncertainty, "
            f"{u:f} µGal, of which it is a part: check both"
        )
        record.warn("reproducibility", cause)
    if observation.dof is not None and observation.dof < 1:
        record.warn("dof", "fewer than one degree of freedom is unusual")


def check_together(rows: Sequence[tuple[Record, Observation]]) -> None:
    """Compare each instrument's rows with its other rows."""
    seen: dict[Any, Record] = {}
    by_instrument = defaultdict(list)
    for record, each in rows:
        identity = (each.instrument, each.site, each.start)
        record.unique("site", identity, seen, "this gravimeter on this site at this time")
        if not record.failed:
            by_instrument[each.instrument].append((record, each))
    for own in by_instrument.values():
        own.sort(key=lambda row: row[1].start)
        for (earlier, before), (record, each) in pairwise(own):
            if each.start < before.end:
                record.warn(
                    "time",
                    f"overlaps the occupation in {earlier.named_from(record)}: check the times",
                )
        middle = median_low(each.g for _, each in own)
        for record, each in own:
            if abs(each.g - middle) > _SPREAD_ON_A_STATION:
                cause = (
                    f"differs by {abs(each.g - middle):.0f} µGal from your other values: check "
                    "its digits"
                )
                record.warn("g", cause)
