"""One item of a mapped block as a row of a budget."""

import math
import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from apps.formats.budgets.figures import (
    Figure,
    converted,
    figure_in,
    mark_in,
    read_factor,
    read_figure,
    scaled,
)
from apps.formats.budgets.lexicon import squared_divisor
from apps.formats.budgets.scopes import INPUT_ROLES, RESULT_ROLES, Scope
from apps.formats.budgets.wording import coverage_in, tidy, words
from apps.formats.cells import CellError, is_infinite, is_missing, read_text
from apps.formats.problems import Problem, ReadError, quote
from apps.formats.release_0_1 import at_old_path
from apps.formats.tables import Cell
from apps.metrology.budget import BudgetRow
from apps.metrology.budget.contributions import contribution, divisor_of
from apps.metrology.budget.units import factor, split_power
from apps.metrology.errors import InputError

__all__ = ["FIELDS", "Read", "converted", "mark_in", "one_line", "read_component"]

# The field of BudgetRow for each role that holds a number.
FIELDS = {
    "input": "u_or_a",
    "type-a": "type_a",
    "type-b": "type_b",
    "standard": "u",
    "variance": "variance",
    "sensitivity": "sensitivity",
    "correction": "correction",
    "variance-contribution": "variance_contribution",
    "contribution": "u_contribution",
    "dof": "dof",
    "divisor": "divisor",
}
_FACTORS = ("sensitivity", "divisor", "multiplier")
_MEANT_AS_NUMBER = re.compile(
    r"(?i)(about|approx\w*|ca?|circa)?[~≈±+\-−.,\s]*\d|=|[^a-z<≤]*\d[^a-z]*$"
)
_ROOT = re.compile(r"(\d ?[·*]? ?)?(√|sqrt) ?\(?\d+")


@dataclass
class Read:
    row: BudgetRow
    # What is asked unless the budget adds up to its stated totals.
    doubts: list[str] = field(default_factory=list)


def read_component(scope: Scope, item: int, unit: str, name: str) -> Read:
    """Read an item, with its contributions in `unit`. Raises `ReadError`."""
    figures, unread = _figures(scope, item)
    doubts: list[str] = []
    fields: dict[str, Any] = {"name": name}
    for role in figures.keys() & {*RESULT_ROLES, "correction"}:
        number, own = figures[role].number, scope.unit(item, role, figures[role].unit)
        if own and factor(own, unit) is None and role != "correction":
            cause = (
                f"this is in {own}, which does not convert to the budget's {unit or 'unit'}; "
                "correct one of the two units"
            )
            raise ReadError(scope.view.problem(item, scope.by_role[role], cause))
        number = converted(number, own or unit, unit, 2 if "variance" in role else 1)
        k = _coverage(scope, item, role) if role == "contribution" else None
        fields[FIELDS[role]] = scaled(number, 1 / float(k)) if k else number
    for role, key in (("estimate", "value"), ("unit", "unit"), ("distribution", "distribution")):
        fields[key] = _text(scope, item, role)
    letter = re.search(r"\b[ab]\b", words(scope.text(item, "evaluation")))
    fields["evaluation"] = letter[0].upper() if letter else ""
    fields |= {role: figures[role].number for role in ("dof", "sensitivity") if role in figures}
    fields["unread"] = ", ".join(quote(scope.text(item, role)) for role in unread)
    fields["mark"] = _mark(scope, item, figures)
    try:
        if inputs := [role for role in INPUT_ROLES if role in figures]:
            fields |= _inputs(scope, item, figures, inputs, fields["unit"])
            _divide(scope, item, figures, fields, doubts)
            c = figures.get("sensitivity")
            c = c and Figure(c.number, c.unit or tidy(scope.text(item, "sensitivity-unit")))
            _match_units(fields, c, unit, doubts)
            _match_power(fields, unit)
        if scope.view.block.items[item].role == "covariance":
            fields = _as_covariance(fields)
        row = BudgetRow(**fields)
    except InputError as error:
        at = scope.by_role.get("name", scope.fields[0])
        raise ReadError(scope.view.cell(item, at).problem(str(error))) from None
    if figures.keys() & RESULT_ROLES:
        doubts.clear()  # the stated contribution counts, whatever the inputs mean
    elif not inputs and not row.mark and unread:
        doubts.append(f"{row.unread} is not a number, so this contributes nothing")
    return Read(row, doubts)


