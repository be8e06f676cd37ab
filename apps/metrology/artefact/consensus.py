"""The reference value and degrees of equivalence of one measurand."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from apps.metrology.artefact.correlations import (
    IMPOSSIBLE,
    is_positive_definite,
    listed_correlations,
)
from apps.metrology.artefact.entry import Assigned, Correction, Entry, sample_of
from apps.metrology.artefact.estimators import (
    Estimate,
    NoReferenceValueError,
    Sample,
    Settings,
    inverse_variance_mean,
)
from apps.metrology.artefact.lcs import Mask
from apps.metrology.artefact.least_squares import consistency_of
from apps.metrology.artefact.methods import check_limits, method_of, too_few
from apps.metrology.artefact.methods.base import ConsensusMethod
from apps.metrology.artefact.options import coverage_factor, expansion_of, option_faults
from apps.metrology.artefact.result import Consensus, LaboratoryResult, Tie
from apps.metrology.checks import refuse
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


def consensus(
    entries: Sequence[Entry], settings: Settings, correlation: Floats | None = None
) -> Consensus:
    """The degrees of equivalence are in the order of `entries`, as is the matrix `correlation`.

    Raises InputError for an unknown method, and for one that cannot evaluate these results.
    """
    method = method_of(settings.method)
    if correlation is not None and np.count_nonzero(correlation) == len(entries):
        correlation = None
    _check(method, entries, settings, correlation)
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
        if lack := too_few(method, len(eligible), settings.scatter):
            return Consensus(value=None, u=None, problem=lack)
        if (expansion := expansion_of(sample, settings)) != 1:
            sample = replace(sample, u=expansion * sample.u)
        found = method.estimate(sample, settings)
        if settings.scatter and not found.variance > 0:
            raise NoReferenceValueError("Too many results are equal for their scatter to give a u")
    except NoReferenceValueError as cause:
        return Consensus(value=None, u=None, problem=f"{cause}, so there is no reference value.")

    members = sample.members if found.members is None else found.members
    outside = "" if method.takes_assigned else OUTSIDE_SUBSET
    results = dict(zip(order, _results(ranked, nominal, sample, found, outside), strict=True))
    own_samples = method.takes_assigned and any(e.assigned and e.assigned.own for e in entries)
    common = sample.loops is None and not own_samples
    others, k = found.other_subsets, coverage_factor(len(eligible), settings)
    return Consensus(
        value=results[0].reference if common else None,
        u=results[0].u_reference if common else None,
        tau=found.tau,
        degrees_of_equivalence=tuple(results[index] for index in range(len(entries))),
        consistency=consistency_of(sample, members),
        ties=tuple(_tie(ranked, nominal, sample, each) for each in others[: settings.max_ties]),
        more_ties=len(others) > settings.max_ties,
        correlations=listed_correlations(correlation),
        coverage_factor=k,
        interval=_interval(nominal, found, k if settings.coverage == "student" else None),
        expansion=expansion,
        cut_off=found.cut_off,
        numerical_error=found.numerical_error,
    )


def _check(
    method: ConsensusMethod,
    entries: Sequence[Entry],
    settings: Settings,
    correlation: Floats | None,
) -> None:
    refuse(option_faults(settings.uncertainty, settings.coverage, settings.expand))
    loops = any(entry.loop for entry in entries)
    check_limits(method, loops=loops, correlated=correlation is not None, scatter=settings.scatter)
    if correlation is not None and not is_positive_definite(correlation):
        raise InputError(IMPOSSIBLE)


def _interval(
    nominal: Decimal, found: Estimate, student: float | None
) -> tuple[float, float] | None:
    ends = found.interval
    if student:
        value, U = float(found.value), student * math.sqrt(found.variance)
        ends = value - U, value + U
    return ends and (float(nominal + Decimal(ends[0])), float(nominal + Decimal(ends[1])))


def _results(
    entries: Sequence[Entry], nominal: Decimal, sample: Sample, found: Estimate, outside: str
) -> list[LaboratoryResult]:
    def each(figures: Any) -> Any:
        return figures.tolist() if isinstance(figures, np.ndarray) else [figures] * len(entries)

    absolute = {shift: float(nominal + Decimal(shift)) for shift in set(each(found.value))}
    rows = zip(
        entries,
        each(sample.u),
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
            u=u,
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
            dof=entry.dof if entry.dof < math.inf else None,
        )
        for entry, u, member, shift, variance, d, U, weight, U_bootstrap in rows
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
