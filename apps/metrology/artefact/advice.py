"""Advice on the choice of a method, from three tests of the results. It chooses nothing.

The questions are those of the NIST Decision Tree.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np
import scipy

from apps.metrology.artefact.correlations import correlation_of
from apps.metrology.artefact.diagnostics import entries_of
from apps.metrology.artefact.entry import Entry, sample_of
from apps.metrology.artefact.least_squares import consistency_of
from apps.metrology.artefact.methods import METHODS
from apps.metrology.artefact.normality import shapiro_wilk
from apps.metrology.artefact.result import Consensus
from apps.metrology.chi_squared import Floats
from apps.metrology.result import SIGNIFICANCE

_FEWEST_FOR_SHAPE = 5  # with fewer, the test of symmetry can hardly fail
_TESTS = (
    ("Homogeneity", "Cochran's Q"),
    ("Symmetry", "Miao–Gel–Gastwirth"),
    ("Normality", "Shapiro–Wilk"),
)
_PASSED = (
    "The results agree within their stated uncertainties.",
    "They show no lean to one side.",
    "They show no departure from a Gaussian shape.",
)
_FAILED = (
    "The results scatter more than their stated uncertainties explain.",
    "They lean to one side of their median.",
    "Their shape is not Gaussian, as when there are outliers.",
)
CAUTION = (
    "With few results these tests miss much, and with many they flag trifles. The choice rests "
    "with the participants and the committee."
)


@dataclass(frozen=True, kw_only=True)
class Check:
    """One question about the results. `p_value` is None where they are too few or too alike."""

    question: str
    test: str
    p_value: float | None
    finding: str

    @property
    def failed(self) -> bool:
        return self.p_value is not None and self.p_value < SIGNIFICANCE


@dataclass(frozen=True, kw_only=True)
class Advice:
    checks: tuple[Check, ...]  # homogeneity, symmetry, normality
    suited: tuple[str, ...]  # the keys of methods
    reason: str

    @property
    def summary(self) -> str:
        labels = "; ".join(METHODS[key].label for key in self.suited)
        return self.reason + f" Methods that suit: {labels}." * bool(labels)

    def among(self, usable: Iterable[str]) -> "Advice":
        """Without the methods that the comparison rules out."""
        kept = set(usable)
        return replace(self, suited=tuple(key for key in self.suited if key in kept))


def advise(entries: Sequence[Entry], correlation: Floats | None = None) -> Advice:
    """On the results that may enter the reference, with their uncertainties as stated."""
    sample = sample_of(entries, entries[0].value if entries else Decimal(0), correlation)
    x, u = sample.x[sample.members], sample.u[sample.members]
    homogeneity = consistency_of(sample, sample.members)
    shaped = len(x) >= _FEWEST_FOR_SHAPE and np.ptp(x) > 0
    p_values = (
        homogeneity.p_value if homogeneity else None,
        _symmetry(x) if shaped else None,
        shapiro_wilk((x - np.median(x)) / u) if shaped else None,
    )
    checks = tuple(
        Check(question=question, test=test, p_value=p, finding=_finding(index, p, len(x)))
        for index, ((question, test), p) in enumerate(zip(_TESTS, p_values, strict=True))
    )
    if homogeneity is None:
        return Advice(checks=checks, suited=(), reason="There are too few results to compare.")
    reason, keys = _suited(*(check.failed for check in checks))
    if correlation is not None:
        keys = tuple("generalised-mean" if key == "weighted-mean" else key for key in keys)
    suited = tuple(
        key
        for key in keys
        if METHODS[key].fewest_results <= len(x)
        and (correlation is None or METHODS[key].allows_correlation)
    )
    return Advice(checks=checks, suited=suited, reason=reason)


def advice_on(point: Consensus) -> Advice | None:
    """The same whichever method evaluated the point. None where the results cannot be compared."""
    if not point.degrees_of_equivalence or point.own_samples:
        return None
    return advise(entries_of(point), correlation_of(point))


def _finding(index: int, p_value: float | None, count: int) -> str:
    fewest = _FEWEST_FOR_SHAPE if index else 2
    if p_value is None:
        return f"The test needs {fewest} results." if count < fewest else "All values are equal."
    return (_FAILED if p_value < SIGNIFICANCE else _PASSED)[index]


def _suited(scattered: bool, leaning: bool, not_gaussian: bool) -> tuple[str, tuple[str, ...]]:
    if not scattered and not (leaning or not_gaussian):
        reason = "The stated uncertainties can be taken at face value."
        return reason, ("weighted-mean", "cut-off", "dersimonian-laird")
    if not scattered:
        reason = "The results agree, but their shape favours a method that resists outliers."
        return reason, ("median", "bayes-laplace")
    if leaning:
        reason = (
            "The results scatter to one side, which none of these models describes: look for a "
            "cause first. A method that resists outliers is harmed least."
        )
        return reason, ("median", "lcs", "bayes-laplace")
    if not_gaussian:
        reason = "A few results cause most of the scatter, so a method should resist outliers."
        return reason, ("bayes-laplace", "lcs", "median")
    reason = "The excess scatter can be treated as a dark uncertainty that all laboratories share."
    return reason, ("bayes-gauss", "dersimonian-laird", "mandel-paule", "power-moderated")


def _symmetry(x: Floats) -> float:
    """The mean's distance from the median, by its distribution for a large Gaussian sample."""
    median = np.median(x)
    spread = math.sqrt(math.pi / 2) * np.abs(x - median).mean()
    statistic = (x.mean() - median) / spread * math.sqrt(len(x) / (math.pi / 2 - 1))
    return float(2 * scipy.special.ndtr(-abs(statistic)))
