"""The largest consistent subset (Cox, Metrologia 44, 2007), exactly and in polynomial time.

A subset's chi-squared is the least Σ((xᵢ − μ)/uᵢ)² over μ. So the best subset of each size is made
of the results nearest to some μ, and that order changes only where two results are equally near.
"""

import heapq
import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, islice

import numpy as np
from numpy.typing import NDArray

from apps.metrology.chi_squared import Floats, about_weighted_mean, critical_values

Mask = NDArray[np.bool_]

# Stretches of μ examined at once. It bounds memory, and hopeless blocks are skipped whole.
_BLOCK = 256
# In cells. While few results drop out, one matrix product tests every subset sooner than a search.
_LARGEST_TABLE = 30_000


def largest_consistent_subsets(x: Floats, u: Floats, most: int) -> list[Mask]:
    """Up to `most` consistent subsets of the largest size, by rising chi-squared.

    Empty if no two results agree.
    """
    if len(x) < 2:
        return []
    limits, w = _limits(len(x)), 1 / (u * u)
    if about_weighted_mean(x, w) <= limits[-1]:
        return [_table(len(x), len(x))[0][0]]
    # Σ wᵢwⱼ(xᵢ − xⱼ)²/2 over a subset's i and j is Σw times its chi-squared, and nothing cancels.
    discord = (x - x[:, None]) ** 2 * w * (w / 2)[:, None]
    for size in range(len(x) - 1, 1, -1):
        if math.comb(len(x), size) * len(x) > _LARGEST_TABLE:
            break
        masks, members = _table(len(x), size)
        chi_squared = np.vecdot(members.dot(discord), members) / members.dot(w)
        best = (chi_squared <= limits[size - 1]).nonzero()[0]
        if len(best):
            return list(masks[best[chi_squared[best].argsort(kind="stable")[:most]]])
    size, nearest = _largest_nearest_subsets(x, u, limits)
    return list(islice(_by_rising_chi_squared(x, w, nearest, limits[size - 1]), most))


@lru_cache(maxsize=64)
def _table(count: int, size: int) -> tuple[Mask, Floats]:
    """Every subset of a size, a row each: as masks, and as zeros and ones."""
    outside = np.array(list(combinations(range(count), count - size)), dtype=np.intp)
    masks = np.ones((len(outside), count), dtype=bool)
    np.put_along_axis(masks, outside, False, axis=1)
    masks.flags.writeable = False
    return masks, masks.astype(float)


@lru_cache(maxsize=256)
def _limits(count: int) -> Floats:
    """The greatest chi-squared of a consistent subset of 1, 2, … results. One alone is none."""
    return np.concatenate(([-np.inf], critical_values(np.arange(1, count))))


def _crossings(x: Floats, u: Floats) -> Floats:
    """Each μ within the results' range at which two results are equally near, and its ends."""
    gap = x - x[:, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        between = x[:, None] + gap * (u[:, None] / (u[:, None] + u))
        beyond = x[:, None] + gap * (u[:, None] / (u[:, None] - u))
    upper = np.tri(len(x), k=-1, dtype=bool)
    low, high = x.min(), x.max()
    crossings = np.concatenate((between[upper], beyond[upper], (low, high)))
    return np.unique(crossings[(crossings >= low) & (crossings <= high)])


def _largest_nearest_subsets(x: Floats, u: Floats, limits: Floats) -> tuple[int, set[bytes]]:
    crossings = _crossings(x, u)
    blocks = [crossings[at : at + _BLOCK + 1] for at in range(0, len(crossings) - 1, _BLOCK)]
    bounds = [_size_bound(x, u, block, limits) if len(blocks) > 1 else len(x) for block in blocks]
    best = 2
    subsets: set[bytes] = set()
    for index in sorted(range(len(blocks)), key=lambda index: -bounds[index]):
        if bounds[index] < best:
            break
        centres = (blocks[index][:-1] + blocks[index][1:]) / 2
        order = np.argsort(np.abs(x - centres[:, None]) / u, axis=1, kind="stable")
        consistent = _chi_squared_of_prefixes(x, u, order) <= limits
        size = _largest_size(np.logical_or.reduce(consistent))
        if size > best:
            best, subsets = size, set()
        if size == best:
            members = order[consistent[:, size - 1], :size]
            masks = np.zeros((len(members), len(x)), dtype=bool)
            np.put_along_axis(masks, members, True, axis=1)
            subsets.update(mask.tobytes() for mask in masks)
    return best, subsets


def _largest_size(consistent: Mask) -> int:
    sizes = np.flatnonzero(consistent)
    return int(sizes[-1]) + 1 if len(sizes) else 0


def _size_bound(x: Floats, u: Floats, block: Floats, limits: Floats) -> int:
    """No consistent subset with its mean in this block is larger."""
    least = ((x - np.clip(x, block[0], block[-1])) / u) ** 2
    return _largest_size(np.sort(least).cumsum() <= limits)


def _chi_squared_of_prefixes(x: Floats, u: Floats, order: NDArray[np.intp]) -> Floats:
    # From each row's nearest result, so that a far outlier costs the others no digits.
    offsets = x[order] - x[order[:, :1]]
    w = (u**-2)[order]
    moments = w * offsets
    total = moments.cumsum(axis=1)
    return np.asarray((moments * offsets).cumsum(axis=1) - total * (total / w.cumsum(axis=1)))


def _by_rising_chi_squared(
    x: Floats, w: Floats, nearest: set[bytes], limit: float
) -> Iterator[Mask]:
    """Every consistent subset of one size, best first.

    One that is not the nearest to its own mean improves by swapping a single result. So single
    swaps, starting from the nearest subsets, reach each one through better ones.
    """
    masks = {key: np.frombuffer(key, dtype=bool) for key in nearest}
    queue = [(about_weighted_mean(x[mask], w[mask]), key) for key, mask in masks.items()]
    heapq.heapify(queue)
    while queue:
        mask = masks[heapq.heappop(queue)[1]]
        yield mask
        inside, outside = np.flatnonzero(mask), np.flatnonzero(~mask)
        chi_squared = _chi_squared_of_swaps(x[inside], w[inside], x[outside], w[outside])
        for leaving, joining in zip(*np.nonzero(chi_squared <= limit), strict=True):
            swapped = mask.copy()
            swapped[inside[leaving]], swapped[outside[joining]] = False, True
            if (key := swapped.tobytes()) not in masks:
                masks[key] = swapped
                heapq.heappush(queue, (float(chi_squared[leaving, joining]), key))


def _chi_squared_of_swaps(x: Floats, w: Floats, x_other: Floats, w_other: Floats) -> Floats:
    """A row for each member that leaves, and a column for each other result that joins."""
    rest = np.where(np.eye(len(x), dtype=bool), 0.0, w)
    weight = rest.sum(axis=1, keepdims=True)
    mean = rest @ x[:, None] / weight
    of_rest = (rest * (x - mean) ** 2).sum(axis=1, keepdims=True)
    return np.asarray(of_rest + (x_other - mean) ** 2 / (1 / weight + 1 / w_other))
