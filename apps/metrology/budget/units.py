"""The units that a budget's result is compared in."""

import math
import re
import unicodedata
from functools import lru_cache

# Each unit's kind, and its size in that kind's first unit.
_UNITS = {
    "m/s²": ("acceleration", 1.0),
    "µm/s²": ("acceleration", 1e-6),
    "nm/s²": ("acceleration", 1e-9),
    "Gal": ("acceleration", 1e-2),
    "mGal": ("acceleration", 1e-5),
    "µGal": ("acceleration", 1e-8),
    "1": ("relative", 1.0),
    "%": ("relative", 1e-2),
    "ppm": ("relative", 1e-6),
    "ppb": ("relative", 1e-9),
    "°": ("angle", 1.0),
    "rad": ("angle", math.degrees(1)),
    "mrad": ("angle", math.degrees(1e-3)),
    "Hz": ("frequency", 1.0),
    "kHz": ("frequency", 1e3),
}


def _key(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit.replace("º", "°")).casefold()
    text = re.sub(r"[\s·⋅*.^]", "", text).replace("−", "-").replace("–", "-")
    return re.sub("^(μ|micro)", "u", text).replace("/s2", "s-2")


_SPELLINGS = {_key(unit): unit for unit in _UNITS} | dict.fromkeys(
    ("deg", "degree", "degrees"), "°"
)


@lru_cache(maxsize=256)
def known_unit(unit: str) -> str:
    """The usual spelling of a unit (m/s² for `m·s -2`), or "" if it is not one of ours."""
    return _SPELLINGS.get(_key(unit), "")


def kind(unit: str) -> str:
    """acceleration, relative, angle, frequency, or "" for any other unit."""
    known = known_unit(unit)
    return _UNITS[known][0] if known else ""


def factor(source: str, target: str) -> float | None:
    """What turns a figure in `source` into one in `target`; None where that is not known."""
    if kind(source) and kind(source) == kind(target):
        return _UNITS[known_unit(source)][1] / _UNITS[known_unit(target)][1]
    return 1.0 if source.split() == target.split() else None
