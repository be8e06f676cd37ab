"""Taking a link from an earlier comparison's results, by matching its names with ours.

From a comparison published on this site, figures are copied as its report prints them.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from apps.comparisons.models import Comparison, Instrument, Series
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.evaluations import inputs, linking, published
from apps.evaluations.earlier import EarlierResults
from apps.formats.protocol.earlier import choose_link
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.checks import refuse
from apps.metrology.network import snapshot as network
from apps.metrology.network.result import NetworkResult
from apps.metrology.rounding import round_pair

# By kind ("instrument"; or "laboratory" and "series"): the names here, and the names there.
Names = dict[str, tuple[list[str], list[str]]]
# By kind: a name here → its name there.
Matches = Mapping[str, Mapping[str, str]]


@dataclass(frozen=True, kw_only=True)
class Matcher:
    """Each function takes the earlier comparison's snapshot and result after the viewer."""

    names: Callable[[Viewer, Any, Any], Names]
    link: Callable[[Viewer, Any, Any, Matches], None]


def names_to_match(viewer: Viewer, earlier: Comparison) -> Names:
    return MATCHERS[earlier.design].names(viewer, *_figures(viewer, earlier))


def link_to_published(viewer: Viewer, earlier: Comparison, matches: Matches) -> None:
    MATCHERS[earlier.design].link(viewer, *_figures(viewer, earlier), matches)


def names_in(viewer: Viewer, earlier: EarlierResults) -> Names:
    keys = [each.key for each in Series.objects.visible_to(viewer)]
    return {
        "laboratory": (
            _own_names(viewer),
            list(dict.fromkeys(e.participant for e in earlier.rows)),
        ),
        "series": (keys, list(dict.fromkeys(each.series for each in earlier.rows))),
    }


def link_to(viewer: Viewer, earlier: EarlierResults, matches: Matches | None = None) -> None:
    """Of an artefact comparison. Without `matches`, those of the same name are matched."""
    with writing(viewer, Action.PREPARE_EVALUATION) as viewer:
        if not isinstance(setup := setup_snapshot(viewer), artefact.ArtefactSnapshot):
            raise Hidden
        if matches is not None:
            refuse(_faults(earlier.identifier, names_in(viewer, earlier), matches))
        equivalences = choose_link(
            earlier.rows,
            setup,
            matches["series"] if matches else None,
            matches["laboratory"] if matches else None,
            units=earlier.units,
            point_unit=earlier.point_unit,
        )
        link = artefact.Link(earlier_comparison=earlier.identifier, equivalences=equivalences)
        inputs.set_link(viewer, link, earlier.file)


def _figures(viewer: Viewer, earlier: Comparison) -> published.Figures:
    viewer.require(Action.PREPARE_EVALUATION)
    if earlier not in published.candidates(viewer):
        raise Hidden
    return published.figures_of(earlier)


def _faults(earlier: str, names: Names, matches: Matches) -> Iterator[str]:
    for kind, (here, there) in names.items():
        if not (matched := matches.get(kind)):
            yield f"Match at least one {kind}. Give the name that it had in the earlier comparison."
            continue
        yield from (f"This comparison has no {kind} “{n}”." for n in matched if n not in here)
        for name, count in Counter(matched.values()).items():
            if name not in there:
                yield (
                    f"{earlier} has no results of the {kind} “{name}”. Check that name, or leave "
                    "it empty."
                )
            elif count > 1 and kind != "series":
                yield (
                    f"The {kind} “{name}” of {earlier} is matched {count} times. Match it only "
                    "once."
                )


def _own_names(viewer: Viewer) -> list[str]:
    return [each.name for each in Instrument.objects.visible_to(viewer)]


def _instruments(viewer: Viewer, result: NetworkResult) -> Names:
    there = [each.participant for each in result.degrees_of_equivalence]
    return {"instrument": (_own_names(viewer), there)}


def _link_instruments(
    viewer: Viewer, then: network.NetworkSnapshot, result: NetworkResult, matches: Matches
) -> None:
    earlier = then.identifier
    refuse(_faults(earlier, _instruments(viewer, result), matches))
    printed = {e.participant: round_pair(e.d, e.U) for e in result.degrees_of_equivalence}
    instruments = []
    for name, former in matches["instrument"].items():
        d, U = printed[former]
        instruments.append(
            network.LinkingInstrument(instrument=name, earlier_comparison=earlier, d=d, U=U)
        )
    linking.set_instruments(viewer, instruments)


MATCHERS = {
    "network": Matcher(
        names=lambda viewer, then, result: _instruments(viewer, result), link=_link_instruments
    ),
    "artefact": Matcher(
        names=lambda viewer, then, result: names_in(viewer, EarlierResults.published(then, result)),
        link=lambda viewer, then, result, matches: link_to(
            viewer, EarlierResults.published(then, result), matches
        ),
    ),
}
