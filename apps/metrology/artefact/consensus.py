"""The reference value and degrees of equivalence of one measurand."""

import math
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from apps.metrology.artefact.correlations import (
    IMPOSSIBLE,
    is_positive_definite,
    listed_correlations,
)
from apps.metrology.artefact.estimators import (
    Estimate,
    NoReferenceValueError,
    Sample,
    Settings,
    inverse_variance_mean,
)
from apps.metrology.artefact.lcs import Mask
from apps.metrology.artefact.least_squares import consistency_of
from apps.metrology.artefact.methods import METHODS, method_of
from apps.metrology.artefact.methods.base import ConsensusMethod
from apps.metrology.artefact.result import Consensus, LaboratoryResult, Tie
from apps.metrology.chi_squared import Floats, about_weighted_mean
from apps.metrology.errors import InputError
from apps.metrology.result import COVERAGE_FACTOR

__all__ = [
    "OUTSIDE_SUBSET",
    "Assigned",
    "Correction",
    "Entry",
    "Settings",
    "consensus",
    "sample_of",
]

OUTSIDE_SUBSET = "Outside the largest consistent subset."


class Assigned(NamedTuple):
    value: Decimal
    u: float
    own: bool = False  # of this participant's own sample


class Correction(NamedTuple):
    """What a drift correction has already added to a result's value and uncertainty."""

    measured_on: date | None = None
    value: float | None = None
    u: float | None = None


class Entry(NamedTuple):
    """One result. A laboratory may have several."""

    value: Decimal
    u: float
    participant: str
    # Why it may not enter the reference.
    reason: str = ""
    dof: float = math.inf
    loop: int = 0  # each loop needs a result that may enter the reference
    assigned: Assigned | None = None
    drift: Correction = Correction()


def consensus(
    entries: Sequence[Entry], settings: Settings, correlation: Floats | None = None
) -> Consensus:
    """The degrees of equivalence are in the order of `entries`, as is the matrix `correlation`.

    Raises InputError for an unknown method, and for one that cannot evaluate these results.
    """
    method = method_of(settings.method)
    if correlation is not None and np.count_nonzero(correlation) == len(entries):
        correlation = None
    _check(method, entries, correlation)
    # In a fixed order, so that not even draws and exact ties depend on how the results were listed.
    order = sorted(range(len(entries)), key=lambda index: entries[index][:6])
    ranked = [entries[index] for index in order]
    eligible = [entry.value for entry in ranked if method.takes_assigned or not entry.reason]
    try:
        if not eligible:
            raise NoReferenceValueError("No result here may enter the reference")
        nominal = eligible[len(eligible) // 2]
        sample = sample_of(
            ranked, nominal, None if correlation is None else correlation[order][:, order]
        )
        found = method.estimate(sample, settings)
    except NoReferenceValueError as cause:
        return Consensus(value=None, u=None, problem=f"{cause}, so there is no reference value.")

    members = sample.members if found.members is None else found.members
    outside = "" if method.takes_assigned else OUTSIDE_SUBSET
    results = dict(zip(order, _results(ranked, nominal, sample, found, outside), strict=True))
    own_samples = method.takes_assigned and any(e.assigned and e.assigned.own for e in entries)
    common = sample.loops is None and not own_samples
    others = found.other_subsets
    return Consensus(
        value=results[0].reference if common else None,
        u=results[0].u_reference if common else None,
        tau=found.tau,
        degrees_of_equivalence=tuple(results[index] for index in range(len(entries))),
        consistency=consistency_of(sample, members),
        ties=tuple(_tie(ranked, nominal, sample, each) for each in others[: settings.max_ties]),
        more_ties=len(others) > settings.max_ties,
        correlations=listed_correlations(correlation),
    )


def sample_of(entries: Sequence[Entry], nominal: Decimal, correlation: Floats | None) -> Sample:
    assigned = [entry.assigned for entry in entries if entry.assigned]
    complete, loops = len(assigned) == len(entries), [entry.loop for entry in entries]
    return Sample(
        x=np.array([float(entry.value - nominal) for entry in entries]),
        u=np.array([entry.u for entry in entries]),
        members=np.array([not entry.reason for entry in entries]),
        dof=np.array([entry.dof for entry in entries]),
        correlation=correlation,
        loops=np.array(loops) if any(loops) else None,
        assigned=np.array([float(each.value - nominal) for each in assigned]) if complete else None,
        u_assigned=np.array([each.u for each in assigned]) if complete else None,
    )


def _check(method: ConsensusMethod, entries: Sequence[Entry], correlation: Floats | None) -> None:
    for present, limit, what in (
        (any(entry.loop for entry in entries), "allows_loops", "evaluate loops together"),
        (correlation is not None, "allows_correlation", "allow for correlated results"),
    ):
        if present and not getattr(method, limit):
            able = ", ".join(key for key, each in METHODS.items() if getattr(each, limit))
            raise InputError(f"The method “{method.key}” cannot {what}. Use: {able}.")
    if correlation is not None and not is_positive_definite(correlation):
        raise InputError(IMPOSSIBLE)


def _results(
    entries: Sequence[Entry], nominal: Decimal, sample: Sample, found: Estimate, outside: str
) -> list[LaboratoryResult]:
    def each(figures: Any) -> Any:
        return figures.tolist() if isinstance(figures, np.ndarray) else [figures] * len(entries)

    absolute = {shift: float(nominal + Decimal(shift)) for shift in set(each(found.value))}
    rows = zip(
        entries,
        each(sample.members if found.members is None else found.members),
        each(found.value),
        each(found.variance),
        each(sample.x - found.value),
        each(COVERAGE_FACTOR * np.sqrt(found.deviation_variances)),
        each(found.weights),
        each(found.U_bootstrap),
        strict=True,
    )
    return [
        LaboratoryResult(
            participant=entry.participant,
            value=float(entry.value),
            u=entry.u,
            d=d,
            U=U,
            in_reference=member,
            reason="" if member else entry.reason or outside,
            weight=weight,
            U_bootstrap=U_bootstrap,
            # An assigned value keeps its digits.
            reference=float(entry.assigned.value)
            if entry.assigned and not outside
            else absolute[shift],
            u_reference=math.sqrt(variance),
            measured_on=entry.drift.measured_on,
            drift_correction=entry.drift.value,
            u_drift=entry.drift.u,
        )
        for entry, member, shift, variance, d, U, weight, U_bootstrap in rows
    ]


def _tie(entries: Sequence[Entry], nominal: Decimal, sample: Sample, members: Mask) -> Tie:
    mean = inverse_variance_mean(sample, members)
    outside = (entry for entry, member in zip(entries, members, strict=True) if not member)
    return Tie(
        outside=tuple(sorted(entry.participant for entry in outside if not entry.reason)),
        value=float(nominal + Decimal(float(mean.value))),
        u=math.sqrt(mean.variance),
        chi_squared=about_weighted_mean(sample.x[members], sample.u[members] ** -2),
    )
