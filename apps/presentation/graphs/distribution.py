"""The distribution that a method gives the reference value: a posterior, or the linear pool."""

import numpy as np

from apps.metrology.artefact.diagnostics import density_of
from apps.metrology.artefact.methods import method_of
from apps.metrology.artefact.result import Consensus
from apps.presentation.figure import Graph, Trace
from apps.presentation.wording import per


def distribution_graph(point: Consensus, method: str, unit: str) -> Graph | None:
    """Against the deviation from the reference value, with the 95 % interval shaded."""
    found = density_of(point, method)
    if found is None or point.interval is None or point.value is None:
        return None
    x, y = found[0], found[1] / found[1].max()
    low, high = (end - point.value for end in point.interval)
    inside = np.concatenate(([low], x[(x > low) & (x < high)], [high]))
    halves = tuple((np.interp(inside, x, y) / 2).tolist())
    name = f"{method_of(method).distribution.capitalize()} density"
    return Graph(
        traces=(
            Trace(
                name="95 % interval",
                x=tuple(inside.tolist()),
                y=halves,
                error=halves,
                marker="band",
            ),
            Trace(name=name, x=tuple(x.tolist()), y=tuple(y.tolist()), marker="line"),
        ),
        x_title=f"Deviation from the reference value{per(unit)}",
        y_title="Relative density",
        zero_line=True,
    )
