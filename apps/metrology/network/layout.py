"""Turns reduced observations into the arrays of a connected network."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from apps.metrology.errors import InputError
from apps.metrology.network.adjustment import Network
from apps.metrology.network.groups import separate_groups
from apps.metrology.network.reduction import Reduction
from apps.metrology.network.snapshot import NetworkSnapshot, Observation


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The sites and instruments that have observations, in the snapshot's order."""

    sites: tuple[str, ...]
    instruments: tuple[str, ...]
    nominal: Decimal
    network: Network


def lay_out(snapshot: NetworkSnapshot, reductions: Sequence[Reduction]) -> Layout:
    observations = [reduction.observation for reduction in reductions]
    _refuse_separate_groups(observations)
    sites = _number([site.name for site in snapshot.sites], {each.site for each in observations})
    instruments = _number(
        [instrument.name for instrument in snapshot.instruments],
        {each.instrument for each in observations},
    )
    shares: dict[str, list[Decimal]] = defaultdict(list)
    for reduction in reductions:
        shares[reduction.observation.instrument].append(_share(reduction, snapshot.correlation))
    shared = {name: min(shares[name]) for name in instruments}
    for correction in snapshot.corrections:
        own = [each for each in observations if each.instrument == correction.instrument]
        if own and all(map(correction.applies_to, own)):
            shared[correction.instrument] += correction.u**2
    nominal = sorted(reduction.g for reduction in reductions)[len(reductions) // 2]
    network = Network(
        site=np.array([sites[each.site] for each in observations]),
        instrument=np.array([instruments[each.instrument] for each in observations]),
        g=np.array([float(each.g - nominal) for each in reductions]),
        own_variance=np.array(
            [float(each.variance - shared[each.observation.instrument]) for each in reductions]
        ),
        shared_variance=np.array([float(variance) for variance in shared.values()]),
    )
    _refuse_extreme_weights(network, observations)
    return Layout(
        sites=tuple(sites), instruments=tuple(instruments), nominal=nominal, network=network
    )


def _number(names: Sequence[str], observed: set[str]) -> dict[str, int]:
    return {name: index for index, name in enumerate(name for name in names if name in observed)}


def _share(reduction: Reduction, correlation: Decimal) -> Decimal:
    """The variance that this observation can have in common with its instrument's others."""
    u, reproducibility = reduction.accepted_u, reduction.observation.reproducibility
    return max(Decimal(0), u**2 - reproducibility**2) if reproducibility else correlation * u**2


def _refuse_separate_groups(observations: Sequence[Observation]) -> None:
    groups = separate_groups(observations)
    if len(groups) > 1:
        described = (
            f"{', '.join(group.instruments)} on {', '.join(sorted(group.sites))}"
            for group in sorted(groups, key=lambda group: min(group.sites))
        )
        raise InputError(
            f"The network is disconnected: it falls into {len(groups)} groups with no site in "
            f"common, so it has no solution. The groups are: {'; '.join(described)}. To join two "
            "groups, one instrument needs a result on a site of each."
        )


def _refuse_extreme_weights(network: Network, observations: Sequence[Observation]) -> None:
    """Beyond this ratio, the normal equations lose the digits that a report prints."""
    least, most = int(network.own_variance.argmin()), int(network.variance.argmax())
    if network.variance[most] > 1e12 * network.own_variance[least]:
        small, large = observations[least], observations[most]
        raise InputError(
            f"The uncertainty of {large.instrument} on site {large.site} is over a million times "
            f"the uncertainty or reproducibility of {small.instrument} on site {small.site}. "
            "Check that all are in µGal."
        )
