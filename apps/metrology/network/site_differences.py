"""Each observation's difference from its site's reference value, with its uncertainty.

An observation helps to set the value that it is compared with, so the two are correlated. A
site's value is linear in the observations, Σ Kⱼ gⱼ, and the Kⱼ of one instrument sum to its
weight cᵢ in the constraint. Their covariance is therefore Kⱼ·ownⱼ + cᵢ·sᵢ².
"""

import math
from dataclasses import dataclass

import numpy as np

from apps.metrology.chi_squared import Floats
from apps.metrology.network.adjustment import Network
from apps.metrology.network.layout import lay_out
from apps.metrology.network.reduction import reduce_observations
from apps.metrology.network.result import NetworkResult, ReducedObservation
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.result import COVERAGE_FACTOR, Deviation

# With less than this share of its variance left, an observation is its site's value.
_ROUND_OFF = 1e-9


@dataclass(frozen=True, kw_only=True)
class SiteDifference(Deviation):
    """d is the reduced g less the site's reference value, in µGal."""

    observation: ReducedObservation


def site_differences(snapshot: NetworkSnapshot, result: NetworkResult) -> list[SiteDifference]:
    """Of each observation whose site and instrument have a solution, excluded or not."""
    weights = {each.participant: each.weight or 0.0 for each in result.degrees_of_equivalence}
    values = {each.site: each for each in result.reference_values}
    seen = [each for each in snapshot.observations if each.instrument in weights]
    layout = lay_out(snapshot, [r for r in reduce_observations(snapshot, seen) if not r.excluded])
    network, c = layout.network, np.array([weights[name] for name in layout.instruments])
    own = iter((_gains(network, c, result.method) * network.own_variance).tolist())
    shared = dict(zip(layout.instruments, (c * network.shared_variance).tolist(), strict=True))
    differences = []
    for each in result.observations:
        covariance = 0.0 if each.excluded else next(own)
        if each.residual is None:
            continue
        value = values[each.site]
        variance = each.u**2 + value.u**2 - 2 * (covariance + shared[each.instrument])
        d, u = (
            (each.g - value.value, math.sqrt(variance))
            if variance > _ROUND_OFF * each.u**2
            else (0.0, 0.0)
        )
        differences.append(SiteDifference(observation=each, d=d, U=COVERAGE_FACTOR * u))
    return differences


def _gains(network: Network, c: Floats, method: str) -> Floats:
    """How far each observation moves the value of its own site."""
    weights = 1 / (network.own_variance if method == "correlated" else network.variance)
    weights = weights / weights.max()
    site, instrument = network.site, network.sites + network.instrument
    constraint = np.concatenate((np.zeros(network.sites), c))
    # Adding the constraint's square fixes the level, and leaves the fit as it is.
    normal = np.outer(constraint, constraint)
    for row in (site, instrument):
        for column in (site, instrument):
            np.add.at(normal, (row, column), weights)
    inverse = np.linalg.inv(normal)
    return np.asarray(weights * (inverse[site, site] + inverse[site, instrument]))