def one_line(cell: Cell) -> str:
    try:
        return read_text(" ".join(cell.text.split()))
    except CellError as error:
        raise ReadError(cell.problem(str(error))) from None


def _text(scope: Scope, item: int, role: str) -> str:
    return one_line(scope.view.cell(item, scope.by_role[role])) if scope.text(item, role) else ""


def _figures(scope: Scope, item: int) -> tuple[dict[str, Figure], list[str]]:
    """The figures by role, and the roles whose cells hold something else.

    Words in place of a figure become a warning. So does a mistyped figure, if the row's
    contribution is known without it.
    """
    figures: dict[str, Figure] = {}
    failed: dict[str, Problem] = {}
    for role, at in scope.by_role.items():
        text = scope.view.text(item, at) if role in FIELDS or role == "multiplier" else ""
        if not text:
            continue
        try:
            if not (mark_in(text) or is_missing(text) or (role == "dof" and _is_endless(text))):
                figures[role] = (read_factor if role in _FACTORS else read_figure)(
                    text, scope.decimal_mark
                )
        except CellError as error:
            failed[role] = scope.view.problem(item, at, str(error))
    has_input = bool(figures.keys() & INPUT_ROLES)
    if has_input or figures.keys() & RESULT_ROLES:
        failed.pop("input", None)  # only a description of the figures beside it
    if not has_input:
        failed = {role: problem for role, problem in failed.items() if role not in _FACTORS[1:]}
    if not figures.keys() & RESULT_ROLES:
        needed = (*INPUT_ROLES, *(_FACTORS if has_input else RESULT_ROLES))
        fatal = [
            problem
            for role, problem in failed.items()
            if role in needed
            and (role in _FACTORS or _MEANT_AS_NUMBER.match(scope.text(item, role)[:99]))
        ]
        if fatal:
            raise ReadError(*fatal)
    return figures, list(failed)


def _is_endless(text: str) -> bool:
    return is_infinite(text) or text[0] in ">≫" or words(text) in ("oo", "large", "unendlich")


def _mark(scope: Scope, item: int, figures: dict[str, Figure]) -> str:
    """A word for the whole row: beside a figure, it speaks only for its own cell."""
    given = {role for role, figure in figures.items() if figure.number}
    speaking = ["remark"]
    if given.isdisjoint(INPUT_ROLES):
        speaking += [*INPUT_ROLES, *RESULT_ROLES]
        if given.isdisjoint(RESULT_ROLES):
            speaking += ["estimate", "unit", "distribution", "sensitivity"]
    return next(filter(None, (mark_in(scope.text(item, role)) for role in speaking)), "")


def _inputs(
    scope: Scope, item: int, figures: dict[str, Figure], roles: list[str], beside: str
) -> dict[str, Any]:
    """The inputs in the unit of the first, without its power of ten."""
    units = {role: scope.unit(item, role, figures[role].unit) for role in roles}
    unit = split_power(units[roles[0]])[1] if units[roles[0]] else ""
    is_as_beside = beside and scope.unit(item, "unit", beside) == unit
    return {"unit": beside if is_as_beside else unit or beside} | {
        FIELDS[role]: converted(figures[role].number, own, unit, 2 if role == "variance" else 1)
        for role, own in units.items()
    }


def _coverage(scope: Scope, item: int, role: str) -> Decimal | None:
    view = scope.view
    for line, use in (
        (view.item_line(item), view.block.items[item]),
        (view.field_line(scope.by_role[role]), view.block.fields[scope.by_role[role]]),
    ):
        if use.k:
            if not (figure := figure_in(use.k.replace(",", "."))) or figure.number <= 0:
                raise ReadError(view.question(line, f"{quote(use.k)} is not a coverage factor"))
            return figure.number
    return None


