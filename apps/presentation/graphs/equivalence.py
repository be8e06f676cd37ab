"""Degrees of equivalence as markers with bars of ±U."""

from collections.abc import Collection, Mapping, Sequence

from apps.metrology.result import DegreeOfEquivalence, Deviation
from apps.metrology.rounding import format_number, format_pair
from apps.presentation.equivalence import rounded
from apps.presentation.figure import ACCENT, ALERT, MUTED, Graph, Trace, style
from apps.presentation.wording import per

# A place on the x axis, its name, and the result there.
Placed = tuple[float, str, DegreeOfEquivalence]

_STANDINGS = ("", ", outside the reference", ", pilot study")


def equivalence_graph(
    degrees: Sequence[DegreeOfEquivalence],
    unit: str,
    guests: Collection[str] = (),
    links: Sequence[str] = (),
) -> Graph:
    """One marker for each participant. `guests`, the pilot-study participants, come last."""
    order = sorted(range(len(degrees)), key=lambda n: degrees[n].participant in guests)
    placed = [(float(x), degrees[n].participant, degrees[n]) for x, n in enumerate(order)]
    names = [name for _, name, _ in placed]
    return placed_graph(
        placed, names, unit, guests=guests, links=[links[n] for n in order if links]
    )


def placed_graph(
    placed: Sequence[Placed],
    categories: Sequence[str],
    unit: str,
    *,
    x_title: str = "",
    guests: Collection[str] = (),
    links: Sequence[str] = (),
    places: Sequence[int | None] = (),
) -> Graph:
    """A trace for each standing and verdict.

    `links` has an address for each of `placed`, and `places` the decimal places of its reading.
    """
    groups: dict[tuple[int, bool], list[int]] = {}
    for n, (_, _, degree) in enumerate(placed):
        standing = 0 if degree.in_reference else 2 if degree.participant in guests else 1
        groups.setdefault((standing, not degree.equivalent), []).append(n)
    traces = tuple(
        Trace(
            name=("Not equivalent" if discrepant else "Equivalent") + _STANDINGS[standing],
            x=tuple(placed[n][0] for n in group),
            y=tuple(placed[n][2].d for n in group),
            error=tuple(placed[n][2].U for n in group),
            readings=tuple(
                _reading(*placed[n][1:], unit, places[n] if places else None) for n in group
            ),
            links=tuple(links[n] for n in group if links),
            marker="diamond" if discrepant else "square" if standing == 2 else "circle",
            filled=standing == 0,
            colour=ALERT if discrepant else MUTED if standing == 2 else ACCENT,
        )
        for (standing, discrepant), group in sorted(groups.items())
    )
    return _graph(traces, categories, unit, x_title)


def methods_graph(
    by_method: Mapping[str, Sequence[DegreeOfEquivalence]], unit: str, order: Sequence[str] = ()
) -> Graph:
    """The participants of several named solutions, side by side; open outside the reference."""
    present = (each.participant for degrees in by_method.values() for each in degrees)
    places = {name: x for x, name in enumerate(dict.fromkeys([*order, *present]))}
    traces = []
    for number, (title, degrees) in enumerate(by_method.items()):
        shift = (number - (len(by_method) - 1) / 2) * 0.7 / max(len(by_method), 3)
        marker, colour = style(number)
        traces.append(
            Trace(
                name=title,
                x=tuple(places[each.participant] + shift for each in degrees),
                y=tuple(each.d for each in degrees),
                error=tuple(each.U for each in degrees),
                readings=tuple(_reading(f"{e.participant}, {title}", e, unit) for e in degrees),
                hollow=tuple(not each.in_reference for each in degrees),
                marker=marker,
                colour=colour,
            )
        )
    return _graph(tuple(traces), list(places), unit)


def _graph(traces: tuple[Trace, ...], names: Sequence[str], unit: str, x_title: str = "") -> Graph:
    return Graph(
        traces=traces,
        categories=tuple(names),
        x_title=x_title,
        y_title=f"d{per(unit)}",
        zero_line=True,
    )


def _reading(name: str, deviation: Deviation, unit: str, places: int | None = None) -> str:
    if places is None:
        pair = format_pair(deviation.d, deviation.U)
    else:
        pair = " ± ".join(map(format_number, rounded(deviation.d, deviation.U, places)))
    return f"{name}: {pair} {unit}".rstrip()
