"""The link to an earlier comparison, by an offset through the common laboratories."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from apps.metrology.artefact.correlations import covariance_of, is_positive_definite
from apps.metrology.artefact.methods import method_of
from apps.metrology.artefact.result import (
    Consensus,
    LinkedEquivalence,
    LinkingLaboratory,
    PointLink,
)
from apps.metrology.artefact.snapshot import EarlierEquivalence
from apps.metrology.chi_squared import Floats, consistency
from apps.metrology.errors import InputError
from apps.metrology.result import COVERAGE_FACTOR


def link_point(
    point: Consensus,
    method: str,
    earlier: Mapping[str, EarlierEquivalence],
    relative: bool = False,
    own_u: Mapping[str, float] | None = None,
) -> PointLink | None:
    """The offset is the generalised mean of earlier d − present d over the linking laboratories.

    They are those with an earlier result that nothing keeps out of the reference. `own_u` is each
    one's uncertainty before drift and stability, which alone is correlated with its earlier one.
    """
    results = point.degrees_of_equivalence
    common = [
        i for i, each in enumerate(results) if not each.reason and each.participant in earlier
    ]
    if not common:
        return None
    before = [earlier[results[index].participant] for index in common]
    scales = np.array(
        [
            point.reference_of(results[index]) / float(each.reference)
            if relative and each.reference
            else 1.0
            for index, each in zip(common, before, strict=True)
        ]
    )
    d_before = scales * [float(each.d) for each in before]
    u_before = np.abs(scales) * [float(each.U) / COVERAGE_FACTOR for each in before]
    r = np.array([float(each.r) for each in before])
    u_now = np.array([(own_u or {}).get(results[i].participant, results[i].u) for i in common])
    covariance = covariance_of(point, method)
    if point.correlations and r.any():
        _check_possible(covariance, common, r * u_now)

    shared = r * u_before * u_now  # C
    z = d_before - [results[index].d for index in common]
    z_covariance = covariance[common][:, common] + np.diag(u_before**2 - 2 * shared)
    strengths = np.linalg.solve(z_covariance, np.ones(len(common)))
    shares, variance = strengths / strengths.sum(), float(1 / strengths.sum())
    offset = float(shares @ z)
    # The present reference value cancels in d + offset.
    linked = variance + covariance.diagonal() - 2 * covariance[:, common] @ shares
    linked[common] += 2 * shares * shared
    expanded = COVERAGE_FACTOR * np.sqrt(np.maximum(linked, 0))
    variance += _from_reference_value(point, method, covariance, common, shares, shared)
    return PointLink(
        offset=offset,
        u=math.sqrt(max(variance, 0)),
        laboratories=tuple(each.participant for each in before),
        degrees_of_equivalence=tuple(
            LinkedEquivalence(participant=each.participant, d=each.d + offset, U=U)
            for each, U in zip(results, expanded.tolist(), strict=True)
        ),
        earlier=tuple(
            LinkingLaboratory(
                participant=each.participant,
                d=float(d_before[j]),
                U=COVERAGE_FACTOR * float(u_before[j]),
                scale=float(scales[j]),
                r=float(each.r),
                share=float(shares[j]),
            )
            for j, each in enumerate(before)
        ),
        consistency=consistency(
            float((z - offset) @ np.linalg.solve(z_covariance, z - offset)), len(common) - 1
        ),
    )


def _check_possible(covariance: Floats, common: list[int], explained: Floats) -> None:
    """Independent earlier results cannot explain more of the present ones than is their own."""
    remaining, u = covariance.copy(), np.sqrt(covariance.diagonal())
    remaining[common, common] -= explained**2
    if not is_positive_definite(remaining / np.outer(u, u)):
        raise InputError(
            "The link's correlations r are impossible together with those between the "
            "laboratories: their matrix is not positive definite. Check their sizes and signs."
        )


def _from_reference_value(
    point: Consensus,
    method: str,
    covariance: Floats,
    common: list[int],
    shares: Floats,
    shared: Floats,
) -> float:
    """What the present reference value adds to the offset's variance."""
    if point.u is None:  # own samples: their assigned values are in the covariance
        return 0.0
    results = point.degrees_of_equivalence
    # u²(d) = V + u_ref² − 2 cov(x, x_ref) gives that covariance wherever U is 2u(d).
    u_d = np.array([each.U for each in results]) / COVERAGE_FACTOR
    with_reference = (covariance.diagonal() + point.u**2 - u_d**2) / 2
    weights: NDArray[np.floating]
    if method_of(method).equivalence_by_interval:
        # U is then no 2u(d). The posterior mean is close to the random-effects mean at its τ.
        weights = [each.in_reference for each in results] / covariance.diagonal()
        weights /= weights.sum()
        with_reference = covariance @ weights
    elif results[0].weight is None:
        weights = np.linalg.solve(covariance, with_reference)
    else:
        weights = np.array([each.weight for each in results])
    return float(point.u**2 + 2 * shares @ (weights[common] * shared - with_reference[common]))
