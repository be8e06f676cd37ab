"""How an expanded uncertainty was reached, in words for a caption."""

from collections.abc import Iterable

from apps.metrology.artefact.methods import method_of
from apps.metrology.artefact.result import Consensus
from apps.metrology.result import COVERAGE_FACTOR


def reference_coverage(points: Iterable[Consensus]) -> str:
    student = any(point.coverage_factor != COVERAGE_FACTOR for point in points)
    return "Student's k for 95\u00a0%" if student else "k = 2"


def equivalence_coverage(method: str) -> str:
    return "95\u00a0% of the posterior" if method_of(method).equivalence_by_interval else "k = 2"
