"""`[gravity_variation]`, and the files of the monitoring gravimeters and the air pressure."""

from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from typing import Any

from apps.formats.cells import DateOrder
from apps.formats.folder import toml
from apps.formats.folder.source import Source
from apps.formats.problems import quote
from apps.formats.tables import SUFFIXES
from apps.formats.variation import read_air_pressure, read_gravity_variation, write_series
from apps.metrology.network.snapshot import GravityVariation, MonitoredSeries

_KEY = "gravity_variation"
_SETTINGS = ("u", "reference_from", "reference_to", "mean_time_hours")


@dataclass(frozen=True, kw_only=True)
class _Channels:
    channel: int | None = None
    channels: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    unit: str = ""


@dataclass(frozen=True, kw_only=True)
class _FurtherFile(_Channels):
    file: str


@dataclass(frozen=True, kw_only=True)
class VariationKeys(_Channels):
    u: Decimal = Decimal(0)
    reference_from: datetime | None = None
    reference_to: datetime | None = None
    mean_time_hours: Decimal = Decimal(0)
    files: tuple[_FurtherFile, ...] = ()
    pressure_file: str = ""
    pressure_channel: str = ""


def variation_keys(keys: toml.Keys, table: object) -> VariationKeys:
    read: VariationKeys = keys.value(_channels_as_text(table), VariationKeys, _KEY)
    return read


def _channels_as_text(value: Any, key: str = "") -> Any:
    """A channel is given by its number or by its name."""
    if isinstance(value, dict):
        return {name: _channels_as_text(each, name) for name, each in value.items()}
    if isinstance(value, list):
        return [_channels_as_text(each, key) for each in value]
    return str(value) if type(value) is int and key in ("channels", "pressure_channel") else value


def read_variation(
    source: Source, keys: VariationKeys, date_order: DateOrder | None
) -> GravityVariation | None:
    path = source.find(_KEY, (*SUFFIXES, ".tsf", ".ggp"))
    if path is None:
        if keys != VariationKeys():
            source.error(
                "gravity_variation.csv",
                "the file is missing, although comparison.toml has [gravity_variation]; add the "
                "file, or remove those keys",
            )
        return None
    gravimeters = _gravimeters(source, path, keys, date_order)
    for further in keys.files:
        if found := _named_file(source, further.file):
            for each in _gravimeters(source, found, further, date_order):
                name = each.name or f"Gravimeter {len(gravimeters) + 1}"
                gravimeters.append(replace(each, name=name))
    pressure = None
    if keys.pressure_file or keys.pressure_channel:
        found = _named_file(source, keys.pressure_file) if keys.pressure_file else path
        choices: dict[str, Any] = {"channel": keys.pressure_channel or None}
        if found:
            reading = read_air_pressure(source.read(found), found, date_order=date_order, **choices)
            pressure = next(iter(source.take(reading)), None)
    if not gravimeters:
        return None
    settings = {key: getattr(keys, key) for key in _SETTINGS}
    variation = GravityVariation(times=(), residuals=(), pressure=pressure, **settings)
    return variation.with_gravimeters(gravimeters)


def _named_file(source: Source, name: str) -> str | None:
    if (path := source.find(name.lower(), [""])) is None:
        toml.Keys(source).error(_KEY, f"the folder has no file {quote(name)}")
    return path


def _gravimeters(
    source: Source, path: str, keys: _Channels, date_order: DateOrder | None
) -> list[MonitoredSeries]:
    reading = read_gravity_variation(
        source.read(path),
        path,
        channel=keys.channel,
        channels=keys.channels,
        unit=keys.unit,
        date_order=date_order,
    )
    if reading.needs_channel or reading.needs_unit:
        cause = "give the channel's number and its unit; for several gravimeters, list channels"
        toml.Keys(source).error(_KEY, cause)
    found = [
        replace(series, name=variation.name) if index == 0 else series
        for variation in source.take(reading)
        for index, series in enumerate(variation.gravimeters)
    ]
    if not (found and keys.names):
        return found
    if len(keys.names) != len(found):
        toml.Keys(source).error(
            _KEY, f"names must list {len(found)}, one for each channel of {path}"
        )
    return [replace(series, name=name) for series, name in zip(found, keys.names, strict=False)]


def write_variation(variation: GravityVariation) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The keys, and a file for each series, since their times may differ."""
    table = {
        key: toml.dump(value)
        for key in _SETTINGS
        if (value := getattr(variation, key)) or key == "u"
    }
    files = {f"{_KEY}.csv": write_series(variation.gravimeters[0])}
    if variation.name:
        table["names"] = [variation.name]
    if variation.pressure:
        table["pressure_file"] = name = "air_pressure.csv"
        files[name] = write_series(variation.pressure, "pressure_hPa")
    for number, other in enumerate(variation.others, 2):
        files[name := f"{_KEY}-{number}.csv"] = write_series(other)
        table.setdefault("files", []).append({"file": name, "names": [other.name]})
    return table, files
