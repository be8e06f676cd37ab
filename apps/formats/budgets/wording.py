"""The text of headings and labels, and the units that they name."""

import re
import unicodedata
from functools import lru_cache

from apps.formats.cells.text import plain
from apps.metrology.budget.units import factor, kind, known_unit, split_power

_LONGEST_LABEL = 300
_NUMERIC = re.compile(r"[±+\-−]?\s?[.,]?\d[\d\s.,eE+\-−·×x*^⁻⁰¹²³⁴-⁹]*%?$|=\w|#[A-Z]{1,5}[/!?]")
_SQUARED = re.compile(r"\(([^()]+)\)\^?[2²]")
_SQUARE = re.compile(r"\(?(.+?)\)?\^?[2²]")
_ACCELERATION_SQUARED = re.compile(r"([nµμu]?m)[2²](?:s[-⁻]|/s)[4⁴]")
_RAISED = re.compile("(?<=10)[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_LOWERED = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_POWER = re.compile(
    r"(?P<times>[×x·*] ?|parts? (?:in|per) )?(?<![\d.,A-Z])(?:1 ?[×x·*] ?)?"
    r"(?:10 ?(?:\^|\*\*|[eE](?=-)|(?=-))|1[eE]|(?<![^\W\d_])E(?=-))"
    r"[({]?(?P<power>[-+]?\d{1,2})[)}]??(?![\d.,]\d|\d| ?[kM]?Hz)(?P<after> ?[×·*])?"
)
# “100 u” and “in 0.001 dB”.
_WRITTEN_OUT = re.compile(
    r"^1(00+) ?[×x·*]? ?(?=[usσ])|(?:(?<=in )|(?<=/ )|(?<=[(\[]))0[.,](0*)1 (?=[^\W\d]|%)"
)
_CYRILLIC = {"мкГал": "µGal", "мГал": "mGal", "кГц": "kHz", "Гц": "Hz", "м/с": "m/s", "°С": "°C"}
_CYRILLIC |= {"мкм": "µm", "мм": "mm", "нм": "nm", "мкг": "µg", "мг": "mg", "мК": "mK"}
_CYRILLIC |= {"мкВ": "µV", "мВ": "mV", "град": "°", "рад": "rad"}
_IN_CYRILLIC = re.compile(rf"(?<![а-яА-Я])({'|'.join(_CYRILLIC)})(?![а-яА-Я])")
_OTHER_SYMBOLS = {
    "h",
    "min",
    "µin",
    "μin",
    "sr",
    "Torr",
    "digit",
    "digits",
    "LSB",
    "%RH",
    "%rh",
    "RH",
}
# Where a heading sets its unit apart: in brackets, after a slash, “in” or a comma, or at its end.
_PLACES = re.compile(
    r"(?=\[(?P<named>[^\]]+)\]"
    r"|(?:\s/|/\s|^/|\b(?:in|en|em|в)\s)\s?(?P<led>[^,;()\[\]]+(?:\([^()]*\))?|\(.+\))"
    r"|\((?P<bracketed>(?:[^()]|\([^()]*\))+)\)"
    r"|[/,;(] ?(?P<listed>[^,;()]+)|(?:^|\s)(?P<last>[^,;()]+)$|(?P<sign>(?<![\d])(?<!\d )%))"
)
_ARGUMENT = re.compile(r"(?<![^\W_])[uUcs∂] ?[ic]?[²2]?$")
_SYMBOL = re.compile(r"(?<![^\W_])([^\W\d]|[uU] ?\w)[²2]?$")
_COVERAGE = re.compile(
    r"(?:\bk ?[p95]{0,2} ?[=≈]|coverage factor(?: of)?) ?(\d(?:[.,]\d+)?)|\b([123]) ?(?:σ|sigma)\b",
    re.I,
)


@lru_cache(maxsize=4096)
def tidy(text: str) -> str:
    """On one line, without a hyphen that broke a word or the markup of an equation."""
    text = re.sub(r"(?<=[a-z])-\s+(?=[a-z])|</?math>", "", text[:_LONGEST_LABEL])
    return plain(_IN_CYRILLIC.sub(lambda unit: _CYRILLIC[unit[0]], text.replace("_", " ")))


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """In lower case and without accents."""
    letters = unicodedata.normalize("NFKD", tidy(text).replace("’", "'")).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def looks_numeric(text: str) -> bool:
    """Whether a cell holds a figure or a formula, readable or not, and so is no heading."""
    return _NUMERIC.match(text[:_LONGEST_LABEL]) is not None


@lru_cache(maxsize=1024)
def usual_unit(text: str) -> str:
    """One spelling for each unit: `10^-8 m/s²` for `×10⁻⁸ m·s-2`."""
    if squared := _SQUARED.fullmatch(tidy(text)):
        return f"({usual_unit(squared[1])})²"
    power, rest = _power_in(text)
    unit = rest.strip(" /")
    if re.fullmatch(r"\[.*\]|\([^()]*(\([^()]*\)[^()]*)?\)", unit):
        unit = unit[1:-1].strip()
    return _with_power(power, known_unit(unit) or unit)


