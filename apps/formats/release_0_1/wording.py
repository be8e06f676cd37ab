"""The unit in a heading."""

import re

from apps.formats.budgets.wording import root_unit, tidy
from apps.metrology.budget.units import known_unit

_NAMED_UNIT = re.compile(r"(?:\s/\s?|\bin\s)([^,;()\[\]]+|\(.+\))|\[([^\]]+)\]")
_MAYBE_UNIT = re.compile(r"(?=\(([^()]+)\)|[/,\s]([^,()]+)$)")


def unit_in(heading: str) -> str:
    """The unit in `u / µGal`, `u [K]`, `u in K` or, if it is one that we know, `u (µGal)`."""
    text = tidy(heading)
    for match in _MAYBE_UNIT.finditer(text):
        unit = match[1] or match[2]
        is_known = known_unit(unit) or known_unit(root_unit(unit))
        if is_known and unit != "1" and not re.search(r"\d\s?$", text[: match.start()]):
            return unit.strip()
    named = _NAMED_UNIT.search(text)
    unit = (named[1] or named[2]).strip() if named else ""
    return "" if re.search(r"[a-z]{5}|\bthe\b", unit) and not known_unit(unit) else unit