def _divide(
    scope: Scope, item: int, figures: dict[str, Figure], fields: dict[str, Any], doubts: list[str]
) -> None:
    """A stated divisor or coverage factor wins over the distribution."""
    role = next((each for each in ("type-b", "type-a", "input") if each in figures), "")
    if not role or (role == "input" and figures.keys() & {"standard", "variance"}):
        return
    stated, distribution = (
        figures.get("divisor") or figures.get("multiplier"),
        fields["distribution"],
    )
    if stated and stated.number <= 0:
        at = scope.by_role["divisor" if "divisor" in figures else "multiplier"]
        raise ReadError(scope.view.problem(item, at, "this must be greater than zero"))
    divisor = _coverage(scope, item, role)
    if stated and not (role == "type-b" and divisor == 1):
        divisor = stated.number if "divisor" in figures else Decimal(f"{1 / stated.number:.6g}")
    elif role != "type-a" and divisor != 1:
        root = _ROOT.search(tidy(distribution))
        own = figure_in(root[0] if root else coverage_in(distribution))
        divisor = own.number if own and own.number else divisor
        if divisor is None and divisor_of(distribution) is None:
            if square := squared_divisor(distribution):
                divisor = Decimal(f"{math.sqrt(square):.8g}")
            else:
                doubts.append(f"the distribution {quote(distribution)} is unknown; give its k")
        elif divisor is None and re.search(r"\d\d ?%", distribution):
            doubts.append(f"give the k that {quote(distribution)} stands for")
        elif (
            divisor is None
            and (role, fields["evaluation"]) == ("input", "A")
            and divisor_of(distribution) != 1
        ):
            doubts.append(
                "it is of type A and so is not divided, despite its distribution; confirm that, "
                "or give its k"
            )
    if role == "type-a" and divisor not in (None, 1):
        fields["u_or_a"], fields["evaluation"] = fields.pop("type_a"), "A"
    if divisor is not None and (role != "type-a" or divisor != 1):
        fields["divisor"] = divisor


def _match_units(fields: dict[str, Any], c: Figure | None, unit: str, doubts: list[str]) -> None:
    """Make c·u come out in the budget's unit."""
    own = fields["unit"]
    scale = factor(own, unit) if own and unit else 1.0
    if c is None:
        if scale is None and not is_missing(own):
            doubts.append(
                f"no sensitivity coefficient turns {own} into {unit}; give one, or correct the unit"
            )
        return
    above, _, below = c.unit.partition("/")
    if c.unit and (per_input := factor(own, below.strip("()")) if below else None):
        scale = per_input * (factor(above.strip("()"), unit) or 1)
    elif scale is None or math.isclose(abs(c.number), scale):
        return
    elif scale != 1 and abs(c.number) != 1:
        doubts.append(
            f"the coefficient is taken not to convert {own} to {unit}, so KeyComp does; check the "
            "row's contribution"
        )
    if not math.isclose(scale, 1):
        as_typed = BudgetRow(**fields)
        fields["sensitivity"] = scaled(c.number, scale)
        if _miss(as_typed, unit) < _miss(BudgetRow(**fields), unit):
            fields["sensitivity"] = c.number


def _match_power(fields: dict[str, Any], unit: str) -> None:
    """Coefficients often leave out the power of ten between their unit and the contribution's."""
    if fields.get("sensitivity") and fields.keys() & {"u_contribution", "variance_contribution"}:
        part = contribution(BudgetRow(**fields), unit)
        if part.used == "stated" and part.recomputed and part.stated:
            power = math.log10(part.stated / part.recomputed)
            if abs(power - round(power)) < 0.03 and (round(power) % 3 == 0 or unit == "%"):
                del fields["sensitivity"]  # so the row's stated contribution stands alone


def _miss(row: BudgetRow, unit: str) -> float:
    part = contribution(row, unit)
    return abs(math.log(part.recomputed / part.stated)) if part.recomputed and part.stated else 0


def _as_covariance(fields: dict[str, Any]) -> dict[str, Any]:
    """Among standard uncertainties, a covariance is written as its root, with its sign."""
    variance = fields.get("variance_contribution", fields.get("variance"))
    root = next((fields[key] for key in ("u_contribution", "u", "u_or_a") if key in fields), None)
    if variance is None and root is not None:
        variance = root * abs(root)
    return {"name": fields["name"], "covariance": variance, "unread": fields["unread"]}


if not TYPE_CHECKING:  # so that mypy refuses these names to new code
    __getattr__ = at_old_path(__name__, "read_row")
