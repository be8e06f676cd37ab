"""Roots of many rising functions at once."""

from collections.abc import Callable

import numpy as np

from apps.metrology.chi_squared import Floats

_MOST_STEPS = 200


def rising_roots(
    function: Callable[[Floats], tuple[Floats, Floats]],
    start: Floats,
    low: Floats,
    high: Floats,
    tolerance: Floats | float,
) -> Floats:
    """`function` gives values and slopes. Newton's method, bisecting where it leaves the limits."""
    at = np.clip(start, low, high)
    for _ in range(_MOST_STEPS):
        value, slope = function(at)
        low, high = np.where(value < 0, at, low), np.where(value > 0, at, high)
        with np.errstate(all="ignore"):
            step = at - value / slope
        inside = (step > low) & (step < high) | (step == at)
        before, at = at, np.where(inside, step, (low + high) / 2)
        if (np.abs(at - before) <= tolerance).all():
            break
    return at
