"""The keys to the tables and graphs of degrees of equivalence."""

from collections.abc import Sequence
from decimal import Decimal

from apps.presentation.equivalence import degree_cells as degree_cells
from apps.presentation.equivalence import deviation_cells as deviation_cells
from apps.presentation.equivalence import fixed as fixed
from apps.presentation.graphs.equivalence import equivalence_graph as equivalence_graph
from apps.presentation.graphs.equivalence import methods_graph as methods_graph
from apps.presentation.text import text

KEY = text("Shaded: |*d*| > *U*. An asterisk marks a result outside the reference.")
MARKERS = text(
    "Bars show ±*U*. Filled markers are in the reference and open ones outside it; "
    "diamonds mark |*d*| > *U*."
)


def spans_decades(points: Sequence[Decimal]) -> bool:
    return bool(points) and min(points) > 0 and max(points) >= 100 * min(points)
