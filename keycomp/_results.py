"""The results of `apps.metrology`, with a table for a notebook, rows and figures.

What they need for that is kept beside their fields, so they compare and serialise as before.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Self, TypeVar

from apps.metrology.artefact import advice, diagnostics
from apps.metrology.artefact import result as artefact
from apps.metrology.artefact.entry import Entry
from apps.metrology.chi_squared import Floats
from apps.metrology.errors import InputError
from apps.metrology.evaluation import DESIGNS
from apps.metrology.result import Pair
from apps.metrology.rounding import format_pair, format_uncertainty, format_value
from keycomp import _display as display
from keycomp._display import Row

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_T = TypeVar("_T")


def extended(kind: type[_T], plain: object, **beside: object) -> _T:
    """`plain` as its subclass `kind`."""
    made = kind(**vars(plain))
    vars(made).update(beside)
    return made


class Consensus(artefact.Consensus):
    """One reference value: `value`, `u`, `U`, `tau`, `interval`, `degrees_of_equivalence`."""

    method: str
    unit: str
    _given: tuple[Sequence[Entry], Floats | None] | None

    @classmethod
    def of(cls, plain: artefact.Consensus, method: str, unit: str, given: Any = None) -> Self:
        return extended(cls, plain, method=method, unit=unit, _given=given)

    def rows(self) -> list[Row]:
        """One for each result, unrounded, as `pandas.DataFrame` takes them."""
        more = ("value", "u", "dof", "reference", "u_reference", "U_bootstrap")
        return [
            display.equivalence_row(each) | {name: getattr(each, name) for name in more}
            for each in self.degrees_of_equivalence
        ]

    def pairwise(self) -> tuple[Pair, ...]:
        return diagnostics.pairwise(self, self.method)

    def advice(self) -> advice.Advice | None:
        """Tests of homogeneity, symmetry and normality, and the methods that suit."""
        return advice.advise(*self._given) if self._given else advice.advice_on(self)

    def figure(self) -> "Figure":
        """The degrees of equivalence."""
        if self.problem:
            raise InputError(self.problem)
        return display.equivalence_figure(self.degrees_of_equivalence, self.unit)

    def posterior_figure(self) -> "Figure":
        """The reference value's distribution, under a Bayesian method or the linear pool."""
        from apps.presentation.graphs.distribution import distribution_graph

        if (graph := distribution_graph(self, self.method, self.unit)) is None:
            raise InputError(self.problem or f"The method “{self.method}” gives no distribution.")
        return display.figure(graph)

    def _repr_html_(self) -> str:
        label = DESIGNS["artefact"].method(self.method).label
        if self.problem:
            return display.paragraphs(f"{label}: {self.problem}")
        figures = ["each sample has its own value"]
        if self.value is not None:
            figures = [f"{format_pair(self.value, self.u)} {self.unit}".strip() + " (k = 1)"]
        if self.tau is not None:
            figures.append(f"τ = {format_uncertainty(self.tau)}")
        if self.interval:
            low, high = (format_value(end, self.u) for end in self.interval)
            figures.append(f"95 % from {low} to {high}")
        return display.paragraphs(f"{label}: {'; '.join(figures)}") + display.equivalence_table(
            self.degrees_of_equivalence, "Laboratory", self.unit
        )


class PointResult(Consensus, artefact.PointResult):
    """The same at one `point` of one `series`, with its `link` and `drift`."""

    def rows(self) -> list[Row]:
        point = (
            self.point if self.point is None or isinstance(self.point, str) else float(self.point)
        )
        rows = [{"series": self.series, "point": point} | row for row in super().rows()]
        for row, linked in zip(
            rows, self.link.degrees_of_equivalence if self.link else (), strict=False
        ):
            row |= {"d_linked": linked.d, "U_linked": linked.U}
        return rows
