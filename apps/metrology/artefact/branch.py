"""Periodic quantities: 180.02° and −179.98° are the same result."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise


def branch_centre(values: Sequence[Decimal], period: Decimal) -> Decimal:
    """The middle of the shortest arc that holds the values, on the branch that most of them use."""
    angles = sorted(value - period * _turns(value, Decimal(0), period) for value in values)
    gap, start = max((b - a, b) for a, b in pairwise([*angles, angles[0] + period]))
    centre = start + (period - gap) / 2
    votes = Counter(_turns(value, centre, period) for value in values)
    return centre + period * max(votes, key=lambda turns: (votes[turns], turns))


def on_branch(value: Decimal, centre: Decimal, period: Decimal) -> Decimal:
    return value - period * _turns(value, centre, period)


def _turns(value: Decimal, centre: Decimal, period: Decimal) -> int:
    return round((value - centre) / period)
