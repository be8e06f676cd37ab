"""What the headings of Annex B state: units, time zones and the names of corrections."""

import re

from apps.formats.annex_b.columns import DIFFRACTION, SELF_ATTRACTION
from apps.formats.headings import HeadingParser
from apps.formats.units import GRADIENT, GRAVITY, LENGTH, squash

# The quantity of each role, and the unit that the protocols' form has for it.
QUANTITIES = {
    **dict.fromkeys(("g", "reproducibility", "u", "U"), (GRAVITY, "µGal")),
    **dict.fromkeys(("correction", "correction-u"), (GRAVITY, "µGal")),
    "height_m": (LENGTH, "cm"),
    "vgg": (GRADIENT, "µGal/m"),
}
KNOWN_CORRECTIONS = {"self-attraction": SELF_ATTRACTION, "diffraction": DIFFRACTION}


def is_expected_unit(text: str) -> bool:
    return any(quantity.unit(text) for quantity in (GRAVITY, GRADIENT, LENGTH))


def heading_parser() -> HeadingParser:
    return HeadingParser(is_expected_unit)


def known_correction(name: str) -> str:
    """`self-attraction` or `diffraction`, if the name is a spelling of one of them."""
    found = [key for key, pattern in KNOWN_CORRECTIONS.items() if re.search(pattern, squash(name))]
    return found[0] if len(found) == 1 else ""
