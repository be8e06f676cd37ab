"""The files and keys of a network comparison."""

from collections.abc import Mapping
from dataclasses import replace
from operator import attrgetter
from pathlib import PurePosixPath
from typing import Any

from apps.formats.annex_b import NetworkContext, read_annex_b, write_annex_b
from apps.formats.cells import DateOrder
from apps.formats.folder import toml
from apps.formats.folder.budgets import read_folder_budgets
from apps.formats.folder.mappings import mapping_of
from apps.formats.folder.owners import FolderKeys, in_order
from apps.formats.folder.source import Original, Source
from apps.formats.folder.variation import read_variation, variation_keys, write_variation
from apps.formats.problems import Problem, ReadError, quote
from apps.formats.protocol.link import read_link, write_link
from apps.formats.protocol.participants import (
    ANNEX_A_KEYS,
    ListedInstrument,
    read_instruments,
    read_participants,
    write_instruments,
)
from apps.formats.protocol.schedule import read_schedule, write_schedule
from apps.formats.protocol.sites import read_sites, write_sites
from apps.formats.tables.decoding import decode
from apps.metrology.network.snapshot import (
    Exclusion,
    Link,
    NetworkSnapshot,
    Observation,
)
from apps.metrology.snapshot import Participant

_IN_FILES = (
    *("participants", "budgets", "sites", "instruments", "observations", "schedule"),
    *("gravity_variation", "link"),
)
_OWNER = attrgetter("instrument")


def read_network(
    source: Source, table: dict[str, Any], folder_keys: FolderKeys, date_order: DateOrder | None
) -> NetworkSnapshot:
    keys = toml.Keys(source)
    link = keys.fields(table.pop("link", {}), Link, "link", without=["instruments"])
    monitored = variation_keys(keys, table.pop("gravity_variation", {}))
    answers = keys.value(table.pop("annex_a", {}), dict[str, dict[str, str]], "annex_a")
    fields = keys.fields(table, NetworkSnapshot, without=_IN_FILES)
    if source.errors:
        raise ReadError(*source.errors)
    snapshot = NetworkSnapshot(**fields)

    participants = source.table("participants", read_participants)
    institutes = [participant.name for participant in participants]
    listed = source.table("instruments", lambda tables: read_instruments(tables, institutes))
    participants, outside = _participants(source, participants, listed)
    instruments = tuple(
        replace(one, annex_a=one.annex_a | answers.get(one.name, {}))
        for one in (each.instrument for each in listed)
    )
    names = [instrument.name for instrument in instruments]
    sites = source.table("sites", read_sites)
    context = NetworkContext(
        sites=tuple(site.name for site in sites),
        instruments=instruments,
        measurements_start=snapshot.deadlines.get("measurements_start"),
        measurements_end=snapshot.deadlines.get("measurements_end"),
        date_order=date_order,
    )
    schedule = source.table("schedule", lambda tables: read_schedule(tables, context))
    observations = _observations(source, replace(context, schedule=schedule))
    linking = source.table("link", lambda tables: read_link(tables, names))
    if path := source.find("tidal_parameters", [".txt"]):
        station = replace(snapshot.station, tidal_parameters=decode(source.read(path), path)[0])
        snapshot = replace(snapshot, station=station)
    return replace(
        snapshot,
        participants=participants,
        instruments=instruments,
        sites=sites,
        schedule=schedule,
        observations=in_order(observations, _OWNER, names, folder_keys.result_order),
        gravity_variation=read_variation(source, monitored, date_order),
        link=Link(instruments=linking, **link) if linking or link else None,
        budgets=read_folder_budgets(source, names, folder_keys),
        exclusions=snapshot.exclusions + outside,
    )


def _participants(
    source: Source, given: tuple[Participant, ...], listed: tuple[ListedInstrument, ...]
) -> tuple[tuple[Participant, ...], tuple[Exclusion, ...]]:
    """The institutes; and, as exclusions, the instruments of an NMI that are listed with `no`."""
    institutes = dict.fromkeys(each.instrument.institute for each in listed)
    entitled = {each.instrument.institute for each in listed if each.nmi_or_di}
    given = given or tuple(Participant(name=n, nmi_or_di=n in entitled) for n in institutes)
    for participant in given:
        if participant.name in entitled and not participant.nmi_or_di:
            cause = f"nmi_or_di of {quote(participant.name)} is no here, and yes in instruments.csv"
            source.error("participants.csv", cause)
    entitled = {participant.name for participant in given if participant.nmi_or_di}
    outside = [
        e.instrument for e in listed if not e.nmi_or_di and e.instrument.institute in entitled
    ]
    for instrument in outside:
        cause = f"{quote(instrument.name)} stays out of the reference, although its institute is in"
        source.warn("instruments.csv", cause)
    reason = "Not entered as the instrument of an NMI or DI."
    return given, tuple(Exclusion(instrument=each.name, reason=reason) for each in outside)


def _observations(source: Source, context: NetworkContext) -> list[Observation]:
    paths = source.result_files()
    for stem in ("instruments", "sites"):
        if paths and not source.find(stem):
            source.error(f"{stem}.csv", "the file is missing")
    observations: list[Observation] = []
    files: dict[tuple[object, ...], str] = {}
    for path in paths:
        if not (tables := source.tables(path)):
            continue
        reading = read_annex_b(tables, context, mapping_of(source, path))
        for row in reading.rows:
            each = row.value
            if (first := files.setdefault((each.instrument, each.site, each.start), path)) != path:
                cause = f"duplicate: this occupation is already in {first}"
                reading.error(Problem(file=path, sheet=row.sheet, row=row.row, cause=cause))
        observations += source.take(reading)
        name, data = PurePosixPath(path).name, source.read(path)
        owners = dict.fromkeys(map(_OWNER, reading.values))
        source.results += [Original(owner, name, data, reading.mapping) for owner in owners]
    return observations


def write_network(
    snapshot: NetworkSnapshot, stems: Mapping[str, str]
) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The keys of comparison.toml, and the other files."""
    table = toml.dump(snapshot, without=_IN_FILES)
    table["station"].pop("tidal_parameters", None)
    files = {}
    if snapshot.sites:
        files["sites.csv"] = write_sites(snapshot.sites)
    if snapshot.instruments:
        entitled = {each.name: each.nmi_or_di for each in snapshot.participants}
        files["instruments.csv"] = write_instruments(snapshot.instruments, entitled)
    if snapshot.schedule:
        files["schedule.csv"] = write_schedule(snapshot.schedule)
    if snapshot.station.tidal_parameters:
        files["tidal_parameters.txt"] = snapshot.station.tidal_parameters.encode()
    if variation := snapshot.gravity_variation:
        table["gravity_variation"], monitored = write_variation(variation)
        files |= monitored
    if snapshot.link:
        table["link"] = toml.dump(snapshot.link, without=["instruments"])
        if snapshot.link.instruments:
            files["link.csv"] = write_link(snapshot.link.instruments)
    for instrument in snapshot.instruments:
        for key, text in instrument.annex_a.items():
            if key not in ANNEX_A_KEYS or not text or text != text.strip():  # no cell holds it
                table.setdefault("annex_a", {}).setdefault(instrument.name, {})[key] = text
    for owner, stem in stems.items():
        if own := [each for each in snapshot.observations if each.instrument == owner]:
            files[f"results/{stem}.csv"] = write_annex_b(own)
    return table, files
