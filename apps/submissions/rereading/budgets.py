"""Whether budgets now read differently, in more than form or their author's own edits."""

import math
from collections.abc import Sequence
from decimal import Decimal

from apps.formats.reading import Reading
from apps.formats.tables import Table
from apps.metrology.budget import Band, Budget, StatedTotals, recompute
from apps.metrology.budget.chain import names_instrument_result
from apps.metrology.budget.units import factor
from apps.submissions.rereading.digits import Digits, digits_of

# A total is shown to three digits.
_TOLERANCE = 2e-3


def budgets_differ(
    stored: Sequence[Budget], reading: Reading[Budget], tables: Sequence[Table], is_mapped: bool
) -> bool:
    digits = digits_of(tables, is_mapped)
    as_read = [budget for budget in stored if not _is_edited(budget, digits)]
    if not as_read:
        return False
    if any(not any(_agree(was, now) for now in reading.values) for was in as_read):
        return True
    if len(as_read) < len(stored):
        return False
    # A whole budget could be left out on the page; a band that is new was most likely dropped.
    more = [now for now in reading.values if not any(_agree(was, now) for was in stored)]
    return bool(reading.questions) or any(is_mapped or now.band for now in more)


def _is_edited(budget: Budget, digits: Digits) -> bool:
    """The editor drops the stated totals. It also computes the first row of a site's budget."""
    if budget.stated != StatedTotals() or budget.notes:
        return False
    own = (row for row in budget.rows if not names_instrument_result(row.name))
    figures = (each for row in own for each in vars(row).values() if isinstance(each, Decimal))
    # A reader may have divided by a coverage factor that a heading gave.
    return any(not any(digits.hold(figure * k) for k in (1, 2, 3)) for figure in figures)


def _agree(was: Budget, now: Budget) -> bool:
    scale = factor(now.unit, was.unit) or 1.0
    old, new = recompute(was), recompute(now)
    pairs = [(old.u, new.u), (old.U, new.U), (old.correction, new.correction)]
    stated = ((was.stated.u, now.stated.u), (was.stated.U, now.stated.U))
    pairs += [(float(a), float(b)) for a, b in stated if a is not None and b is not None]
    close = all(math.isclose(a, b * scale, rel_tol=_TOLERANCE) for a, b in pairs)
    return close and _same_limits(was.band or Band(), now.band or Band())


def _same_limits(was: Band, now: Band) -> bool:
    if now.low is now.high is None:
        return True  # a band could be given on the page where the sheet has none
    scale = Decimal(f"{factor(now.unit, was.unit) or 1:.12g}")
    return (was.low, was.high) == (now.low and now.low * scale, now.high and now.high * scale)
