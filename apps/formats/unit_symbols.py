"""Any unit as people write it, far enough to tell whether two are a power of ten apart."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

from apps.formats.cells.text import plain

_PREFIXES = {"f": -15, "p": -12, "n": -9, "u": -6, "m": -3, "c": -2, "d": -1}
_PREFIXES |= {"h": 2, "k": 3, "M": 6, "G": 9, "T": 12}
_PREFIXED = (
    *("m", "g", "s", "A", "K", "mol", "cd", "Hz", "N", "Pa", "J", "W", "C", "V", "F", "Ω", "S"),
    *("T", "H", "Wb", "Bq", "Gy", "Sv", "L", "rad", "eV", "bar", "lx", "lm", "Gal"),
)
_NUMBERS = {"%": -2, "‰": -3, "ppm": -6, "ppb": -9}
# By symbol: the base, which is empty for a number, and the power of ten.
_SYMBOLS = {
    **{p + base: (base, power) for base in _PREFIXED for p, power in _PREFIXES.items()},
    **{base: (base, 0) for base in (*_PREFIXED, "°", "°C", "dB", "min", "′", "″")},
    **{symbol: ("", power) for symbol, power in _NUMBERS.items()},
}
_SPELLINGS = [
    (re.compile(pattern), symbol)
    for pattern, symbol in (
        (r"(?i)\bdeg(?:rees?|s|\.)? ?C\b|℃", "°C"),
        (r"(?i)\bdeg(?:rees?\b|s\b|\.|\b)|[º˚]", "°"),
        (r"(?i)\bper ?cent\b", "%"),
        (r"(?i:ohms?)\b|\u2126", "Ω"),
        (r"(?i:\bkhz\b)", "kHz"),
        (r"(?i:\bhz\b)", "Hz"),
        (r"\b([numd]?)l\b", r"\1L"),
        (r" per ", "/"),
        # An acceleration is one factor, also in pC/m/s² and pC/ms⁻².
        (r"\bm ?(?:/ ?s\^?2|[·.*]? ?s\^?-2)\b|(?<=/)ms\^?2\b", "(m/s^2)"),
    )
]
_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PLAIN = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹µμ⋅∙•×[]{}", "+-0123456789uu····()()")
_TOKEN = re.compile(
    r""" [ ·*.]* (?: (?:x\ ?)?(?:10\^|10(?=[+-])|1(?:\.0+)?[eE])
                     (?:(?P<ten>[+-]?\d{1,2})|\((?P<bracketed>[+-]?\d{1,2})\))(?!\d)
                   | (?P<one>1)(?=\ ?/|\)|$)
                   | (?P<open>\() | (?P<per>/)
                   | (?:(?P<close>\))|(?P<symbol>°C|[%‰°′″]|[^\W\d]+))
                     (?:\^?(?P<exponent>[+-]?\d)(?!\d))? )""",
    re.VERBOSE,
)
_LONGEST = 60


@dataclass(frozen=True)
class _Parsed:
    power: int
    # Not cancelled, so that mg/kg is not mmol/mol.
    factors: frozenset[tuple[tuple[str, bool], int]]
    known: bool

    @property
    def is_ratio(self) -> bool:
        net: Counter[str] = Counter()
        for (base, _), exponent in self.factors:
            net[base] += exponent
        return not any(net.values())


def _normal(text: str) -> str:
    text = _SUPERSCRIPT.sub(lambda power: "^" + power[0], plain(text)).translate(_PLAIN)
    for pattern, symbol in _SPELLINGS:
        text = pattern.sub(symbol, text)
    return text


@lru_cache(maxsize=4096)
def _parse(text: str) -> _Parsed | None:
    """A slash divides by all that follows it, up to the closing bracket."""
    if not text or len(text) > _LONGEST:
        return None
    text, at = _normal(text), 0
    groups: list[list[tuple[str, int]]] = [[]]
    signs = [1]
    while at < len(text):
        if not (token := _TOKEN.match(text, at)) or (token["close"] and len(groups) == 1):
            return None
        at, exponent = token.end(), int(token["exponent"] or 1)
        if token["open"]:
            groups.append([])
            signs.append(1)
        elif token["per"]:
            signs[-1] = -1
        elif token["close"]:
            inner = groups.pop()
            signs.pop()
            groups[-1] += [(symbol, each * exponent * signs[-1]) for symbol, each in inner]
        else:
            power = int(token["ten"] or token["bracketed"] or 0)
            groups[-1].append((token["symbol"] or "10", (power or exponent) * signs[-1]))
            if not token["symbol"] and not power:
                groups[-1][-1] = ("10", 0)
    return _collected(groups[0]) if len(groups) == 1 and groups[0] else None


def _collected(symbols: list[tuple[str, int]]) -> _Parsed:
    power, factors = 0, Counter[tuple[str, bool]]()
    for symbol, exponent in symbols:
        base, own = ("", 1) if symbol == "10" else _SYMBOLS.get(symbol, (symbol, 0))
        power += own * exponent
        if base:
            factors[base, exponent > 0] += exponent
    known = all(symbol in _SYMBOLS or symbol == "10" for symbol, _ in symbols)
    return _Parsed(power, frozenset(factors.items()), known)


def is_unit(text: str) -> bool:
    """Whether the text is made of the SI's symbols, percentages and powers of ten."""
    return bool((parsed := _parse(text)) and parsed.known)


def is_number_unit(text: str) -> bool:
    """Whether the unit is a bare number: `%`, `ppm`, `10⁻⁶` or `1`."""
    return bool((parsed := _parse(text)) and not parsed.factors)


def ratio_power(text: str) -> int | None:
    """−2 for `%`, and −6 for `ppm` or `µV/V`. None for a unit with a dimension."""
    return parsed.power if (parsed := _parse(text)) and parsed.is_ratio else None


@lru_cache(maxsize=4096)
def power_between(stated: str, wanted: str) -> int | None:
    """The power of ten that turns a figure in one unit into the other; None if there is none."""
    one, other = _parse(stated), _parse(wanted)
    spelt = [re.sub(r"[\s()^]", "", _normal(each[:200])) for each in (stated, wanted)]
    alike = spelt[0].casefold() == spelt[1].casefold()
    if one and other:
        numbers = one.is_ratio and other.is_ratio and not (one.factors and other.factors)
        if one.factors == other.factors or numbers:
            power = one.power - other.power
            return None if alike and power else power  # MV in a heading in capitals may be mV
    return 0 if alike else None
