"""A generated file with its right answers, and the verdict on a reading of it."""

import re
import unicodedata
from dataclasses import dataclass

from tests.formats.budgets.layouts.arrangements import Arranger
from tests.formats.budgets.layouts.columns import Columns
from tests.formats.budgets.layouts.files import SAVERS
from tests.formats.budgets.layouts.known import BANDS
from tests.formats.budgets.layouts.style import SCALES, Style

_ARRANGEMENTS = {"single": 7, "across": 6, "blocks": 2, "down": 2, "sub_rows": 1, "transposed": 2}
_ACROSS = (
    *("contribution", "u", "distribution contribution", "distribution divisor u") * 2,
    *("limit distribution divisor", "u sensitivity contribution", "limit divisor contribution"),
)
_MARGIN = 0.003  # for a divisor printed as 1.73
_SCALES = {
    **{unicodedata.normalize("NFKC", unit): scale for unit, scale in SCALES.items()},
    **{"1": 1, "deg": 1, "m·s-2": 1},
}


@dataclass(frozen=True)
class Case:
    name: str
    data: bytes
    bounds: tuple[tuple[float, float], ...]  # of each band's u, in a unit with no prefix
    features: frozenset[str]


def case(seed):
    style = Style(seed)
    [arrangement] = style.chance.choices(list(_ARRANGEMENTS), _ARRANGEMENTS.values())
    chains = {"across": [_ACROSS], "transposed": [("contribution",)]}.get(arrangement, [])
    columns = Columns(style, *chains)
    count = style.chance.randint(2, len(BANDS))
    bands = [count - 1] if arrangement == "single" else list(range(count))
    arranger = Arranger(style, columns, bands)
    sheets = getattr(arranger, arrangement)()
    scale = 10.0**style.size * SCALES[style.unit]
    features = {
        *(arrangement, style.language, style.kind, f"{style.digits} digits"),
        *(f"unit in {style.unit_place}", f"totals: {' '.join(arranger.totals) or 'none'}"),
        *(f"column {key}" for key in columns.keys),
        *["totals above"] * arranger.above,
        *["totals in another unit"] * (style.total_unit != style.unit and bool(arranger.totals)),
        *["power in heading"] * bool(style.power),
        *["decimal comma"] * style.comma,
        *["own units"] * columns.own_units,
        *[f"groups {arranger.groups}"] * bool(arranger.groups),
    }
    return Case(
        f"{seed}-{arrangement}-{style.language}.{style.kind}",
        SAVERS[style.kind](sheets, style),
        tuple((low * scale, high * scale) for low, high in map(columns.bounds, bands)),
        frozenset(features),
    )


def judge(case, budgets):
    """What is wrong with these pairs of u and unit; empty if they are right."""
    if len(budgets) != len(case.bounds):
        return f"{len(budgets)} budgets for {len(case.bounds)}"
    for (u, unit), (low, high) in zip(budgets, case.bounds, strict=True):
        plain = unicodedata.normalize("NFKC", unit or "").replace("−", "-")
        power, name = re.match(r"(?:×? ?(?:10\^?|1[eE])(-\d+)\s*)?(.*)", plain).groups()
        if name not in _SCALES:
            return f"the unit is read as {unit!r}"
        scale = 10.0 ** int(power or 0) * _SCALES[name]
        if not low * (1 - _MARGIN) <= u * scale <= high * (1 + _MARGIN):
            return f"u = {u:.4g} {unit} for {(low + high) / 2 / scale:.4g}"
    return ""
