"""Opening the rows of an artefact comparison's run that a page's query names."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

from django.http import HttpRequest

from apps.evaluations import encoding
from apps.evaluations.display.addresses import Addresses
from apps.evaluations.display.place import (
    PILOT_STUDY,
    UNLINKED,
    Place,
    as_shown,
    shown_together,
)
from apps.evaluations.display.tables import listed
from apps.evaluations.views.frame import chosen
from apps.metrology.artefact.points import as_point, point_text
from apps.metrology.artefact.result import ArtefactResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.result import Evaluation

_POINT_TABS = {
    "point": "Degrees of equivalence",
    "point_pairs": "Pairs",
    "leave_one_out": "Leaving one out",
    "point_trail": "Trail",
    "point_time": "Against time",
}


def points_in(rows: Evaluation) -> Sequence[PointResult]:
    return cast(ArtefactResult, rows).points


def open_rows(
    request: HttpRequest, to: Addresses
) -> tuple[Place, list[PointResult], dict[str, Any]]:
    """A series' points, or the series with one value. They are linked where the page says so."""
    place, keys = _place(request, to)
    groups = shown_together(place.outline, keys)
    own = next(group for group in groups if place.series.key in group)
    place, points, context = _solution(request, place, to.run.rows(*own))
    context |= {
        "series_options": [(group[0], listed(group, 3)) for group in groups],
        "series_key": own[0],
        "subject": listed(own, 3),
    }
    return place, [as_shown(each, linked=context["linked"]) for each in points], context


def open_point(request: HttpRequest, to: Addresses) -> tuple[Place, PointResult, dict[str, Any]]:
    """One point, as it was evaluated."""
    place, keys = _place(request, to)
    key = place.series.key
    texts = [point_text(each.point) for each in points_in(to.run.summary(key))]
    index = texts.index(chosen(request, "point", texts))
    place = replace(place, point=as_point(texts[index]))
    rows = cast(ArtefactResult, to.run.rows_around(key, index))
    rows = replace(
        rows,
        points=tuple(each for each in rows.points if each.point == place.point),
        pilot_study=tuple(each for each in rows.pilot_study if each.point == place.point),
    )
    place, [point], context = _solution(request, place, rows)
    tabs = dict(_POINT_TABS)
    if to.run.digests["monitoring"] == encoding.digest(()):
        del tabs["point_time"]
    if to.run.method == "assigned":
        del tabs["leave_one_out"]
    context |= {
        "series_options": [(each, each) for each in keys],
        "series_key": key,
        "point": point,
        "point_texts": texts if place.has_points else [],
        "point_text": texts[index],
        "name": place.outline.place(key, point.point),
        "previous": texts[index - 1] if index else "",
        "following": texts[index + 1] if index + 1 < len(texts) else "",
        "point_tabs": [(text, to.page(name)) for name, text in tabs.items()],
        "keep": place.query(point.point),
    }
    return place, point, context


def _place(request: HttpRequest, to: Addresses) -> tuple[Place, list[str]]:
    outline, keys = cast(ArtefactSnapshot, to.run.outline), to.run.part_keys()
    key = chosen(request, "series", keys)
    return Place(to, outline, next(each for each in outline.series if each.key == key)), keys


def _solution(
    request: HttpRequest, place: Place, rows: Evaluation
) -> tuple[Place, Sequence[PointResult], dict[str, Any]]:
    """The chosen solution's points, and what the form of choices needs."""
    study, points = cast(ArtefactResult, rows).pilot_study, points_in(rows)
    earlier = place.to.run.earlier_comparison if any(each.link for each in points) else ""
    solutions = {"": "NMIs and DIs"}
    if earlier:
        solutions = {"": f"Linked to {earlier}", UNLINKED: "This comparison's own"}
    if study:
        solutions[PILOT_STUDY] = "Pilot study: every institute"
    place = replace(place, solution=chosen(request, "solution", list(solutions)))
    context = {
        "place": place,
        "series": place.series,
        "outline": place.outline,
        "solutions": list(solutions.items()),
        "earlier": earlier,
        "linked": bool(earlier) and not place.solution,
    }
    return place, study if place.solution == PILOT_STUDY else points, context
