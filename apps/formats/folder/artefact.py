"""The files and keys of an artefact comparison."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from operator import attrgetter
from pathlib import PurePosixPath
from typing import Any

from apps.formats.artefact_results import ArtefactContext, read_results, write_results
from apps.formats.cells import DateOrder
from apps.formats.folder import toml
from apps.formats.folder.budgets import read_folder_budgets
from apps.formats.folder.mappings import mapping_of
from apps.formats.folder.owners import FolderKeys, in_order, owner_of
from apps.formats.folder.source import SETTINGS, Original, Source
from apps.formats.problems import Problem, ReadError, quote
from apps.formats.protocol.assigned import read_assigned, write_assigned
from apps.formats.protocol.circulation import read_circulation, write_circulation
from apps.formats.protocol.correlations import read_correlations, write_correlations
from apps.formats.protocol.earlier import read_link_table
from apps.formats.protocol.link import write_earlier_equivalences
from apps.formats.protocol.monitoring import read_monitoring, write_monitoring
from apps.formats.protocol.participants import read_participants
from apps.metrology.artefact.options import snapshot_faults
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.snapshot import DRIFT_MODELS, ArtefactSnapshot, Link, Result

_IN_FILES = (
    "participants",
    "budgets",
    "results",
    "circulation",
    "monitoring",
    "link",
    "correlations",
    "assigned",
    "series_points",
)


def read_artefact(
    source: Source, table: dict[str, Any], folder_keys: FolderKeys, date_order: DateOrder | None
) -> ArtefactSnapshot:
    keys = toml.Keys(source)
    link = {}
    if "link" in table or source.find("link"):
        link = keys.fields(table.pop("link", {}), Link, "link", without=["equivalences"])
    _read_uncertainty_kinds(keys, table.get("series"))
    for key in ("coverage", "expand"):  # each is a number or a word
        if type(table.get(key)) in (int, Decimal):
            table[key] = str(table[key])
    series_points = _read_series_points(keys, table.get("series"))
    fields = keys.fields(table, ArtefactSnapshot, without=_IN_FILES)
    if source.errors:
        raise ReadError(*source.errors)
    snapshot = ArtefactSnapshot(**fields, series_points=series_points)
    _check_protocol(keys, snapshot)

    paths = source.result_files()
    if paths and not snapshot.series:
        keys.error("series", "this key is missing")
    participants = source.table("participants", read_participants, required=bool(paths))
    names = [participant.name for participant in participants]
    context = ArtefactContext.of(snapshot)
    results = _results(source, paths, names, folder_keys, context, date_order) if names else []
    earlier = source.table(
        "link", lambda t: read_link_table(t, replace(snapshot, participants=participants))
    )
    series = [each.key for each in snapshot.series]
    artefacts = [each.artefact for each in snapshot.series]
    return replace(
        snapshot,
        participants=participants,
        results=in_order(results, attrgetter("participant"), names, folder_keys.result_order),
        circulation=source.table(
            "circulation", lambda t: read_circulation(t, names, date_order, artefacts)
        ),
        monitoring=source.table("monitoring", lambda t: read_monitoring(t, context, date_order)),
        link=Link(equivalences=earlier, **link) if link else None,
        correlations=source.table("correlations", lambda t: read_correlations(t, names, series)),
        assigned=source.table("assigned", lambda t: read_assigned(t, context, names)),
        budgets=read_folder_budgets(source, names, folder_keys),
    )


def _read_uncertainty_kinds(keys: toml.Keys, series: object) -> None:
    """The file says `uncertainty = "relative"` where the snapshot has `relative`."""
    for number, each in enumerate(series if isinstance(series, list) else (), 1):
        if not isinstance(each, dict):
            continue
        where, kind = f"series[{number}].uncertainty", each.pop("uncertainty", None)
        if kind is None and "relative" not in each:
            keys.source.warn(SETTINGS, f"{where}: not stated, so U is taken as absolute")
        elif kind in ("relative", "absolute") and "relative" not in each:
            each["relative"] = kind == "relative"
        elif kind is not None:
            keys.error(where, 'must be "relative" or "absolute", and given once')


def _read_series_points(keys: toml.Keys, series: object) -> dict[str, tuple[Point, ...]]:
    """The file has a series' own points in its table."""
    return {
        str(each.get("key")): keys.value(
            each.pop("points"), tuple[Point, ...], f"series[{number}].points"
        )
        for number, each in enumerate(series if isinstance(series, list) else (), 1)
        if isinstance(each, dict) and "points" in each
    }


