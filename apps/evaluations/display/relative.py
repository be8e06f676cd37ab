"""Degrees of equivalence in percent or ppm, in a series whose uncertainties are relative."""

from collections.abc import Sequence

from apps.evaluations.display.equivalence import Relative
from apps.metrology.artefact.relative import scale_for
from apps.metrology.artefact.result import LaboratoryResult, PointResult
from apps.metrology.artefact.snapshot import Series

Placed = Sequence[tuple[PointResult, LaboratoryResult]]


def relative_figures(series: Series, results: Placed) -> Relative | None:
    if not (series.relative and results):
        return None
    scale = scale_for(list({id(row): row for row, _ in results}.values()))
    return Relative(scale.symbol, [scale.deviation(e, row.reference_of(e)) for row, e in results])


def for_a_graph(series: Series, results: Placed) -> tuple[list[LaboratoryResult], str]:
    """The results in the unit that a graph of them has, and that unit."""
    relative = relative_figures(series, results)
    drawn = [each for each in relative.results if each] if relative else []
    if relative and len(drawn) == len(results):
        return drawn, relative.symbol
    return [each for _, each in results], series.unit
