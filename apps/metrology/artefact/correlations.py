"""The correlation matrix of results: from what the pilot states, and as a result stores it."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from apps.metrology.artefact.lcs import Mask
from apps.metrology.artefact.methods import method_of
from apps.metrology.artefact.result import Consensus
from apps.metrology.artefact.snapshot import Correlation
from apps.metrology.chi_squared import Floats

IMPOSSIBLE = (
    "The stated correlations are impossible together: their matrix is not positive definite. "
    "Check their sizes and signs."
)


def stated_correlation(
    results: Sequence[tuple[str, str]], stated: Iterable[Correlation], across_loops: float = 0.0
) -> Floats:
    """For results given as (participant, series).

    A correlation for one series wins over one for all, which also holds from loop to loop.
    """
    matrix = np.eye(len(results))
    known = {}
    for each in stated:
        known[each.first, each.second, each.series] = float(each.r)
        known[each.second, each.first, each.series] = float(each.r)
    for i, (first, first_series) in enumerate(results):
        for j, (second, second_series) in enumerate(results[:i]):
            if first == second:
                r = across_loops
            else:
                series = first_series if first_series == second_series else ""
                r = known.get((first, second, series), known.get((first, second, ""), 0.0))
            matrix[i, j] = matrix[j, i] = r
    return matrix


def is_positive_definite(correlation: Floats) -> bool:
    """With a margin, below which a solution would be mostly rounding error."""
    try:
        np.linalg.cholesky(correlation - 1e-10 * np.eye(len(correlation)))
    except np.linalg.LinAlgError:
        return False
    return True


def listed_correlations(correlation: Floats | None) -> tuple[float, ...]:
    """As `Consensus.correlations` holds them."""
    if correlation is None:
        return ()
    pairs = correlation[_above_diagonal(len(correlation))]
    return tuple(pairs.tolist()) if pairs.any() else ()


def correlation_of(point: Consensus) -> Floats | None:
    """The matrix again; None where the results are independent."""
    if not point.correlations:
        return None
    count = len(point.degrees_of_equivalence)
    upper = np.zeros((count, count))
    upper[_above_diagonal(count)] = point.correlations
    return upper + upper.T + np.eye(count)


@lru_cache(maxsize=32)
def _above_diagonal(count: int) -> Mask:
    return ~np.tri(count, dtype=bool)


def covariance_of(point: Consensus, method: str) -> Floats:
    """Of what the laboratories are compared by, under the method's model.

    That is V, with τ² in the random-effects methods, and with the variance of each own sample.
    """
    results, correlation = point.degrees_of_equivalence, correlation_of(point)
    u = np.array([each.u for each in results])
    extra = np.zeros(len(results))
    if method_of(method).random_effects and point.tau:
        extra += point.tau**2
    if point.own_samples:
        extra += [(each.u_reference or 0) ** 2 for each in results]
    covariance = np.diag(u**2) if correlation is None else correlation * np.outer(u, u)
    return covariance + np.diag(extra)
