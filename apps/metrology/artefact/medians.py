"""The medians of many small samples at once."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from apps.metrology.chi_squared import Floats

_SLICE = 5000  # columns at a time, so that they stay in the processor's cache
_LARGEST_NETWORK = 24  # beyond this, sorting each column is faster


def column_medians(draws: Floats, scale: Floats, shift: Floats, rows: NDArray[np.int_]) -> Floats:
    """Of `draws·scale + shift` over these rows."""
    count, medians = len(rows), np.empty(draws.shape[1])
    for at in range(0, len(medians), _SLICE):
        values = draws[rows, at : at + _SLICE]
        values *= scale[rows, None]
        values += shift[rows, None]
        ordered = _middle(values) if count <= _LARGEST_NETWORK else list(np.sort(values.T).T)
        medians[at : at + _SLICE] = (ordered[(count - 1) // 2] + ordered[count // 2]) / 2
    return medians


def _middle(values: Floats) -> list[Floats]:
    """The rows, of which the middle one or two are as if each column were sorted."""
    rows, spare = list(values), np.empty(values.shape[1])
    for low, high, needs_low, needs_high in _network(len(rows)):
        first, second = rows[low], rows[high]
        if needs_low:
            rows[low], spare = np.minimum(first, second, out=spare), first
        if needs_high:
            np.maximum(first, second, out=second)
    return rows


@cache
def _network(count: int) -> list[tuple[int, int, bool, bool]]:
    """Batcher's odd-even merge sort, less what does not bear on the middle."""
    pairs = []
    for size in (2**power for power in range((count - 1).bit_length())):
        for gap in (size >> power for power in range(size.bit_length())):
            for start in range(gap % size, count - gap, 2 * gap):
                lows = range(start, min(start + gap, count - gap))
                pairs += [(i, i + gap) for i in lows if i // (2 * size) == (i + gap) // (2 * size)]
    needed, kept = {(count - 1) // 2, count // 2}, []
    for low, high in reversed(pairs):
        if low in needed or high in needed:
            kept.append((low, high, low in needed, high in needed))
            needed |= {low, high}
    return kept[::-1]
