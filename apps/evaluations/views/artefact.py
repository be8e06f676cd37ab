"""The pages of an artefact comparison's run. Each decodes one series at most."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, cast
from uuid import UUID

from django.http import HttpRequest, HttpResponse

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.evaluations import encoding
from apps.evaluations.display import artefact, equivalence, figures
from apps.evaluations.display import point as one_point
from apps.evaluations.display.addresses import Addresses
from apps.evaluations.display.decisions import decisions_in
from apps.evaluations.display.point import PILOT_STUDY, Place
from apps.evaluations.views.frame import chosen, only, open_run, page_of, run_page
from apps.metrology.artefact import diagnostics
from apps.metrology.artefact.result import ArtefactResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result
from apps.metrology.result import Evaluation

# Leaving one out runs the method again for each; this many make a page.
_TRIALS = 30
_POINT_TABS = {
    "point": "Degrees of equivalence",
    "point_pairs": "Pairs",
    "leave_one_out": "Leaving one out",
    "point_trail": "Trail",
}


def _place(request: HttpRequest, to: Addresses) -> Place:
    outline = cast(ArtefactSnapshot, to.run.outline)
    key = chosen(request, "series", to.run.part_keys())
    return Place(to, outline, next(each for each in outline.series if each.key == key))


def _solution(
    request: HttpRequest, place: Place, rows: Evaluation
) -> tuple[Place, Sequence[PointResult], dict[str, Any]]:
    """The chosen solution's points, and what the form of choices needs."""
    study = cast(ArtefactResult, rows).pilot_study
    if study and request.GET.get("solution") == PILOT_STUDY:
        place = replace(place, solution=PILOT_STUDY)
    context = {
        "place": place,
        "series": place.series,
        "outline": place.outline,
        "keys": place.to.run.part_keys(),
        "has_study": bool(study),
    }
    return place, study if place.solution else points_in(rows), context


def points_in(rows: Evaluation) -> Sequence[PointResult]:
    return cast(ArtefactResult, rows).points


def _open(
    request: HttpRequest, to: Addresses
) -> tuple[Place, Sequence[PointResult], dict[str, Any]]:
    place = _place(request, to)
    return _solution(request, place, to.run.rows(place.series.key))


def _open_point(request: HttpRequest, to: Addresses) -> tuple[Place, PointResult, dict[str, Any]]:
    place = _place(request, to)
    key = place.series.key
    texts = [f"{each.point:f}" for each in points_in(to.run.summary(key))]
    index = texts.index(chosen(request, "point", texts))
    place = replace(place, point=Decimal(texts[index]))
    place, points, context = _solution(request, place, to.run.rows_around(key, index))
    point = next(each for each in points if each.point == place.point)
    context |= {
        "point": point,
        "point_texts": texts,
        "point_text": texts[index],
        "name": place.outline.place(key, point.point),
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
        decided=decisions_in(place.outline),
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
    stored = encoding.raw_results(to.run.inputs.content)
    rows = encoding.at_point(stored, point.series, point.point, Result)
    submitted = [each for each in rows if each.participant not in left_out]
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