def _check_protocol(keys: toml.Keys, snapshot: ArtefactSnapshot) -> None:
    lists = {"series": tuple(each.key for each in snapshot.series), "points": snapshot.points}
    for number, series in enumerate(snapshot.series, 1):
        lists[f"series[{number}].points"] = snapshot.series_points.get(series.key, ())
    for key, values in lists.items():
        for value, count in Counter[object](values).items():
            if count > 1:
                keys.error(key, f"{quote(str(value))} is listed more than once")
    for number, series in enumerate(snapshot.series, 1):
        if series.period is not None and series.period <= 0:
            keys.error(f"series[{number}].period", "must be greater than zero")
        if series.decimals is not None and not 0 <= series.decimals <= 15:
            keys.error(f"series[{number}].decimals", "must be a whole number from 0 to 15")
    for fault in snapshot_faults(snapshot):
        keys.source.error(SETTINGS, fault)
    if snapshot.drift and snapshot.drift.model not in DRIFT_MODELS:
        models = ", ".join(DRIFT_MODELS)
        keys.error("drift.model", f"must be one of {models}, not {quote(snapshot.drift.model)}")


def _results(
    source: Source,
    paths: list[str],
    names: Sequence[str],
    folder_keys: FolderKeys,
    context: ArtefactContext,
    date_order: DateOrder | None,
) -> list[Result]:
    results: list[Result] = []
    files: dict[tuple[object, ...], str] = {}
    for path in paths:
        file = PurePosixPath(path)
        owner = owner_of(file.stem, names, folder_keys.file_names)
        if owner is None:
            source.error(path, f"{quote(file.stem)} is not a participant in participants.csv")
        elif tables := source.tables(path):
            reading = read_results(tables, owner, context, date_order, mapping_of(source, path))
            for row in reading.rows:
                if (
                    first := files.setdefault((owner, row.value.series, row.value.point), path)
                ) != path:
                    cause = f"duplicate: this result is already in {first}"
                    reading.error(Problem(file=path, sheet=row.sheet, row=row.row, cause=cause))
            results += source.take(reading)
            source.results.append(Original(owner, file.name, source.read(path), reading.mapping))
    return results


def write_artefact(
    snapshot: ArtefactSnapshot, stems: Mapping[str, str]
) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The keys of comparison.toml, and the other files."""
    table = toml.dump(snapshot, without=_IN_FILES)
    for series in table.get("series", ()):
        series["uncertainty"] = "relative" if series.pop("relative") else "absolute"
        if series["key"] in snapshot.series_points:
            series["points"] = toml.dump(snapshot.series_points[series["key"]])
    for key in ("uncertainty", "coverage"):
        if table[key] == getattr(ArtefactSnapshot, key):  # the default
            del table[key]
    files = {}
    if snapshot.correlations:
        files["correlations.csv"] = write_correlations(snapshot.correlations)
    if snapshot.assigned:
        files["assigned.csv"] = write_assigned(snapshot.assigned)
    if snapshot.circulation:
        files["circulation.csv"] = write_circulation(snapshot.circulation)
    if snapshot.monitoring:
        files["monitoring.csv"] = write_monitoring(snapshot.monitoring)
    if snapshot.link:
        table["link"] = toml.dump(snapshot.link, without=["equivalences"])
        if snapshot.link.equivalences:
            files["link.csv"] = write_earlier_equivalences(snapshot.link.equivalences)
    for owner, stem in stems.items():
        if own := [result for result in snapshot.results if result.participant == owner]:
            files[f"results/{stem}.csv"] = write_results(own)
    return table, files
