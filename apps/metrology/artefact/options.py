"""The committees' options: uncertainty from scatter, Student's coverage, and expansion."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal, InvalidOperation

import scipy

from apps.metrology import checks
from apps.metrology.artefact.estimators import BIRGE, Sample, Settings
from apps.metrology.artefact.least_squares import consistency_of
from apps.metrology.artefact.methods import METHODS, method_of
from apps.metrology.artefact.snapshot import COVERAGES, UNCERTAINTIES, ArtefactSnapshot
from apps.metrology.result import COVERAGE_FACTOR

_FACTORS = Decimal("0.001"), Decimal(1000)


def option_faults(uncertainty: str, coverage: str, expand: str) -> Iterator[str]:
    for name, value, known in (
        ("uncertainty", uncertainty, UNCERTAINTIES),
        ("coverage", coverage, COVERAGES),
    ):
        if value not in known:
            yield f"The {name} must be {' or '.join(known)}, not “{value:.60}”."
    if coverage == "student" and uncertainty == "propagated":
        yield (
            "Coverage by “student” needs the uncertainty from “scatter”, which has the degrees "
            "of freedom that it uses."
        )
    if expand not in ("", BIRGE) and not _is_factor(expand):
        yield (
            f"The expansion must be “{BIRGE}” or a factor from {_FACTORS[0]} to {_FACTORS[1]}, "
            f"not “{expand:.60}”."
        )


def _is_factor(text: str) -> bool:
    try:
        return _FACTORS[0] <= Decimal(text) <= _FACTORS[1] and float(text) > 0
    except (InvalidOperation, ValueError):
        return False


def snapshot_faults(snapshot: ArtefactSnapshot) -> Iterator[str]:
    yield from option_faults(snapshot.uncertainty, snapshot.coverage, snapshot.expand)
    yield from candidate_faults(snapshot.candidates)


def candidate_faults(candidates: Sequence[str]) -> Iterator[str]:
    yield from checks.unique("candidate method", candidates)
    for key in candidates:
        if key not in METHODS:
            yield f"The candidate “{key:.60}” is not a method. Choose from: {', '.join(METHODS)}."


def describe_options(snapshot: ArtefactSnapshot) -> list[str]:
    """A sentence for each option that is in force."""
    sentences = []
    if snapshot.expand == BIRGE:
        sentences.append(
            "Where the Birge ratio of the results that may enter the reference exceeds 1, every "
            "uncertainty is first multiplied by it."
        )
    elif snapshot.expand:
        sentences.append(f"Every uncertainty is first multiplied by {snapshot.expand}.")
    if snapshot.uncertainty == "scatter":
        sentences.append("The reference value's uncertainty comes from the scatter of the results.")
    if snapshot.coverage == "student":
        sentences.append(
            "It is expanded by Student's t for 95\u00a0%, at one degree of freedom fewer than "
            "there are results in the reference."
        )
    return sentences


def settings_for(snapshot: ArtefactSnapshot, method: str) -> Settings:
    """A method with no rule for scatter propagates, so that it can be set beside one that has."""
    settings = Settings(
        method=method,
        seed=snapshot.seed,
        max_ties=snapshot.max_ties,
        bootstrap_replicates=snapshot.bootstrap_replicates,
        expand=snapshot.expand,
    )
    if not method_of(method).scatter_formulas:
        return settings
    return replace(settings, uncertainty=snapshot.uncertainty, coverage=snapshot.coverage)


def expansion_of(sample: Sample, settings: Settings) -> float:
    """The factor on every u: the stated one, or the Birge ratio where that exceeds 1."""
    if settings.expand != BIRGE:
        return float(settings.expand or 1)
    test = consistency_of(sample, sample.members)
    return max(test.birge_ratio, 1.0) if test else 1.0


def coverage_factor(count: int, settings: Settings) -> float:
    """Of a reference value made from `count` results."""
    return (
        float(scipy.special.stdtrit(count - 1, 0.975))
        if settings.coverage == "student"
        else COVERAGE_FACTOR
    )
