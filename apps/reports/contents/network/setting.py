"""The instruments, the station and the timetable of a network."""

from collections.abc import Iterable
from datetime import date

from apps.formats.annex_a.fields import GRAVIMETER_FIELDS, HEIGHT
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.reports.contents.design import Blocks
from apps.reports.contents.institutes import institute_tables
from apps.reports.contents.network.variation import reference_period
from apps.reports.contents.wording import counted, guests, listed, quantity
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import paragraph
from apps.reports.document.report import Section
from apps.reports.document.table import Table, Value, columns, row, without_empty_columns
from apps.reports.document.text import see, text

UNIT = "µGal"

_MOST_COLUMNS_UPRIGHT = 7


def guest_instruments(snapshot: NetworkSnapshot) -> frozenset[str]:
    outside = guests(snapshot)
    return frozenset(one.name for one in snapshot.instruments if one.institute in outside)


def summary(snapshot: NetworkSnapshot) -> str:
    station = f" at {snapshot.station.name}" if snapshot.station.name else ""
    return (
        f"Their absolute gravimeters measured the acceleration of free fall on "
        f"{counted(len(snapshot.sites), 'site')}{station}, and the results were compared at a "
        f"height of {quantity(snapshot.reference_height_m, 'm')}."
    )


def participants(snapshot: NetworkSnapshot) -> Blocks:
    brought: dict[str, list[str]] = {}
    for one in snapshot.instruments:
        model = f" ({one.model})" if one.model and one.model not in one.name else ""
        brought.setdefault(one.institute, []).append(one.name + model)
    return institute_tables(snapshot, {name: ", ".join(own) for name, own in brought.items()})


def station(snapshot: NetworkSnapshot) -> Blocks:
    place = snapshot.station
    known = []
    if place.latitude is not None:
        known.append(f"latitude {quantity(abs(place.latitude), '°')} {'NS'[place.latitude < 0]}")
    if place.longitude is not None:
        known.append(f"longitude {quantity(abs(place.longitude), '°')} {'EW'[place.longitude < 0]}")
    if place.altitude_m is not None:
        known.append(f"altitude {quantity(place.altitude_m, 'm')}")
    where = [place.name] * bool(place.name) + [f"at {listed(known)}"] * bool(known)
    sentences = [f"The station is {', '.join(where)}."] if where else []
    if names := [site.name for site in snapshot.sites]:
        sentences.append(f"It offers {counted(len(names), 'site')}: {listed(names)}.")
    return (paragraph("{}", " ".join(sentences)),) if sentences else ()


def measurand(snapshot: NetworkSnapshot) -> Blocks:
    definition = paragraph(
        "The measurand is the acceleration of free fall *g* at the height *H* = {} above each "
        "site. It is a zero-tide value, by the conventions of the International Terrestrial "
        "Gravity Reference System (ITGRS): the tide correction removes the direct effect of the "
        "permanent tide and keeps the Earth's permanent deformation, polar motion is corrected to "
        "the IERS reference pole, and air pressure to the standard atmosphere, with "
        "−0.3\u00a0µGal/hPa. It is also corrected for the instrument's own effects, such as "
        "self-attraction and diffraction. It is given in microgals: "
        "1\u00a0µGal = 10^−8^\u00a0m/s^2^. Times are in UTC.{}",
        quantity(snapshot.reference_height_m, "m"),
        reference_period(snapshot),
    )
    return definition, *station(snapshot)


def gradients(snapshot: NetworkSnapshot) -> Table:
    curved = any(site.a is not None for site in snapshot.sites)
    law = text("*a* *z*^2^ + *b* *z*" if curved else "*b* *z*")
    table = Table(
        anchor="table_gradients",
        caption=text("Change of gravity with the height *z* above each site, *g*(*z*) = {}.", law),
        columns=columns(
            *("Site", text("*a* / (µGal/m^2^)"), text("*u~a~* / (µGal/m^2^)")),
            *(text("*b* / (µGal/m)"), text("*u~b~* / (µGal/m)")),
            text("cov(*a*, *b*) / (µGal^2^/m^3^)"),
        ),
        rows=tuple(row(s.name, s.a, s.u_a, s.b, s.u_b, s.cov_ab) for s in snapshot.sites),
    )
    return without_empty_columns(table)


def planned_timetable(snapshot: NetworkSnapshot) -> Blocks:
    if not snapshot.schedule:
        return (paragraph("The organiser assigns the sites once the instruments are registered."),)
    slots = ((slot.night, slot.site, slot.instrument) for slot in snapshot.schedule)
    table = _occupations(snapshot, slots, "The instrument on each site, night by night.")
    return paragraph("{} assigns the sites.", see(table.anchor)), table


def timetable(snapshot: NetworkSnapshot) -> Blocks:
    seen = snapshot.observations
    slots = ((one.start.date(), one.site, one.instrument) for one in seen)
    table = _occupations(snapshot, slots, "The occupations as they took place, by starting date.")
    introduction = paragraph(
        "The measurements began on {} and ended on {}. {} shows the {}.",
        min(one.start for one in seen).date(),
        max(one.end for one in seen).date(),
        see(table.anchor),
        counted(len(seen), "occupation"),
    )
    return introduction, table


def annexes(snapshot: NetworkSnapshot) -> tuple[Section, ...]:
    """One table of what Annex A and Annex B say of every instrument."""
    operators: dict[str, dict[str, None]] = {}
    for seen in snapshot.observations:
        operators.setdefault(seen.instrument, {}).update(
            {seen.operators: None} if seen.operators else {}
        )
    labels = {field.key: field.label for field in GRAVIMETER_FIELDS}
    keys = dict.fromkeys([*labels, *(key for one in snapshot.instruments for key in one.annex_a)])
    rows = []
    for one in snapshot.instruments:
        said: dict[str, Value] = {"model": one.model, **one.annex_a, HEIGHT: one.reference_height_m}
        rows.append(
            row(
                *(one.name, one.institute, "; ".join(operators.get(one.name, ()))),
                *(said.get(key, "") for key in keys),
                anchor=anchor("table", "equipment", one.name),
                title=f"Description of {one.name}",
            )
        )
    table = without_empty_columns(
        Table(
            anchor="table_instruments",
            caption=text(
                "The instruments and their operators, as the participants described them."
            ),
            columns=columns(
                "Instrument", "Institute", "Operators", *(labels.get(k, k) for k in keys)
            ),
            rows=tuple(rows),
        )
    )
    # Of two instruments that nobody described, the list of participants says enough.
    described = any(operators.values()) or any(one.annex_a for one in snapshot.instruments)
    blocks = (table,) * (described or len(rows) > 2)
    wide = len(table.columns) > _MOST_COLUMNS_UPRIGHT
    return (Section("equipment", "Instruments", blocks, kind="annex", landscape=wide),)


def _occupations(
    snapshot: NetworkSnapshot, slots: Iterable[tuple[date, str, str]], caption: str
) -> Table:
    nights: dict[date, dict[str, list[str]]] = {}
    for night, site, instrument in slots:
        nights.setdefault(night, {}).setdefault(site, []).append(instrument)
    sites = [site.name for site in snapshot.sites]
    return Table(
        anchor="table_timetable",
        caption=text(caption),
        columns=columns("Date", *sites),
        rows=tuple(
            row(night.isoformat(), *(", ".join(taken.get(site, ())) for site in sites))
            for night, taken in sorted(nights.items())
        ),
    )
