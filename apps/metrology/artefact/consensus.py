"""The reference value and degrees of equivalence of one measurand."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from apps.metrology.artefact.dark_uncertainty import RANDOM_EFFECTS
from apps.metrology.artefact.estimators import estimate, weighted_mean
from apps.metrology.artefact.lcs import Mask, largest_consistent_subsets
from apps.metrology.artefact.result import Consensus, LaboratoryResult, Tie
from apps.metrology.artefact.simulation import bootstrap
from apps.metrology.chi_squared import Floats, about_weighted_mean, consistency
from apps.metrology.result import COVERAGE_FACTOR

OUTSIDE_SUBSET = "Outside the largest consistent subset."


class Entry(NamedTuple):
    """One result. A laboratory may have several."""

    value: Decimal
    u: float
    participant: str
    # Why it may not enter the reference.
    reason: str = ""
    dof: float = math.inf


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: str
    seed: int = 1
    max_ties: int = 5
    bootstrap_replicates: int = 10_000


def consensus(entries: Sequence[Entry], settings: Settings) -> Consensus:
    """The degrees of equivalence are in the order of `entries`."""
    # In a fixed order, so that not even draws and exact ties depend on how the results were listed.
    order = sorted(range(len(entries)), key=entries.__getitem__)
    ranked = [entries[index] for index in order]
    eligible = [entry.value for entry in ranked if not entry.reason]
    if not eligible:
        return _no_value("No result here may enter the reference")
    nominal = eligible[len(eligible) // 2]
    x = np.array([float(entry.value - nominal) for entry in ranked])
    u = np.array([entry.u for entry in ranked])
    members = np.array([not entry.reason for entry in ranked])

    others: list[Mask] = []
    if settings.method == "lcs":
        subsets = _subsets(x, u, members, settings.max_ties + 2)
        if not subsets:
            return _no_value("No two results that may enter the reference agree")
        members, *others = subsets
    found = estimate(settings.method, x, u, members, settings.seed)

    absent = [None] * len(ranked)
    simulated = _bootstrap(ranked, u, members, found.tau, settings)
    rows = zip(
        ranked,
        members.tolist(),
        (x - found.value).tolist(),
        (COVERAGE_FACTOR * np.sqrt(found.deviation_variances)).tolist(),
        absent if found.weights is None else found.weights.tolist(),
        absent if simulated is None else simulated.tolist(),
        strict=True,
    )
    results = {
        index: LaboratoryResult(
            participant=entry.participant,
            value=float(entry.value),
            u=entry.u,
            d=d,
            U=U,
            in_reference=member,
            reason="" if member else entry.reason or OUTSIDE_SUBSET,
            weight=weight,
            U_bootstrap=U_bootstrap,
        )
        for index, (entry, member, d, U, weight, U_bootstrap) in zip(order, rows, strict=True)
    }
    inside = x[members]
    return Consensus(
        value=float(nominal + Decimal(found.value)),
        u=math.sqrt(found.variance),
        tau=found.tau,
        degrees_of_equivalence=tuple(results[index] for index in range(len(entries))),
        consistency=consistency(about_weighted_mean(inside, u[members] ** -2), len(inside) - 1),
        ties=tuple(_tie(ranked, nominal, x, u, subset) for subset in others[: settings.max_ties]),
        more_ties=len(others) > settings.max_ties,
    )


def _no_value(cause: str) -> Consensus:
    return Consensus(value=None, u=None, problem=f"{cause}, so there is no reference value.")


def _subsets(x: Floats, u: Floats, candidates: Mask, most: int) -> list[Mask]:
    subsets = []
    for subset in largest_consistent_subsets(x[candidates], u[candidates], most):
        members = candidates.copy()
        members[candidates] = subset
        subsets.append(members)
    return subsets


def _bootstrap(
    entries: Sequence[Entry], u: Floats, members: Mask, tau: float | None, settings: Settings
) -> Floats | None:
    estimator, replicates = RANDOM_EFFECTS.get(settings.method), settings.bootstrap_replicates
    if estimator is None or tau is None or not replicates or members.sum() < 2:
        return None
    dof = np.array([entry.dof for entry in entries])
    return bootstrap(u, dof, members, tau, estimator, replicates, settings.seed)


def _tie(entries: Sequence[Entry], nominal: Decimal, x: Floats, u: Floats, members: Mask) -> Tie:
    mean = weighted_mean(x, u**2, members)
    outside = (entry for entry, member in zip(entries, members, strict=True) if not member)
    return Tie(
        outside=tuple(sorted(entry.participant for entry in outside if not entry.reason)),
        value=float(nominal + Decimal(mean.value)),
        u=math.sqrt(mean.variance),
        chi_squared=about_weighted_mean(x[members], u[members] ** -2),
    )
