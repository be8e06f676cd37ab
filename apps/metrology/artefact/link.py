"""The link to an earlier comparison, by an additive offset through the common laboratories."""

import math
from collections.abc import Mapping

import numpy as np

from apps.metrology.artefact.diagnostics import result_variances
from apps.metrology.artefact.result import Consensus, LinkedEquivalence, PointLink
from apps.metrology.artefact.snapshot import EarlierEquivalence
from apps.metrology.result import COVERAGE_FACTOR


def link_point(
    point: Consensus, method: str, earlier: Mapping[str, EarlierEquivalence]
) -> PointLink | None:
    """The offset is the weighted mean of earlier d − present d, over those in the reference.

    The earlier results are taken as independent of each other and of the present ones.
    """
    results = point.degrees_of_equivalence
    common = [
        i for i, each in enumerate(results) if each.in_reference and each.participant in earlier
    ]
    if not common or point.u is None:
        return None
    before = [earlier[results[index].participant] for index in common]
    d = np.array([each.d for each in results])
    v = np.array(result_variances(point, method))
    u_before = np.array([float(each.U) for each in before]) / COVERAGE_FACTOR
    strengths = np.zeros(len(results))
    strengths[common] = 1 / (v[common] + u_before**2)
    shares, variance = strengths / strengths.sum(), 1 / strengths.sum()
    offset = float(shares[common] @ (np.array([float(each.d) for each in before]) - d[common]))

    # u²(d) = v + u_ref² − 2 cov(x, x_ref) gives that covariance under every method.
    u_d = np.array([each.U for each in results]) / COVERAGE_FACTOR
    with_reference = (v + point.u**2 - u_d**2) / 2
    offset_variance = variance + point.u**2 - 2 * shares @ with_reference
    # The present reference value cancels in d + offset.
    expanded = COVERAGE_FACTOR * np.sqrt(np.maximum(variance + (1 - 2 * shares) * v, 0))
    return PointLink(
        offset=offset,
        u=math.sqrt(max(offset_variance, 0)),
        laboratories=tuple(each.participant for each in before),
        degrees_of_equivalence=tuple(
            LinkedEquivalence(participant=each.participant, d=each.d + offset, U=U)
            for each, U in zip(results, expanded.tolist(), strict=True)
        ),
    )
