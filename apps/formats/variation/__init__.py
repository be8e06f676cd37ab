"""The gravity variation that superconducting gravimeters monitored: a table, TSF or GGP."""

from apps.formats.variation.reader import (
    UNITS,
    VariationReading,
    read_air_pressure,
    read_gravity_variation,
    write_gravity_variation,
    write_series,
)

__all__ = [
    "UNITS",
    "VariationReading",
    "read_air_pressure",
    "read_gravity_variation",
    "write_gravity_variation",
    "write_series",
]
