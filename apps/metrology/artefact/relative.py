"""Degrees of equivalence of a relative series, as parts of the reference value."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from statistics import median
from typing import TypeVar

from apps.metrology.artefact.result import Consensus
from apps.metrology.result import Deviation

D = TypeVar("D", bound=Deviation)

_LEAST_IN_PERCENT = 1e-4


@dataclass(frozen=True)
class Scale:
    symbol: str
    factor: float

    def of(self, figure: float, reference: float) -> float | None:
        """None where the reference value is 0."""
        return figure * self.factor / reference if reference else None

    def deviation(self, deviation: D, reference: float) -> D | None:
        """The same deviation with d and U in this scale; d keeps the sign of x/x_ref − 1."""
        if not reference:
            return None
        factor = self.factor / reference
        return replace(deviation, d=deviation.d * factor, U=deviation.U * abs(factor))


PERCENT, PPM = Scale("%", 1e2), Scale("ppm", 1e6)


def scale_for(points: Iterable[Consensus]) -> Scale:
    """For one series: percent, or ppm where the typical U is below 0.01 %."""
    sizes = [
        each.U / abs(reference)
        for point in points
        for each in point.degrees_of_equivalence
        if (reference := point.reference_of(each))
    ]
    return PPM if sizes and median(sizes) < _LEAST_IN_PERCENT else PERCENT
