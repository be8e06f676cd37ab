"""What a network's snapshot must satisfy before it is evaluated."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, pairwise

from apps.metrology import checks
from apps.metrology.network.corrections import correction_key
from apps.metrology.network.result import ReducedObservation
from apps.metrology.network.snapshot import MonitoredSeries, NetworkSnapshot, Observation
from apps.metrology.network.variation import period_text


def name_of(observation: Observation | ReducedObservation) -> str:
    start = f"{observation.start:%Y-%m-%d %H:%M}"
    return f"{observation.instrument} on site {observation.site}, {start} UTC"


LONGEST_NAME = 60
_HIGHEST_M = 3
_LONGEST_HOURS = 168
_LARGEST = 1000  # µGal, of a correction


def faults(snapshot: NetworkSnapshot) -> Iterator[str]:
    yield from _setting(snapshot)
    yield from _observations(snapshot)
    yield from _gravity_variation(snapshot)
    yield from _decisions(snapshot)
    yield from _corrections(snapshot)
    yield from _link(snapshot)


def _setting(snapshot: NetworkSnapshot) -> Iterator[str]:
    height = snapshot.reference_height_m
    if not (height.is_finite() and 0 <= height <= _HIGHEST_M):
        yield (
            f"Settings: the reference height, reference_height_m, is {height}, which is "
            f"impossible. Give it in metres, from 0 to {_HIGHEST_M}."
        )
    if not (snapshot.correlation.is_finite() and 0 <= snapshot.correlation < 1):
        yield (
            f"Settings: the correlation ρ is {snapshot.correlation}, but must be at least 0 and "
            "below 1."
        )
    yield from checks.unique("site", (site.name for site in snapshot.sites))
    yield from checks.unique("instrument", (each.name for each in snapshot.instruments))
    for site in snapshot.sites:
        for name in ("a", "b", "cov_ab"):
            yield from checks.number(f"Site {site.name}", name, getattr(site, name))
        for name in ("u_a", "u_b"):
            yield from checks.not_negative(f"Site {site.name}", name, getattr(site, name))
    institutes = {participant.name for participant in snapshot.participants}
    for instrument in snapshot.instruments:
        place = f"Instrument {instrument.name}"
        yield from checks.known(place, "institute", instrument.institute, institutes)
        yield from checks.number(place, "the reference height", instrument.reference_height_m)


def _observations(snapshot: NetworkSnapshot) -> Iterator[str]:
    sites = {site.name for site in snapshot.sites}
    instruments = {instrument.name for instrument in snapshot.instruments}
    names = [name_of(observation) for observation in snapshot.observations]
    for place, observation in zip(names, snapshot.observations, strict=True):
        yield from checks.known(place, "site", observation.site, sites)
        yield from checks.known(place, "instrument", observation.instrument, instruments)
        yield from checks.number(place, "g", observation.g)
        yield from checks.number(place, "the height", observation.height_m)
        yield from checks.number(place, "the gradient", observation.vgg)
        yield from checks.positive(place, "the standard uncertainty", observation.u)
        yield from checks.not_negative(place, "the reproducibility", observation.reproducibility)
    yield from checks.unique("observation", names)


def _gravity_variation(snapshot: NetworkSnapshot) -> Iterator[str]:
    variation, place = snapshot.gravity_variation, "Gravity variation"
    if variation is None:
        return
    yield from checks.not_negative(place, "the uncertainty", variation.u)
    hours = variation.mean_time_hours
    if not (hours.is_finite() and 0 <= hours <= _LONGEST_HOURS):
        yield (
            f"{place}: the duration around a mean time is {hours} hours, but must be from 0 to "
            f"{_LONGEST_HOURS}."
        )
    gravimeters = variation.gravimeters
    yield from checks.unique("monitoring gravimeter", (each.name for each in gravimeters))
    places = [f"{place}, {each.name}" if variation.others else place for each in gravimeters]
    of_samples = list(chain.from_iterable(map(_series, places, gravimeters)))
    yield from of_samples
    if variation.pressure:
        yield from _series("Air pressure", variation.pressure)
    start, end = variation.reference_from, variation.reference_to
    if start and end and end <= start:
        yield f"{place}: the reference period, {period_text(start, end)}, must end after it starts."
    elif not of_samples:
        start, end = variation.reference_period
        for where, each in zip(places, gravimeters, strict=True):
            if bisect_left(each.times, start) >= bisect_right(each.times, end):
                yield (
                    f"{where}: no sample lies in the reference period, {period_text(start, end)}. "
                    f"The record runs {period_text(each.times[0], each.times[-1])}."
                )


def _series(place: str, series: MonitoredSeries) -> Iterator[str]:
    if not series.times or len(series.times) != len(series.values):
        yield f"{place}: there must be samples, each with one time and one value."
    elif not all(map(math.isfinite, series.values)):
        yield f"{place}: a sample is not a number. Leave missing samples out."
    for earlier, later in pairwise(series.times):
        if later < earlier:
            yield f"{place}: the sample of {later:%Y-%m-%d %H:%M} is out of time order."


def _corrections(snapshot: NetworkSnapshot) -> Iterator[str]:
    sites = {"", *(site.name for site in snapshot.sites)}
    instruments = {instrument.name for instrument in snapshot.instruments}
    seen: dict[tuple[str, str], set[str]] = defaultdict(set)
    for each in snapshot.corrections:
        place = f"Correction “{each.name}” of {each.instrument}"
        yield from checks.known(place, "instrument", each.instrument, instruments)
        yield from checks.known(place, "site", each.site, sites)
        yield from checks.reasoned(place, each.reason)
        if not (each.name.strip() and each.name.isprintable() and len(each.name) <= LONGEST_NAME):
            yield f"{place}: name it on one line, in at most {LONGEST_NAME} characters."
        for name, figure, least in (("value", each.value, -_LARGEST), ("u", each.u, 0)):
            if not (figure.is_finite() and least <= figure <= _LARGEST):
                yield f"{place}: {name} is {figure}, but must be from {least} to {_LARGEST} µGal."
        earlier = seen[each.instrument, correction_key(each.name)]
        if earlier and (not each.site or earlier & {"", each.site}):
            yield f"{place}: another correction of this name applies to the same results."
        earlier.add(each.site)


def _decisions(snapshot: NetworkSnapshot) -> Iterator[str]:
    sites = {"", *(site.name for site in snapshot.sites)}
    instruments = {instrument.name for instrument in snapshot.instruments}
    for exclusion in snapshot.exclusions:
        place = f"Exclusion of {exclusion.instrument}"
        yield from checks.known(place, "instrument", exclusion.instrument, instruments)
        yield from checks.known(place, "site", exclusion.site, sites)
        yield from checks.reasoned(place, exclusion.reason)
        if exclusion.start and not exclusion.site:
            yield f"{place}: it has a start time, so it needs the observation's site too."
    for floor in snapshot.floors:
        place = f"Uncertainty floor of {floor.instrument or 'all instruments'}"
        yield from checks.known(place, "instrument", floor.instrument, {"", *instruments})
        yield from checks.positive(place, "u", floor.u)
        yield from checks.reasoned(place, floor.reason)


def _link(snapshot: NetworkSnapshot) -> Iterator[str]:
    link = snapshot.link
    if link is None:
        return
    instruments = {instrument.name for instrument in snapshot.instruments}
    yield from checks.unique("linking instrument", (each.instrument for each in link.instruments))
    for linking in link.instruments:
        place = f"Link through {linking.instrument}"
        yield from checks.known(place, "instrument", linking.instrument, instruments)
        yield from checks.number(place, "d", linking.d)
        yield from checks.positive(place, "U", linking.U)
    yield from checks.number("Link", "the agreed d", link.agreed_d)
    yield from checks.not_negative("Link", "the agreed u", link.agreed_u)
    if (link.agreed_d is None) != (link.agreed_u is None):
        yield "Link: an agreed linking converter needs both d and its uncertainty."
