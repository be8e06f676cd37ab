"""The units that a budget's figures are converted between."""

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
    "‰": ("relative", 1e-3),
    "ppm": ("relative", 1e-6),
    "ppb": ("relative", 1e-9),
    "°": ("angle", 1.0),
    "mdeg": ("angle", 1e-3),
    "arcsec": ("angle", 1 / 3600),
    "rad": ("angle", math.degrees(1)),
    "mrad": ("angle", math.degrees(1e-3)),
    "µrad": ("angle", math.degrees(1e-6)),
    "Hz": ("frequency", 1.0),
    "kHz": ("frequency", 1e3),
}
_PREFIXES = {"f": -15, "p": -12, "n": -9, "μ": -6, "u": -6, "m": -3, "c": -2, "": 0}
_PREFIXES |= {"h": 2, "k": 3, "M": 6, "G": 9}
_BASES = "mol|bar|VA|Wh|Hz|Pa|Bq|Gy|Sv|Wb|lx|lm|cd|eV|dB|°C|[gmsKVAΩWFHNJCTSLl]"
_PREFIXED = re.compile(rf"([fpnμumchkMG]??)({_BASES})((?:[/·].+)?)")
_POWER = re.compile(r"(?:10\^|1[eE])([-+]?\d{1,2})(?!\d) ?(.*)")
# A mass fraction is a measurand, so mg/kg does not convert to a relative uncertainty in %.
_FRACTIONS = ("g", "mol", "L")


def _key(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit.replace("º", "°")).casefold()
    text = re.sub(r"[\s·⋅*.^]", "", text).replace("−", "-").replace("–", "-")
    return re.sub("^(μ|micro)", "u", text).replace("/s2", "s-2")


_SPELLINGS = (
    {_key(unit): unit for unit in _UNITS}
    | dict.fromkeys(("deg", "degree", "degrees", "grad", "1°"), "°")
    | {"m°": "mdeg", "′′": "arcsec", "percent": "%", "partspermillion": "ppm"}
)


@lru_cache(maxsize=256)
def known_unit(unit: str) -> str:
    """The usual spelling of a unit (m/s² for `m·s -2`), or "" if we have none for it."""
    return _SPELLINGS.get(_key(unit), "")


def split_power(unit: str) -> tuple[int, str]:
    """(-8, "m/s²") for `10^-8 m/s²`. A power of ten alone is of the unit one."""
    match = _POWER.fullmatch(unit.strip())
    return (int(match[1]), match[2] or "1") if match else (0, unit)


@lru_cache(maxsize=1024)
def _measure(unit: str) -> tuple[str, float] | None:
    power, name = split_power(unit)
    found = _UNITS.get(known_unit(name)) or _prefixed(name)
    if found is None and power:
        found = name, 1.0
    return found and (found[0], found[1] * 10.0**power)


def _prefixed(unit: str) -> tuple[str, float] | None:
    text = unicodedata.normalize("NFKC", unit.replace("º", "°")).strip()
    match = _PREFIXED.fullmatch(re.sub("[Oo]hms?", "Ω", text).replace(" ", "").replace("⋅", "·"))
    if not match:
        return None
    size, rest = 10.0 ** _PREFIXES[match[1]], match[3]
    base = {"°C": "K", "l": "L", "Hz": "frequency"}.get(match[2], match[2])
    if rest[:1] == "/" and (below := _prefixed(rest[1:])) and "/" not in rest[1:]:
        is_ratio = below[0] == base and base not in _FRACTIONS
        return "relative" if is_ratio else f"{base}/{below[0]}", size / below[1]
    if base == "m" and rest in ("/s2", "·s−2", "·s-2"):
        return "acceleration", size
    return base + rest, size


def kind(unit: str) -> str:
    """acceleration, relative, angle, frequency, the symbol of another SI unit, or ""."""
    found = _measure(unit)
    return found[0] if found else ""


def factor(source: str, target: str) -> float | None:
    """What turns a figure in `source` into one in `target`; None where that is not known."""
    if source == target:
        return 1.0
    one, other = (_measure(unit) or (" ".join(unit.split()), 1.0) for unit in (source, target))
    return one[1] / other[1] if one[0] == other[0] else None
