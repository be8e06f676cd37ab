"""A site-dependent budget starts from the result of the instrument's budget."""

import re
from dataclasses import replace
from decimal import Decimal

from apps.metrology.budget.contributions import contribution
from apps.metrology.budget.intervals import unrounded
from apps.metrology.budget.stated import Budget, BudgetRow, StatedTotals
from apps.metrology.budget.totals import recompute
from apps.metrology.budget.units import factor
from apps.metrology.errors import InputError

_RESULT = re.compile(
    r"\b(instr\w*|gravimeter)\W+(\w+\W+){0,2}(unc|budget|result)"
    r"|\buncertainty of (the )?(instrument|gravimeter)\W*($|\()|^\W*instrument(al)?\W*($|\()",
    re.IGNORECASE,
)


def names_instrument_result(name: str) -> bool:
    return _RESULT.search(name[:300]) is not None


def chain(instrument: Budget, site: Budget) -> Budget:
    """The site budget with the instrument's u and ν as its first row, and no stated totals."""
    scale = _scale(instrument, site)
    if scale is None:
        raise InputError(_units_differ(instrument, site))
    result = recompute(instrument)
    filled = bool(site.rows) and names_instrument_result(site.rows[0].name)
    first = BudgetRow(
        name=site.rows[0].name if filled else "Instrumental uncertainty",
        unit=site.unit,
        type_a=Decimal(f"{result.u * scale:.3e}"),
        sensitivity=Decimal(1),
        correction=Decimal(f"{result.correction * scale:.3e}") if result.correction else None,
        dof=None if result.dof is None else Decimal(result.dof),
    )
    return replace(site, rows=(first, *site.rows[filled:]), stated=StatedTotals())


def chain_warnings(budgets: tuple[Budget, ...]) -> tuple[str, ...]:
    """Where a site budget's first row is the result of none of the instrument budgets given."""
    instruments = [budget for budget in budgets if budget.role == "instrument"]
    warnings = []
    for site in budgets:
        if site.role == "site" and instruments:
            disagreements = [_disagreement(instrument, site) for instrument in instruments]
            if all(disagreements):
                warnings.append(disagreements[-1])
    return tuple(warnings)


def _disagreement(instrument: Budget, site: Budget) -> str:
    scale = _scale(instrument, site)
    if scale is None:
        return _units_differ(instrument, site)
    result = recompute(instrument)
    expected = f"{result.u * scale:.3g} {site.unit}".rstrip()
    if site.rows:
        row = site.rows[0]
        first = contribution(row, site.unit)
        limits = first.variance_limits.power(0.5)
        if first.stated is None and (typed := row.type_a or row.type_b or row.u or row.u_or_a):
            # Unlike other inputs, this one is a rounded result even when it has one digit.
            limits = unrounded(typed).scaled(first.u / abs(float(typed)))
        if limits.meets(result.u_limits.scaled(scale)):
            if row.dof is None and result.dof is not None:
                return (
                    f"“{row.name}” has no degrees of freedom in “{site.name}”, so they count as "
                    f"infinite, but “{instrument.name}” gives {result.dof}."
                )
            return ""
        if names_instrument_result(row.name):
            return (
                f"“{row.name}” is {first.u:.3g} in “{site.name}”, but “{instrument.name}” "
                f"gives {expected}."
            )
    return f"“{site.name}” does not start with the result of “{instrument.name}”, {expected}."


def _scale(instrument: Budget, site: Budget) -> float | None:
    return factor(instrument.unit, site.unit) if instrument.unit and site.unit else 1.0


def _units_differ(instrument: Budget, site: Budget) -> str:
    return (
        f"“{instrument.name}” is in {instrument.unit}, which does not convert to the "
        f"{site.unit} of “{site.name}”."
    )
