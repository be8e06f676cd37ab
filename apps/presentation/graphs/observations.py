"""A network's single observations. The marker of an excluded one is open."""

from collections.abc import Callable, Sequence

from apps.metrology.network.checks import name_of
from apps.metrology.network.result import ReducedObservation
from apps.metrology.network.site_differences import SiteDifference
from apps.metrology.rounding import format_number, format_pair, round_to_places
from apps.presentation.figure import ACCENT, ALERT, Graph, Marker, Trace, day_number, style

Observations = Sequence[ReducedObservation]
Link = Callable[[ReducedObservation], str] | None

# An exact fit leaves round-off, which the axis would blow up into a pattern.
_PLOTTED_PLACES = 6
_TITLE = "Residual / µGal"


def residuals_by_site(observations: Observations, link: Link = None) -> Graph:
    sites = sorted({each.site for each in observations}, key=lambda name: (len(name), name))
    names = {name: n for n, name in enumerate(dict.fromkeys(o.instrument for o in observations))}

    def place(each: ReducedObservation) -> float:
        return sites.index(each.site) + 0.5 * ((names[each.instrument] + 0.5) / len(names) - 0.5)

    traces = _residuals(observations, place, link)
    return Graph(
        traces=traces, categories=tuple(sites), x_title="Site", y_title=_TITLE, zero_line=True
    )


def residuals_by_date(observations: Observations, link: Link = None) -> Graph:
    traces = _residuals(observations, lambda each: day_number(each.start), link)
    return Graph(traces=traces, dates=True, x_title="Start / UTC", y_title=_TITLE, zero_line=True)


def differences_graph(differences: Sequence[SiteDifference]) -> Graph:
    """Each instrument's observations side by side, less their sites' reference values."""
    by_instrument: dict[str, list[SiteDifference]] = {}
    for each in differences:
        by_instrument.setdefault(each.observation.instrument, []).append(each)
    placed = [
        (x + 0.7 * ((n + 0.5) / len(own) - 0.5), each)
        for x, own in enumerate(by_instrument.values())
        for n, each in enumerate(own)
    ]
    kinds: tuple[tuple[bool, str, Marker, str], ...] = (
        (True, "|D| ≤ U", "circle", ACCENT),
        (False, "|D| > U", "diamond", ALERT),
    )
    traces = tuple(
        Trace(
            name=name,
            x=tuple(x for x, _ in own),
            y=tuple(each.d for _, each in own),
            error=tuple(each.U for _, each in own),
            readings=tuple(
                f"{name_of(e.observation)}: {format_pair(e.d, e.U)} µGal" for _, e in own
            ),
            hollow=tuple(bool(each.observation.excluded) for _, each in own),
            marker=marker,
            colour=colour,
        )
        for within, name, marker, colour in kinds
        if (own := [(x, each) for x, each in placed if each.equivalent == within])
    )
    return Graph(traces=traces, categories=tuple(by_instrument), y_title="D / µGal", zero_line=True)


def _residuals(
    observations: Observations, place: Callable[[ReducedObservation], float], link: Link
) -> tuple[Trace, ...]:
    groups: dict[str, list[tuple[ReducedObservation, float]]] = {}
    for each in observations:
        if each.residual is not None:
            groups.setdefault(each.instrument, []).append((each, each.residual))
    return tuple(
        Trace(
            name=name,
            x=tuple(place(each) for each, _ in own),
            y=tuple(round(residual, _PLOTTED_PLACES) for _, residual in own),
            readings=tuple(
                f"{name_of(each)}: {format_number(round_to_places(residual, 2))} µGal"
                for each, residual in own
            ),
            links=tuple(link(each) for each, _ in own) if link else (),
            hollow=tuple(bool(each.excluded) for each, _ in own),
            marker=style(number)[0],
            colour=style(number)[1],
        )
        for number, (name, own) in enumerate(groups.items())
    )