def budget_unit(unit: str) -> str:
    """What a budget whose figures are in this unit is given in: no power of ten is left in it."""
    power, base = split_power(unit)
    named = (each for each in ("%", "ppm", "µGal") if round(factor(unit, each) or 0, 9) == 1)
    return next(named, base) if power else unit


def root_unit(text: str) -> str:
    """m/s² for `m2·s-4`, µGal for `µGal²`; "" if the text is not the square of a unit."""
    if squared := _SQUARED.fullmatch(tidy(text)):
        return usual_unit(squared[1])
    power, unit = split_power(usual_unit(text))
    compact = re.sub(r"[\s·⋅*.^]", "", unit)
    if power % 2:
        return ""
    if match := _ACCELERATION_SQUARED.fullmatch(compact):
        return _with_power(power // 2, known_unit(f"{match[1]}/s²"))
    match = _SQUARE.fullmatch(unit)
    if match and not known_unit(compact):
        return _with_power(power // 2, usual_unit(match[1]))
    return _with_power(power // 2, "") if power and unit == "1" else ""


@lru_cache(maxsize=1024)
def is_unit(text: str) -> bool:
    """Whether the text is made of the symbols of units alone."""
    unit = split_power(root_unit(text) if _SQUARED.fullmatch(tidy(text)) else usual_unit(text))[1]
    if not unit or len(unit) > 24 or re.search(r"^\d|\d\d|0", unit):
        return unit == "1" and text.strip("[]() ") != "1"
    symbols = re.split(r"[\s/·⋅*()√^²³⁴⁻¹]+|-?\d|\.(?=\w)", unit)
    named = [known_unit(each) or kind(each) or each in _OTHER_SYMBOLS for each in symbols if each]
    return bool(known_unit(unit) or known_unit(root_unit(unit)) or (named and all(named)))


@lru_cache(maxsize=1024)
def unit_in(heading: str) -> str:
    """The unit in `u / µGal`, `u [K]`, `u in K`, `u (mg)` or `10⁶ × u`, with its power of ten."""
    if (squared := _SQUARED.search(tidy(heading))) and is_unit(squared[1]):
        return usual_unit(squared[0])
    power, text = _power_in(_COVERAGE.sub("", tidy(heading)))
    found, fallback, text = "", "", re.sub(r"^u ?[AB]\b", "", text)  # types, not microamperes
    for match in _PLACES.finditer(text):
        place, before = match.lastgroup or "", text[: match.start()]
        unit = match[place].strip(" :=")
        if place == "bracketed" and len(unit) == 1 and unit.isalpha():
            is_argument = _SYMBOL.search(before) or (unit == "g" and _ARGUMENT.search(before[:-1]))
            if is_argument or re.search(r"(?i)typ\w* ?$", before):
                continue
        elif place in ("listed", "last"):
            is_symbol = len(unit) == 1 and unit.isalpha() and not (power or before == "")
            if is_symbol and (text[match.start()] not in ",/" or unit in "ACSl"):
                continue
            if unit == "g" and text[match.start() :].startswith("/g") and _ARGUMENT.search(before):
                continue
            if unit in _OTHER_SYMBOLS or re.search(r"\d\s?$|∂\w+$", before):
                continue
        if place == "last" and " / " in unit and not before:
            continue
        if place == "led" and not is_unit(unit):
            unit = re.sub(r" (at|for|of|bei)\b.*", "", unit)
        if is_unit(unit):
            found = unit
            break
        if place in ("named", "led") and not re.search(r"[^\W\d_]{4}|\bthe\b|^.$|^∂", unit):
            fallback = fallback or unit
    return _with_power(power, usual_unit(found or fallback))


def coverage_in(text: str) -> str:
    """The figure in `k = 2` or `2σ`."""
    match = _COVERAGE.search(tidy(text))
    return (match[1] or match[2]).replace(",", ".") if match else ""


def _power_in(text: str) -> tuple[int, str]:
    """The power of ten that figures under this text are in, and the text without it."""
    text = _RAISED.sub(lambda power: "^" + power[0].translate(_LOWERED), tidy(text))
    text = _WRITTEN_OUT.sub(_as_power, text)
    if not (match := _POWER.search(text)):
        return 0, text
    # “10⁶ × u” and “u / 10⁻⁶” head the same figures.
    power = int(match["power"])
    is_multiplied = power > 0 and (match["times"] or match["after"])
    rest = f"{text[: match.start()]}{text[match.end() :].lstrip()}".replace("()", "")
    return -power if is_multiplied else power, rest.replace("[]", "").strip()


def _as_power(match: re.Match[str]) -> str:
    return f"10^{len(match[1])} × " if match[1] else f"10^-{len(match[2]) + 1} "


def _with_power(power: int, unit: str) -> str:
    return f"10^{power} {'' if unit == '1' else unit}".strip() if power else unit
