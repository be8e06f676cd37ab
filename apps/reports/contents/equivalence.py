"""Degrees of equivalence as cells and as graphs, for reports and for the pilot's workbench."""

from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal

from apps.metrology.result import DegreeOfEquivalence, Deviation
from apps.metrology.rounding import format_pair, round_pair, round_to_places
from apps.reports.contents.wording import per
from apps.reports.document.figure import ACCENT, ALERT, INK, MUTED, Graph, Marker, Trace
from apps.reports.document.table import Cell
from apps.reports.document.text import text

KEY = text("Shaded: |*d*| > *U*. An asterisk marks a result outside the reference.")
MARKERS = text(
    "Bars show ±*U*. Filled markers are in the reference and open ones outside it; "
    "diamonds mark |*d*| > *U*."
)

_STYLES: tuple[tuple[Marker, str], ...] = (("circle", ACCENT), ("square", INK), ("diamond", MUTED))


def deviation_cells(deviation: Deviation | None, starred: bool = False) -> tuple[Cell, Cell]:
    """d and U, shaded where the unrounded |d| exceeds the unrounded U."""
    if deviation is None:
        return Cell(None), Cell(None)
    d, expanded = round_pair(deviation.d, deviation.U)
    shaded = not deviation.equivalent
    return Cell(d, shaded, starred), Cell(expanded, shaded)


def degree_cells(degree: DegreeOfEquivalence | None) -> tuple[Cell, Cell]:
    return deviation_cells(degree, starred=degree is not None and not degree.in_reference)


def fixed(number: float | None, places: int) -> Decimal | None:
    """For figures that have no uncertainty, such as En and chi-squared."""
    return None if number is None else round_to_places(number, places)


def equivalence_graph(
    degrees: Sequence[DegreeOfEquivalence], unit: str, guests: Collection[str] = ()
) -> Graph:
    """One marker for each participant. `guests`, the pilot-study participants, come last."""
    ordered = sorted(degrees, key=lambda degree: degree.participant in guests)
    placed = [(float(x), degree.participant, degree) for x, degree in enumerate(ordered)]
    return Graph(
        traces=_traces(placed, unit, guests),
        categories=tuple(degree.participant for degree in ordered),
        y_title=f"d{per(unit)}",
        zero_line=True,
    )


def methods_graph(by_method: Mapping[str, Sequence[DegreeOfEquivalence]], unit: str) -> Graph:
    """The same participants under several methods, side by side; the keys name the methods."""
    names = list(dict.fromkeys(d.participant for degrees in by_method.values() for d in degrees))
    traces = []
    for index, (method, degrees) in enumerate(by_method.items()):
        shift = (index - (len(by_method) - 1) / 2) * 0.7 / len(by_method)
        marker, colour = _STYLES[index % len(_STYLES)]
        traces.append(
            Trace(
                name=method,
                x=tuple(names.index(degree.participant) + shift for degree in degrees),
                y=tuple(degree.d for degree in degrees),
                error=tuple(degree.U for degree in degrees),
                readings=tuple(_reading(f"{d.participant}, {method}", d, unit) for d in degrees),
                marker=marker,
                colour=colour,
                filled=index < len(_STYLES),
            )
        )
    return Graph(
        traces=tuple(traces), categories=tuple(names), y_title=f"d{per(unit)}", zero_line=True
    )


def spans_decades(points: Sequence[Decimal]) -> bool:
    return bool(points) and min(points) > 0 and max(points) >= 100 * min(points)


def _reading(name: str, deviation: Deviation, unit: str) -> str:
    return f"{name}: {format_pair(deviation.d, deviation.U)} {unit}".rstrip()


def _traces(
    placed: list[tuple[float, str, DegreeOfEquivalence]], unit: str, guests: Collection[str]
) -> tuple[Trace, ...]:
    groups: dict[tuple[int, bool], list[tuple[float, str, DegreeOfEquivalence]]] = {}
    for entry in placed:
        degree = entry[2]
        standing = 0 if degree.in_reference else 2 if degree.participant in guests else 1
        groups.setdefault((standing, not degree.equivalent), []).append(entry)
    return tuple(
        Trace(
            name=("In the reference", "Outside the reference", "Pilot study")[standing]
            + (", |d| > U" if discrepant else ""),
            x=tuple(x for x, _, _ in group),
            y=tuple(degree.d for _, _, degree in group),
            error=tuple(degree.U for _, _, degree in group),
            readings=tuple(_reading(name, degree, unit) for _, name, degree in group),
            marker="diamond" if discrepant else "square" if standing == 2 else "circle",
            filled=standing == 0,
            colour=ALERT if discrepant else MUTED if standing == 2 else ACCENT,
        )
        for (standing, discrepant), group in sorted(groups.items())
    )
