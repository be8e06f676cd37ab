"""The pages of an artefact comparison's run. Each decodes one series."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast
from uuid import UUID

from django.http import HttpRequest, HttpResponse

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.evaluations.display import artefact, equivalence, figures
from apps.evaluations.display import point as one_point
from apps.evaluations.display.addresses import Addresses
from apps.evaluations.display.point import PILOT_STUDY, Place
from apps.evaluations.models import Run
from apps.evaluations.views.frame import chosen, only, open_run, page_of, run_page
from apps.metrology.artefact import diagnostics
from apps.metrology.artefact.result import ArtefactResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot

# Leaving one out runs the method again for each; this many make a page.
_TRIALS = 30
_POINT_TABS = {
    "point": "Degrees of equivalence",
    "point_pairs": "Pairs",
    "leave_one_out": "Leaving one out",
    "point_trail": "Trail",
}


def _open(
    request: HttpRequest, to: Addresses, keys: Sequence[str] = ()
) -> tuple[Place, Sequence[PointResult], dict[str, Any]]:
    """The chosen series and solution, their points, and what the form of choices needs."""
    outline = cast(ArtefactSnapshot, to.run.outline)
    keys = keys or to.run.part_keys()
    key = chosen(request, "series", keys)
    series = next(each for each in outline.series if each.key == key)
    part = _series(to.run, key)
    solution = chosen(request, "solution", ["", PILOT_STUDY]) if part.pilot_study else ""
    place = Place(to, outline, series, solution)
    context = {"place": place, "keys": keys, "has_study": bool(part.pilot_study)}
    return place, part.pilot_study if solution else part.points, context


def _series(run: Run, key: str) -> ArtefactResult:
    return cast(ArtefactResult, run.part(key) or ArtefactResult(method=run.method, points=()))


def _open_point(request: HttpRequest, to: Addresses) -> tuple[Place, PointResult, dict[str, Any]]:
    place, points, context = _open(request, to)
    texts = [f"{each.point:f}" for each in points]
    index = texts.index(chosen(request, "point", texts))
    point = points[index]
    place = replace(place, point=point.point)
    context |= {
        "place": place,
        "point": point,
        "point_texts": texts,
        "point_text": texts[index],
        "name": place.outline.place(place.series.key, point.point),
        "previous": texts[index - 1] if index else "",
        "following": texts[index + 1] if index + 1 < len(texts) else "",
        "point_tabs": [(text, to.page(name)) for name, text in _POINT_TABS.items()],
        "keep": place.query(point.point),
    }
    return place, point, context


def results(request: HttpRequest, to: Addresses) -> HttpResponse:
    place, points, context = _open(request, to)
    listed = page_of(request, points)
    return run_page(
        request,
        to,
        "artefact/results",
        place.query(),
        result=to.run.head,
        map=artefact.en_map(place, points),
        page=listed,
        table=artefact.reference_values(place, listed),
        actions=to.decide("Set a floor in this series", "floor", series=place.series.key)
        + to.decide("Withdraw this artefact", "withdraw", artefact=place.series.artefact),
        **context,
    )


@page(Action.SEE_EVALUATION)
@only("artefact")
def point(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    place, point, context = _open_point(request, to)
    named = point.degrees_of_equivalence
    urls = [place.laboratory_url(each.participant) for each in named]
    return run_page(
        request,
        to,
        "artefact/point",
        graph=figures.by_participant(named, place.series.unit, urls),
        equivalences=one_point.equivalences(place, point),
        consistency=one_point.consistency(point),
        ties=one_point.ties(place, point),
        linked=one_point.linked(place, point.link) if point.link else None,
        **context,
    )


@page(Action.SEE_EVALUATION)
@only("artefact")
def point_pairs(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    place, point, context = _open_point(request, to)
    if names := [each.participant for each in point.degrees_of_equivalence]:
        pairs = diagnostics.pairwise(point, to.run.method)
        first = chosen(request, "participant", names)
        context |= {
            "names": names,
            "participant": first,
            "matrix": figures.pairwise_matrix(names, pairs),
            "pairs": equivalence.pairs_table(first, pairs, place.series.unit),
        }
    return run_page(request, to, "artefact/pairs", **context)


@page(Action.SEE_EVALUATION)
@only("artefact")
def leave_one_out(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    place, point, context = _open_point(request, to)
    members = [each.participant for each in point.degrees_of_equivalence if each.in_reference]
    listed = page_of(request, members, _TRIALS if len(members) <= _TRIALS else 3)
    trials = diagnostics.leave_one_out(point, to.run.method, to.run.seed, only=list(listed))
    table = one_point.leave_one_out(place, point, trials)
    return run_page(request, to, "artefact/leave_one_out", page=listed, table=table, **context)


@page(Action.SEE_EVALUATION)
@only("artefact")
def point_trail(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    place, point, context = _open_point(request, to)
    left_out = {each.participant for each in to.run.head.left_out}
    submitted = [
        each
        for each in cast(ArtefactSnapshot, to.run.snapshot).results
        if (each.series, each.point) == (point.series, point.point)
        and each.participant not in left_out
    ]
    table = one_point.trail(place, point, submitted)
    return run_page(request, to, "artefact/trail", table=table, **context)


@page(Action.SEE_EVALUATION)
@only("artefact")
def laboratory(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    place, points, context = _open(request, to)
    names = [each.name for each in place.outline.participants]
    name = chosen(request, "laboratory", names)
    listed = page_of(request, artefact.results_of(name, points))
    choices = {"participant": name, "series": place.series.key}
    return run_page(
        request,
        to,
        "artefact/laboratory",
        place.query(),
        names=names,
        name=name,
        graph=artefact.laboratory_figure(place, name, points),
        page=listed,
        table=artefact.laboratory_table(place, listed),
        actions=to.decide("Take out in this series", "take_out", **choices)
        + to.decide("Set a floor in this series", "floor", **choices),
        **context,
    )


def side_by_side(request: HttpRequest, viewer: Viewer, runs: Sequence[Run]) -> dict[str, Any]:
    # The runs of one page have the same series, unless they are two: then each may lack some.
    owners = {key: run for run in (runs[-1], runs[0]) for key in run.part_keys()}
    key = chosen(request, "series", list(owners))
    outline = cast(ArtefactSnapshot, owners[key].outline)
    series = next(each for each in outline.series if each.key == key)
    found = {run.title: _series(run, key).points for run in runs}
    points = {f"{p.point:f}": p.point for each in found.values() for p in each}
    text = chosen(request, "point", list(points))
    place = Place(Addresses(viewer, owners[key]), outline, series, point=points[text])
    listed = page_of(request, list(points), at=list(points).index(text))
    others = {name: request.GET.get(name) for name in ("first", "second")}
    urls = {points[each]: place.query(points[each], **others) for each in listed}
    named = {
        title: next((p.degrees_of_equivalence for p in each if p.point == place.point), ())
        for title, each in found.items()
    }
    return {
        "body": "evaluations/artefact/_side_by_side.html",
        "place": place,
        "keys": list(owners),
        "point_texts": list(points),
        "point_text": text,
        "hidden": {name: value for name, value in others.items() if value},
        "name": outline.place(key, points[text]),
        "graph": figures.side_by_side(named, series.unit),
        "equivalences": equivalence.equivalences_side_by_side("Laboratory", named, series.unit),
        "disagreements": artefact.disagreements(found),
        "page": listed,
        "reference_values": artefact.references_side_by_side(place, found, urls),
    }
