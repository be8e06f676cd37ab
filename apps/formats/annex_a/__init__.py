"""Annex A: what a participant says of its gravimeter, or of its calibration system."""

from apps.formats.annex_a.fields import CALIBRATION_SYSTEM_FIELDS, GRAVIMETER_FIELDS, Field
from apps.formats.annex_a.reader import describe_instrument, read_annex_a, read_reference_height

__all__ = [
    "CALIBRATION_SYSTEM_FIELDS",
    "GRAVIMETER_FIELDS",
    "Field",
    "describe_instrument",
    "read_annex_a",
    "read_reference_height",
]
