"""Bands of points: as headings name them, and as rows for different bands divide a budget."""

import re
from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

from apps.formats.budgets.wording import is_unit, tidy, words
from apps.formats.cells import CellError, read_number
from apps.metrology.budget import Band
from apps.metrology.budget.units import factor, known_unit

_FIGURE = r"\d+(?:[.,]\d+| \d{3}\b)?"
_UNIT = r"(?!(?:to|bis|al?|y|et|x|e)\b)(?:[a-zµμΩ]{1,3}|°C?)(?![a-z])"
_ABOVE = r">=?|≥|above|over|from|über|ab|von|de|от|свыше|выше"
_BELOW = r"<=?|≤|below|under|up to|to|bis|unter|jusqu'à|hasta|до"
_TO = r"-|to|…|\.\.\.?|÷|~|至|到|[^\W\d_]{1,6}(?= )"
_LOW = rf"(?P<low>{_FIGURE}) ?(?P<low_unit>{_UNIT})?"
_HIGH = rf"(?P<high>{_FIGURE}) ?(?P<high_unit>{_UNIT})?"
_FORMS = [
    re.compile(rf"(?<![\w.,=^-]){form}(?![\w/·^⁻-]|[.,]\d)", re.IGNORECASE)
    for form in (
        rf"{_LOW} ?(?P<above><=?|≤) ?[a-z] ?(?P<below><=?|≤) ?{_HIGH}",
        rf"(?P<above>{_ABOVE})? ?{_LOW} ?(?:{_TO}) ?(?P<below><=?|≤|below|under)? ?{_HIGH}",
        rf"(?:f ?)?(?P<above>{_ABOVE}) ?{_LOW}",
        rf"(?:f ?)?(?P<below>{_BELOW}) ?{_HIGH}",
        rf"(?:f ?= ?)?(?P<point>){_LOW}",
    )
]
_OPEN = {">", "<", "above", "over", "below", "under", "über", "unter", "свыше", "выше"}
_SERIES = re.compile(r"[\w-]*\b(?:magnitude|phase)\b", re.IGNORECASE)
_TRANSLATED = {
    "magnitude": re.compile(r"\b(betrag|modul[eo]|magnitud\b|amplitud|модул|амплитуд)|幅值|振幅"),
    "phase": re.compile(r"\b(phasen|dephasage|fase\b|фаз)|相位|相移|位相"),
}
_LOWEST, _HIGHEST = Decimal("-Infinity"), Decimal("Infinity")


@lru_cache(maxsize=1024)
def find_band(heading: str, decimal_mark: str) -> tuple[Band, str, str] | None:
    """The band in `10 - <20 Hz`, `>1 kHz` or `160 Hz`, its text, and the rest of the heading."""
    text = re.sub(r"^\(([^()]+)\) ?(k?Hz)", r"\1 \2", tidy(heading))
    for form in _FORMS:
        for match in form.finditer(text):
            found = match.groupdict("")
            unit = found.get("high_unit") or found.get("low_unit", "")
            # Away from the start, `10-6` is a scale and `0.9 m` a remark.
            leads = match.start() == 0 and (is_unit(unit) if unit else "point" not in found)
            if (leads and not _is_power(match[0])) or unit.casefold().endswith("hz"):
                rest = f"{text[: match.start()]} {text[match.end() :]}"
                if re.match(r" ?[<>≤≥]? ?\d[\d.,]* ", rest):
                    raise CellError("the band is unclear; write it like “10 - <20 Hz”")
                return _band(found, unit, series_in(rest), decimal_mark), match[0].strip(), rest
    return None


def read_band(text: str, decimal_mark: str = "", unit: str = "") -> Band:
    """A cell or an option that names a band, or one point. Raises `CellError` or `InputError`."""
    if found := find_band(text, decimal_mark):
        return replace(found[0], unit=found[0].unit or unit, series="")
    if not re.fullmatch(_FIGURE, tidy(text)):
        raise CellError("this is not a band; write it like “10 - <20 Hz” or “160 Hz”")
    point = _limit(tidy(text), unit, decimal_mark)
    return Band(low=point, high=point, unit=unit)


def band_text(band: Band) -> str:
    """What `read_band` reads back."""
    low, high = ("" if end is None else f"{end.normalize():f}" for end in (band.low, band.high))
    if low and low == high:
        return f"{low} {band.unit}".strip()
    if band.unit == "kHz" and band.low and band.high and band.low < 1 <= band.high:
        low = f"{(band.low * 1000).normalize():f} Hz"
    above = low and ("" if band.includes_low and high else "≥" if band.includes_low else ">")
    below = high and ("" if band.includes_high and low else "≤" if band.includes_high else "<")
    ends = " - ".join(filter(None, (above + low, below + high)))
    return f"{ends} {band.unit}".strip() if ends else ""


def series_in(text: str) -> str:
    found = {name.casefold(): name for name in _SERIES.findall(tidy(text))}
    return found.popitem()[1] if len(found) == 1 else ""


def series_named(text: str) -> str:
    """The same, or the English for magnitude or phase in another language."""
    found = [name for name, pattern in _TRANSLATED.items() if pattern.search(words(text))]
    return series_in(text) or (found[0] if len(found) == 1 and not _SERIES.search(text) else "")


def in_unit(band: Band, unit: str) -> Band:
    """Unchanged where its own unit does not convert."""
    scale = factor(band.unit, unit) if band.unit else 1
    if not unit or scale is None:
        return band
    low, high = (end and end * Decimal(f"{scale:.12g}") for end in (band.low, band.high))
    return replace(band, low=low, high=high, unit=unit)


def holds(band: Band, piece: Band) -> bool:
    """Whether the piece lies in the band. The ends of a range are not told apart."""
    low, high = _ends(in_unit(band, piece.unit))
    start, end = _ends(piece)
    if start == end and start in (low, high):
        return band.includes_low if start == low else band.includes_high
    return low <= start and end <= high


def pieces(bands: Collection[Band]) -> list[Band]:
    """The single points among the bands, and the ranges between the limits of the others."""
    unit = next((band.unit for band in bands if band.unit), "")
    bands = [in_unit(band, unit) for band in bands]
    ranges = [band for band in bands if band.low != band.high]
    found = list(dict.fromkeys(band for band in bands if band.low == band.high))
    for low, high in pairwise(sorted({end for band in ranges for end in _ends(band)})):
        piece = Band(
            low=low if low.is_finite() else None,
            high=high if high.is_finite() else None,
            includes_low=all(band.includes_low for band in ranges if band.low == low),
            includes_high=all(band.includes_high for band in ranges if band.high == high),
            unit=unit,
        )
        if any(holds(band, piece) for band in ranges):
            found.append(piece)
    return sorted(found, key=_ends)


def _ends(band: Band) -> tuple[Decimal, Decimal]:
    return _LOWEST if band.low is None else band.low, _HIGHEST if band.high is None else band.high


def _is_power(text: str) -> bool:
    return re.match(r"10-\d(?!\d)", text) is not None


def _limit(text: str, unit: str, decimal_mark: str) -> Decimal:
    """Nobody writes a limit in hertz to three decimals, so 5,000 is five thousand."""
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
        is_decimal = text[-4] == (decimal_mark or ".")
        if not is_decimal or (text[-4] == "," and unit in ("", "Hz")):
            return Decimal(text[:-4] + text[-3:])
    return read_number(text, decimal_mark)


def _band(found: dict[str, str], unit: str, series: str, decimal_mark: str) -> Band:
    low, high = (
        _limit(found[end], found[f"{end}_unit"] or unit, decimal_mark) if found.get(end) else None
        for end in ("low", "high")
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
