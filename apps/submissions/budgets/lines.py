"""A row of a budget as the editor's fields hold it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from apps.formats import cells
from apps.formats.budgets.rows import mark_in
from apps.metrology.budget import BudgetRow
from apps.metrology.budget.contributions import contribution
from apps.metrology.errors import InputError

# By the fields of BudgetRow.
COLUMNS = {
    "name": "Influence quantity",
    "value": "Value",
    "unit": "Unit",
    "type_a": "Type A, s",
    "type_b": "Type B, a",
    "u": "u(x)",
    "variance": "u²(x)",
    "distribution": "Distribution",
    "divisor": "Divisor of a",
    "sensitivity": "Sensitivity, c",
    "u_contribution": "Or its contribution",
    "covariance": "Or a covariance term",
    "correction": "Correction",
    "dof": "ν",
    "mark": "Or mark it",
}
# Offered only for a budget that came with them.
RARE = ("u", "variance", "divisor", "covariance")

_INPUTS = ("type_a", "type_b", "u", "variance")
_SIZE = (*_INPUTS, "unit", "distribution", "divisor", "sensitivity", "u_contribution", "mark")
_SIGNED = ("sensitivity", "correction", "covariance")
_UNSEEN = ("u_or_a", "variance_contribution")


@dataclass
class Line:
    typed: dict[str, str]
    origin: int | None = None  # which row of the opened budget it was

    @property
    def is_blank(self) -> bool:
        return not any(self.typed.values())


def texts_of(row: BudgetRow, unit: str) -> dict[str, str]:
    """Only the figures that count, so that none of the fields can be without effect."""
    figures: dict[str, Any] = {key: getattr(row, key) for key in COLUMNS}
    if row.type_a is not None or row.type_b is not None:
        figures |= {"u": None, "variance": None}
    elif row.u is not None:
        figures["variance"] = None
    elif row.variance is None:
        is_standard = row.evaluation == "A" and row.divisor is None
        figures["type_a" if is_standard else "type_b"] = row.u_or_a
    for key in _INPUTS:
        # Forms compute a variance of zero for the rows that were left empty.
        figures[key] = figures[key].copy_abs() if figures[key] else None
    part = contribution(row, unit)
    if part.recomputed is not None or part.stated is None or (row.mark and not part.stated):
        figures["u_contribution"] = None
    elif row.variance_contribution or row.u_contribution is None:
        figures["u_contribution"] = Decimal(f"{part.stated:.4g}")
    return {key: _text(value) for key, value in figures.items()}


def _text(value: str | Decimal | None) -> str:
    if isinstance(value, Decimal):
        return f"{value:E}" if value and value.adjusted() < -3 else str(value)
    return value or ""


def row_from(typed: Mapping[str, str], was: BudgetRow | None, unit: str) -> BudgetRow:
    """What was typed. Figures of `was` that no field shows last only while the size is unedited.

    Raises `InputError` with each field's problem.
    """
    before = texts_of(was, unit) if was else dict.fromkeys(COLUMNS, "")
    changed = {key for key in COLUMNS if typed[key] != before[key]}
    resized = was is None or not changed.isdisjoint(_SIZE)
    values: dict[str, Any] = {}
    problems = []
    for key in COLUMNS:
        try:
            if key in changed or (resized and key in _SIZE):
                values[key] = _read(key, typed[key])
        except cells.CellError as error:
            problems.append(f"{COLUMNS[key]}: {error}.")
    if not typed["name"]:
        problems.insert(0, "Name the influence quantity.")
    if problems:
        raise InputError(*problems)
    if resized:
        _check_one_size(values, changed)
        values |= dict.fromkeys(_UNSEEN) | {"unread": ""}
    return replace(was, **values) if was else BudgetRow(**values)


def _read(key: str, text: str) -> object:
    if key in ("name", "value", "unit", "distribution"):
        return cells.read_text(" ".join(text.split()))
    if key == "mark":
        return mark_in(text)
    if key == "dof":
        return cells.read_dof(text)
    if not text:
        return None
    if mark_in(text):
        raise cells.CellError(f"leave this empty, and mark the row as {mark_in(text)}")
    if cells.is_missing(text):
        return None
    return cells.read_number(text) if key in _SIGNED else cells.read_uncertainty(text)


def _check_one_size(values: Mapping[str, Any], changed: set[str]) -> None:
    """Of two ways to give a row's size, one would be ignored."""
    given = {key for key in _INPUTS if values[key] is not None}
    stated = values["u_contribution"] is not None
    if values["mark"] and any(values[key] for key in (*_INPUTS, "u_contribution")):
        raise InputError(f"A row marked {values['mark']} adds nothing: clear its mark or figures.")
    if len(given) > 1 and not given.isdisjoint(("u", "variance")):
        raise InputError("Give type A and B, or u(x), or u²(x): only one of them can count.")
    if values["divisor"] == 0:
        raise InputError("A divisor cannot be zero.")
    if given and stated and "u_contribution" not in changed:
        raise InputError(
            "The contribution is that of the earlier figures: type the new one, or clear it and "
            "give the sensitivity."
        )
