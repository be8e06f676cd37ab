"""The results of whole comparisons, with a table for a notebook, rows and figures."""

from dataclasses import replace
from typing import TYPE_CHECKING, Self

from apps.metrology.artefact import result as artefact
from apps.metrology.artefact.points import as_point, point_label
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.errors import InputError
from apps.metrology.evaluation import DESIGNS
from apps.metrology.network import result as network
from apps.metrology.result import Evaluation
from apps.metrology.rounding import format_uncertainty, format_value
from apps.metrology.snapshot import Snapshot
from keycomp import _display as display
from keycomp._display import Row
from keycomp._results import PointResult, extended

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class ArtefactResult(artefact.ArtefactResult):
    """An artefact comparison's `points`, by series and then by point."""

    points: tuple[PointResult, ...]
    snapshot: ArtefactSnapshot

    @classmethod
    def of(cls, plain: artefact.ArtefactResult, snapshot: ArtefactSnapshot) -> Self:
        units = {series.key: series.unit for series in snapshot.series}
        points, study = (
            tuple(PointResult.of(each, plain.method, units[each.series]) for each in solution)
            for solution in (plain.points, plain.pilot_study)
        )
        return extended(cls, replace(plain, points=points, pilot_study=study), snapshot=snapshot)

    def at(self, series: str | None = None, point: float | str | None = None) -> PointResult:
        """One point. Leave out what there is only one of."""
        keys = list(dict.fromkeys(each.series for each in self.points))
        if series not in keys and (series is not None or len(keys) > 1):
            raise InputError(f"Choose a series from: {', '.join(keys)}.")
        own = [each for each in self.points if series in (None, each.series)]
        found = [each for each in own if point is None or each.point == as_point(point)]
        if len(found) != 1:
            known = ", ".join(point_label(each.point) or "None" for each in own)
            raise InputError(f"Choose a point from: {known}.")
        return found[0]

    def rows(self) -> list[Row]:
        """One for each result at each point, unrounded, as `pandas.DataFrame` takes them."""
        return [row for point in self.points for row in point.rows()]

    def figure(self, series: str | None = None, point: float | str | None = None) -> "Figure":
        """The degrees of equivalence at one point; by default, at the first."""
        first = series is None and point is None
        return (self.points[0] if first else self.at(series, point)).figure()

    def _repr_html_(self) -> str:
        rows = (
            [
                self.snapshot.place(each.series, each.point),
                *(format_value(each.value, each.u), format_uncertainty(each.u), each.unit),
                each.problem
                or ", ".join(
                    e.participant for e in each.degrees_of_equivalence if not e.equivalent
                ),
            ]
            for each in self.points
        )
        headings = ["Measurand", "Reference value", "u", "Unit", "Not equivalent"]
        return _heading(self, self.snapshot) + display.table(headings, rows)


class NetworkResult(network.NetworkResult):
    """A network's `reference_values`, `degrees_of_equivalence` and `pairwise`, in µGal."""

    snapshot: Snapshot

    @classmethod
    def of(cls, plain: Evaluation, snapshot: Snapshot) -> Self:
        return extended(cls, plain, snapshot=snapshot)

    def rows(self) -> list[Row]:
        """One for each instrument, unrounded, as `pandas.DataFrame` takes them."""
        return [display.equivalence_row(each) for each in self.degrees_of_equivalence]

    def figure(self) -> "Figure":
        """The degrees of equivalence."""
        return display.equivalence_figure(self.degrees_of_equivalence, "µGal")

    def _repr_html_(self) -> str:
        sites = (
            [each.site, format_value(each.value, each.u), format_uncertainty(each.u)]
            for each in self.reference_values
        )
        return (
            _heading(self, self.snapshot)
            + display.table(["Site", "Reference value / µGal", "u / µGal"], sites)
            + display.equivalence_table(self.degrees_of_equivalence, "Instrument", "µGal")
        )


def _heading(result: Evaluation, snapshot: Snapshot) -> str:
    return display.paragraphs(
        f"{snapshot.identifier}: {DESIGNS[snapshot.design].method(result.method).label}",
        "These results are simulated." * snapshot.simulated,
        *(f"Warning: {each}" for each in result.warnings),
        *(f"{each.participant} is left out: {each.reason}" for each in result.left_out),
    )
