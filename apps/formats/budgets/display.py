"""A recomputed budget's figures as text, for the pages and the command line."""

from decimal import Decimal

from apps.metrology.budget import Recomputed
from apps.metrology.rounding import format_number, round_significant


def figure(number: float | Decimal | None) -> str:
    """A stated figure keeps its digits, up to six; a computed one gets three."""
    if number is None:
        return ""
    digits = min(6, len(number.as_tuple().digits)) if isinstance(number, Decimal) else 3
    rounded = round_significant(number, digits)
    if rounded and not -4 < rounded.adjusted() < 6:
        return f"{float(rounded):.{digits - 1}e}"
    return format_number(rounded, minus="-")


def total_lines(result: Recomputed) -> list[list[str]]:
    """Each total's name, its recomputed figure and its stated one."""
    stated = result.budget.stated
    unit = f" / {result.budget.unit}" if result.budget.unit else ""
    dof = "not defined" if result.is_correlated else str(result.dof or "∞")
    lines = [
        [f"Standard uncertainty u{unit}", figure(result.u), figure(stated.u)],
        ["Degrees of freedom ν", dof, figure(stated.dof)],
        ["Coverage factor k, 95 %", f"{result.k:.2f}", figure(stated.k)],
        [f"Expanded uncertainty U{unit}", figure(result.U), figure(stated.U)],
    ]
    if stated.U_relative is not None:
        lines.append(["Relative U/g", figure(result.U_relative), figure(stated.U_relative)])
    if result.correction or stated.correction:
        uncorrected = [figure(result.U_uncorrected), figure(stated.U_uncorrected)]
        lines += [
            [f"Total correction{unit}", figure(result.correction), figure(stated.correction)],
            [f"U, corrections not applied{unit}", *uncorrected],
        ]
    return lines
