"""Whether a budget adds up to the totals that its sheet states."""

from decimal import Decimal

from apps.formats.budgets.display import figure
from apps.metrology.budget import Recomputed
from apps.metrology.budget.intervals import Interval, half_unit_of_total

# Sheets are computed from more digits than they print, and a misread row rarely moves u so little.
SLACK = 0.02
_LOOSEST = 0.08  # however coarse the rows' digits are
_COVERAGE_FACTORS = Interval(1.6, 4.6)


def has_totals(result: Recomputed) -> bool:
    stated = result.budget.stated
    return any((stated.u, stated.variance, stated.U))


def mismatch(result: Recomputed) -> str:
    """How the recomputed total differs from the stated one; "" if none that is stated does."""
    stated, u = result.budget.stated, result.u
    limits = Interval(
        max(min(result.u_limits.low, u * (1 - SLACK)), u * (1 - _LOOSEST)),
        min(max(result.u_limits.high, u * (1 + SLACK)), u * (1 + _LOOSEST)),
    )
    factors = [float(stated.k)] if stated.k else [2, result.k]
    is_exact_u = stated.U and any(_as_rounded(stated.U).meets(limits.scaled(k)) for k in factors)
    # A u that was rounded up in another unit no longer shows by how much; its U vouches for it.
    allowed = Interval(limits.low, max(limits.high, u * (1 + _LOOSEST) * bool(is_exact_u)))
    if stated.u and not _as_rounded(stated.u).meets(allowed):
        return f"u = {figure(u)}, and it states {figure(stated.u)}"
    if stated.variance and not stated.u and not _as_rounded(stated.variance).meets(limits.power(2)):
        return f"u² = {figure(u * u)}, and it states {figure(stated.variance)}"
    if not stated.U:
        return ""
    if stated.u or stated.variance:
        spans = [limits.times(_COVERAGE_FACTORS), limits.scaled(factors[0])]
    else:
        spans = [limits.scaled(k) for k in factors]
    spans += [Interval(span.low, span.high + abs(result.correction)) for span in spans]
    if any(_as_rounded(stated.U).meets(span) for span in spans):
        return ""
    return f"U = {figure(factors[0] * u)}, and it states {figure(stated.U)}"


def _as_rounded(total: Decimal) -> Interval:
    """Totals are often rounded up, though not by more than a fifth."""
    size, half = abs(float(total)), half_unit_of_total(total)
    return Interval(min(size - half, max(size - 2 * half, 0.8 * size)), size + half)
