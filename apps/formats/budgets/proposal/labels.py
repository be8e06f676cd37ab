"""A first role for each item, by its words alone."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from apps.formats.budgets import lexicon
from apps.formats.budgets.bands import band_text, find_band
from apps.formats.budgets.proposal.cutting import is_numeric, is_range
from apps.formats.budgets.proposal.headings import Column
from apps.formats.budgets.proposal.item_roles import ROLES
from apps.formats.budgets.proposal.titles import unit_in_title
from apps.formats.budgets.totals import labels_above
from apps.formats.budgets.wording import coverage_in, is_unit, tidy, unit_in, words
from apps.formats.cells import CellError
from apps.formats.mapping import HEADING, BlockView, Use, is_figure
from apps.metrology.budget.units import kind
from apps.metrology.errors import InputError

_COVARIANCE = re.compile(r"[ck]ovarian|correlation term|ковариац|协方差")
UNIT_AT_END = re.compile(r"\s*(\[[^\]]*\]|\([^()]*\)|/[^/]*)$")


def concealed(view: BlockView) -> tuple[set[int], set[int]]:
    """The items and the fields that are hidden, or whose figures are all struck out."""
    table, block = view.table, view.block
    rows, columns = set(table.hidden_rows), set(table.hidden_columns)
    struck = {at for at, text in table.struck.items() if text == table.cell(*at).text}
    body = [row for row, use in block.rows.items() if use.role != HEADING]
    for column in {column for _, column in struck}:
        if all((row, column) in struck for row in body if is_figure(table.cell(row, column).text)):
            columns |= {column} if sum((row, column) in struck for row in body) > 1 else set()
    rows |= {
        row
        for row, column in struck
        if column not in columns and is_figure(table.cell(row, column).text)
    }
    items, fields = (columns, rows) if block.across else (rows, columns)
    return items & set(view.items_with("")), fields


def _texts(view: BlockView, item: int) -> list[str]:
    mark = view.table.decimal_mark
    texts = (view.own(item, at) for at in view.block.fields)
    return [text for text in texts if text and not is_numeric(text, mark)]


def label_of_item(view: BlockView, item: int) -> str:
    """By the item's first words. Further along, “U” is a distribution and “total” a remark."""
    texts = [text for text in _texts(view, item) if not is_range(text, view.table.decimal_mark)]
    if view.block.across:
        texts = [" ".join(texts), *texts]
    elif not texts:
        texts = labels_above(view, item)
    if len(texts) > 1 and len(texts[0]) < 3 and not view.block.across:
        # Beside a description, “U” and “k” are the symbols of input quantities.
        is_told = all(
            coverage_in(text) or (is_unit(text) and text not in "AB") for text in texts[1:]
        )
        texts = texts if is_told else texts[1:] if len(texts[1]) > 3 else []
    if not texts:
        return ""
    first = lexicon.label_of(texts[0])
    if not first and len(texts) > 2 and view.own(item, min(view.block.fields)):
        return ""
    # A number or a symbol may stand before the label, and a total correction before the variance.
    looks_on = len(texts[0].split()) < 3 or first == "correction"
    keys = [first, *(lexicon.label_of(text) for text in texts[1:3] if looks_on and len(text) > 3)]
    return next((key for key in keys if key not in ("", "correction")), max(keys))


def first_uses(
    view: BlockView, columns: Sequence[Column], labels: dict[int, str]
) -> dict[int, Use]:
    """A first role for each item, with the unit, k, band and series that its words give."""
    by_role = {column.role: column for column in reversed(columns)}
    has_unit = any(column.unit for column in columns if not column.role) or "unit" in by_role
    names = {at: view.text(at, by_role["name"].at) if "name" in by_role else "" for at in labels}
    units = {
        at: unit_in(" ".join(_texts(view, at)) if view.block.across else names[at]) for at in labels
    }
    plain = [at for at, label in labels.items() if not label and _has_figure(view, at)]
    in_names = not has_unit and (
        view.block.across or all(units[at] and not is_unit(names[at]) for at in plain)
    )
    bands = _bands_in_names({at: names[at] for at in plain}, view.table.decimal_mark)
    uses, of_section = {}, ""
    for at, label in labels.items():
        texts = _texts(view, at)
        if not label and at not in plain and len(texts) == 1 and not has_unit:
            of_section = unit_in_title(texts[0])
        if label:
            named = (unit_in(text) for text in texts if not is_unit(text) or text in ("%", "ppm"))
            unit = next(filter(None, named), "")
            band = _band_in(texts, view.table.decimal_mark)
            unit = "" if band and unit.endswith("Hz") else unit
            k = next(filter(None, map(coverage_in, texts)), "")
            uses[at] = Use(ROLES.get(label, "subtotal"), unit=unit, k=k, band=band)
        else:
            uses[at] = Use(
                "component",
                unit=units[at] if in_names or _is_own(units[at], texts, columns) else of_section,
                band=bands.get(at, ""),
            )
        if not label and _COVARIANCE.search(words(names[at])):
            uses[at] = replace(uses[at], role="covariance")
        if uses[at].unit and not label and unit_in(names[at]) and view.block.across:
            uses[at] = replace(uses[at], name=UNIT_AT_END.sub("", tidy(names[at])))
    return uses


def _is_own(unit: str, texts: Sequence[str], columns: Sequence[Column]) -> bool:
    """Whether a bare row's unit is a multiple of its column's, as that of a total may be."""
    kinds = {kind(column.unit) or "relative" for column in columns if not column.role}
    return (
        len(texts) == 1
        and not re.search(rf"\d ?{re.escape(unit)}", texts[0])
        and unit != texts[0]
        and kind(unit) in kinds
    )


def _bands_in_names(names: dict[int, str], mark: str) -> dict[int, str]:
    """The band of each of the rows whose names differ only by one."""
    stems: dict[str, dict[int, str]] = {}
    for at, name in names.items():
        with suppress(CellError, InputError):
            if (found := find_band(name, mark)) and found[0].low != found[0].high:
                stems.setdefault(re.sub(r"\W", "", found[2]), {})[at] = band_text(found[0])
    return {at: band for bands in stems.values() if len(bands) > 1 for at, band in bands.items()}


def _has_figure(view: BlockView, item: int) -> bool:
    return any(is_figure(view.own(item, at)) for at in view.block.fields)


def _band_in(texts: Sequence[str], mark: str) -> str:
    for text in texts:
        with suppress(CellError, InputError):
            if found := find_band(text, mark):
                return band_text(found[0])
    return ""
