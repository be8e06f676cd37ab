"""What the lines above a budget, its sheet and its file say of it."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import PurePath

from apps.formats.budgets.bands import band_text, find_band, series_in, series_named
from apps.formats.budgets.blocks import is_site_title
from apps.formats.budgets.wording import is_unit, looks_numeric, unit_in, usual_unit, words
from apps.formats.cells import CellError
from apps.formats.mapping import Use
from apps.formats.problems import shorten
from apps.formats.tables import Table
from apps.metrology.errors import InputError

_FACT = re.compile(r"(budget|role|units?|series|gravimeter) ?:")


def facts_in(table: Table, rows: Sequence[int]) -> dict[str, str]:
    """What follows `Unit:` and the like."""
    facts: dict[str, str] = {}
    for row in rows:
        first, *others = filter(None, table.grid[row])
        if match := _FACT.match(words(first)):
            text = first.partition(":")[2].strip() or "".join(others[:1])
            facts.setdefault(match[1].replace("units", "unit"), " ".join(text.split()))
    return facts


def title_of(table: Table, rows: Sequence[int]) -> str:
    """The last line that speaks of a budget; or else the last that stands alone."""
    lone = ""
    for row in reversed(rows):
        first, *others = filter(None, table.grid[row])
        is_alone = all(text == first for text in others)
        telling = "budget|uncertaint" + ("|magnitude|phase|instrument|site" if is_alone else "")
        if not _FACT.match(words(first)):
            if re.search(telling, words(first)):
                return shorten(first, 120)
            lone = lone or (shorten(first, 120) if is_alone else "")
    return lone


def scope_in(text: str, decimal_mark: str) -> tuple[str, str]:
    """The series and the band that a title names."""
    band = ""
    with suppress(CellError, InputError):
        found = find_band(text, decimal_mark)
        band = band_text(found[0]) if found and found[0].unit else ""
    return series_named(text), band


def titled(table: Table, rows: Sequence[int], outer: Use, gravimeter: str) -> Use:
    """The name, unit, series and band of the budget under these lines, within an outer title's."""
    facts = facts_in(table, rows)
    lines = [" ".join(t for t in table.grid[row] if t and not looks_numeric(t)) for row in rows]
    title = facts.get("budget") or title_of(table, rows)
    scopes = [scope_in(text, table.decimal_mark) for text in (*reversed(lines), table.title)]
    series = next(filter(None, (series for series, _ in scopes)), "")
    if not series_in(series) or (
        "amplitude" in words(" ".join(lines)) and not series_in(" ".join(lines))
    ):
        series = series if series != "magnitude" else ""  # a comparison may call it either
    lone = [line for row, line in zip(rows, lines, strict=True) if line in table.grid[row]]
    unit = next(filter(None, map(unit_in_title, reversed([table.title, *lone]))), "")
    band = next(filter(None, (band for _, band in scopes)), "")
    name = ": ".join(filter(None, (gravimeter, title)))
    return Use(
        facts["role"].casefold()
        if facts.get("role", "").casefold() in ("instrument", "site")
        else "",
        name=name or outer.name or table.title or PurePath(table.file).stem or "Budget",
        unit=usual_unit(facts.get("unit", "")) or unit or outer.unit,
        series=facts.get("series") or series or outer.series * (bool(band) or not rows),
        band=band,
    )


def unit_in_title(title: str) -> str:
    """In “Budget / mK” or “all values in 10⁻⁶”, but not in “Budget at 20 °C”."""
    for phrase in re.split(r"[;:\n]|, (?=\w{3})", title):
        unit = unit_in(phrase)
        is_measured = re.search(rf"\d ?[^\s(\[,]*{re.escape(unit)}", phrase) or unit.endswith("Hz")
        if (
            is_unit(unit)
            and not is_measured
            and (len(unit) > 1 or not unit.isalpha() or re.search(r" in |/ |\[", phrase))
        ):
            return unit
    return ""


def role_by_titles(table: Table, name: str, follows_instrument: bool) -> str:
    """What its title, its place, its sheet or its file suggest."""
    for hint in (name, table.title, PurePath(table.file).stem):
        if is_site_title(hint):
            return "site"
        if named := re.search(r"\b(?:(site)\b|instrument)", words(hint)):
            return "site" if named[1] else "instrument"
        if follows_instrument:
            return "site"
    return "instrument"
