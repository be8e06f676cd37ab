"""The band of points that a column's heading names."""

import re
from decimal import Decimal

from apps.formats.budgets.wording import tidy
from apps.formats.cells import CellError, read_number
from apps.metrology.budget import Band
from apps.metrology.budget.units import factor, known_unit

_FIGURE = r"\d+(?:[.,]\d+| \d{3}\b)?"
_UNIT = r"(?!to\b)[a-zµμ°]{1,3}\b"
_ABOVE, _BELOW = r">=?|≥|above|over|from", r"<=?|≤|below|under|up to"
_LOW = rf"(?P<low>{_FIGURE}) ?(?P<low_unit>{_UNIT})?"
_HIGH = rf"(?P<high>{_FIGURE}) ?(?P<high_unit>{_UNIT})?"
_FORMS = [
    re.compile(rf"(?<![\w.=^-]){form}(?![\w/·^-])", re.IGNORECASE)
    for form in (
        rf"{_LOW} ?(?P<above><=?|≤) ?[a-z] ?(?P<below><=?|≤) ?{_HIGH}",
        rf"(?P<above>{_ABOVE})? ?{_LOW} ?(?:-|to|…|\.\.\.?|÷) ?(?P<below>{_BELOW})? ?{_HIGH}",
        rf"(?:f ?)?(?P<above>{_ABOVE}) ?{_LOW}",
        rf"(?:f ?)?(?P<below>{_BELOW}) ?{_HIGH}",
        rf"(?P<point>){_LOW}",
    )
]
_OPEN = {">", "<", "above", "over", "below", "under"}
_SERIES = re.compile(r"[\w-]*\b(?:magnitude|phase)\b", re.IGNORECASE)


def find_band(heading: str, decimal_mark: str) -> tuple[Band, str, str] | None:
    """The band in `10 - <20 Hz`, `>1 kHz` or `160 Hz`, its text, and the rest of the heading."""
    text = tidy(heading)
    for form in _FORMS:
        for match in form.finditer(text):
            found = match.groupdict("")
            unit = found.get("high_unit") or found.get("low_unit", "")
            # Away from the start, `10-6` is a scale and `0.9 m` a remark.
            leads = match.start() == 0 and (unit or "point" not in found)
            if leads or unit.casefold().endswith("hz"):
                rest = f"{text[: match.start()]} {text[match.end() :]}"
                if re.match(r"[<>≤≥]? ?\d[\d.,]* ", rest):
                    raise CellError("the band is unclear; write it like “10 - <20 Hz”")
                return _band(found, unit, series_in(rest), decimal_mark), match[0].strip(), rest
    return None


def series_in(text: str) -> str:
    found = {name.casefold(): name for name in _SERIES.findall(tidy(text))}
    return found.popitem()[1] if len(found) == 1 else ""


def _band(found: dict[str, str], unit: str, series: str, decimal_mark: str) -> Band:
    low, high = (
        read_number(found[end], decimal_mark) if found.get(end) else None for end in ("low", "high")
    )
    scale = factor(found.get("low_unit") or unit, unit)
    if low and scale and scale != 1:
        low *= Decimal(f"{scale:.12g}")
    return Band(
        low=low,
        high=low if "point" in found else high,
        includes_low=found.get("above", "").casefold() not in _OPEN,
        includes_high=found.get("below", "").casefold() not in _OPEN,
        unit=known_unit(unit) or unit,
        series=series,
    )
