"""The gravity variation that a superconducting gravimeter monitored: a table, TSF or GGP."""

from apps.formats.variation.reader import (
    UNITS,
    VariationReading,
    read_gravity_variation,
    write_gravity_variation,
)

__all__ = ["UNITS", "VariationReading", "read_gravity_variation", "write_gravity_variation"]
