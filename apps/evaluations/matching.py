"""Taking a link from a comparison published on this site. Figures are copied as printed."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from apps.comparisons.models import Comparison, Instrument, Series
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Hidden, Viewer
from apps.evaluations import inputs, linking, published
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.checks import refuse
from apps.metrology.errors import InputError
from apps.metrology.network import snapshot as network
from apps.metrology.network.result import NetworkResult
from apps.metrology.rounding import round_pair

# By kind ("instrument"; or "laboratory" and "series"): the names here, and the names there.
Names = dict[str, tuple[list[str], list[str]]]
# By kind: a name here → its name there.
Matches = Mapping[str, Mapping[str, str]]


def names_to_match(viewer: Viewer, earlier: Comparison) -> Names:
    return _MATCHERS[earlier.design].names(viewer, _figures(viewer, earlier)[1])


def link_to_published(viewer: Viewer, earlier: Comparison, matches: Matches) -> None:
    then, result = _figures(viewer, earlier)
    matcher = _MATCHERS[earlier.design]
    refuse(_faults(earlier, matcher.names(viewer, result), matches))
    matcher.link(viewer, then, result, matches)


def _figures(viewer: Viewer, earlier: Comparison) -> published.Figures:
    viewer.require(Action.PREPARE_EVALUATION)
    if earlier not in published.candidates(viewer):
        raise Hidden
    return published.figures_of(earlier)


def _faults(earlier: Comparison, names: Names, matches: Matches) -> Iterator[str]:
    for kind, (here, there) in names.items():
        if not (matched := matches.get(kind)):
            yield f"Match at least one {kind}."
            continue
        yield from (f"This comparison has no {kind} “{n}”." for n in matched if n not in here)
        for name, count in Counter(matched.values()).items():
            if name not in there:
                yield f"{earlier} has no results of the {kind} “{name}”."
            elif count > 1 and kind != "series":
                yield f"The {kind} “{name}” of {earlier} is matched {count} times."


def _own_names(viewer: Viewer) -> list[str]:
    return [each.name for each in Instrument.objects.visible_to(viewer)]


def _instruments(viewer: Viewer, result: NetworkResult) -> Names:
    there = [each.participant for each in result.degrees_of_equivalence]
    return {"instrument": (_own_names(viewer), there)}


def _link_instruments(
    viewer: Viewer, then: network.NetworkSnapshot, result: NetworkResult, matches: Matches
) -> None:
    printed = {e.participant: round_pair(e.d, e.U) for e in result.degrees_of_equivalence}
    instruments = []
    for name, former in matches["instrument"].items():
        d, U = printed[former]
        instruments.append(
            network.LinkingInstrument(instrument=name, earlier_comparison=then.identifier, d=d, U=U)
        )
    linking.set_instruments(viewer, instruments)


def _laboratories(viewer: Viewer, result: ArtefactResult) -> Names:
    there = (each.participant for p in result.points for each in p.degrees_of_equivalence)
    keys = [each.key for each in Series.objects.visible_to(viewer)]
    return {
        "laboratory": (_own_names(viewer), list(dict.fromkeys(there))),
        "series": (keys, list(dict.fromkeys(point.series for point in result.points))),
    }


def _link_laboratories(
    viewer: Viewer, then: artefact.ArtefactSnapshot, result: ArtefactResult, matches: Matches
) -> None:
    now: Any = setup_snapshot(viewer)
    refuse(_other_units(now, then, matches["series"]))
    names = {former: name for name, former in matches["laboratory"].items()}
    points = {point: point for point in now.points}  # with the digits that they have here
    found = (
        (names[each.participant], key, points[point.point], *round_pair(each.d, each.U))
        for key, former in matches["series"].items()
        for point in result.points
        if point.series == former and point.point in points
        for each in point.degrees_of_equivalence
        if each.participant in names and each.U
    )
    equivalences = tuple(
        artefact.EarlierEquivalence(participant=name, series=key, point=point, d=d, U=U)
        for name, key, point, d, U in found
    )
    if not equivalences:
        raise InputError(f"In {then.identifier}, these laboratories measured none of your points.")
    link = artefact.Link(earlier_comparison=then.identifier, equivalences=equivalences)
    inputs.set_link(viewer, link)


def _other_units(
    now: artefact.ArtefactSnapshot, then: artefact.ArtefactSnapshot, series: Mapping[str, str]
) -> Iterator[str]:
    units, former_units = ({each.key: each.unit for each in s.series} for s in (now, then))
    pairs = {f"Series {key}": (units[key], former_units[former]) for key, former in series.items()}
    for what, (here, there) in {"The points": (now.point_unit, then.point_unit), **pairs}.items():
        if here != there:
            yield (
                f"{what}: the unit is “{here}” here and “{there}” in {then.identifier}. "
                "Convert the earlier results, and enter them as a table."
            )


class _Matcher(NamedTuple):
    names: Callable[[Viewer, Any], Names]
    link: Callable[[Viewer, Any, Any, Matches], None]


_MATCHERS = {
    "network": _Matcher(_instruments, _link_instruments),
    "artefact": _Matcher(_laboratories, _link_laboratories),
}
