"""Runs of an artefact comparison side by side: one series in summary, and one point in full."""

from collections.abc import Sequence
from typing import Any, cast

from django.http import HttpRequest

from apps.comparisons.viewer import Viewer
from apps.evaluations import encoding
from apps.evaluations.display import artefact, choice, equivalence, figures
from apps.evaluations.display.addresses import Addresses
from apps.evaluations.display.place import Place, as_shown
from apps.evaluations.models import Run
from apps.evaluations.views.frame import chosen, page_of
from apps.evaluations.views.opening import points_in
from apps.metrology.artefact.methods import method_of
from apps.metrology.artefact.points import point_text
from apps.metrology.artefact.result import PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot


def _point_in(run: Run, place: Place, summary: Sequence[PointResult]) -> PointResult | None:
    for index, each in enumerate(summary):
        if each.point == place.point:
            points = points_in(run.rows_around(each.series, index))
            return next(p for p in points if p.point == place.point)
    return None


def side_by_side(request: HttpRequest, viewer: Viewer, runs: Sequence[Run]) -> dict[str, Any]:
    keys = {run: run.part_keys() for run in runs}
    owners = {key: run for run in runs for key in keys[run]}
    key = chosen(request, "series", list(owners))
    outline = cast(ArtefactSnapshot, owners[key].outline)
    series = next(each for each in outline.series if each.key == key)
    found = {run.title: points_in(run.summary(key)) if key in keys[run] else () for run in runs}
    points = {point_text(p.point): p.point for each in found.values() for p in each}
    text = chosen(request, "point", list(points))
    place = Place(Addresses(viewer, owners[key]), outline, series, point=points[text])
    listed = page_of(request, list(points), at=list(points).index(text))
    others = {name: request.GET.get(name) for name in ("first", "second")}
    urls = {points[each]: place.query(points[each], **others) for each in listed}
    here = {run.title: _point_in(run, place, found[run.title]) for run in runs}
    named = {title: as_shown(p).degrees_of_equivalence if p else () for title, p in here.items()}
    solved = next((p for p in here.values() if p and not p.problem), None)
    alike = all(run.digests == runs[0].digests for run in runs)
    return {
        "body": "evaluations/artefact/_side_by_side.html",
        "series": series,
        "outline": outline,
        "series_options": [(each, each) for each in owners],
        "series_key": key,
        "has_points": place.has_points,
        "has_link": any(run.digests["link"] != encoding.digest(None) for run in runs),
        "point_texts": list(points) if place.has_points else [],
        "point_text": text,
        "hidden": {name: value for name, value in others.items() if value},
        "name": outline.place(key, points[text]),
        "graph": figures.side_by_side(named, series.unit),
        "equivalences": equivalence.equivalences_side_by_side("Laboratory", named, series.unit),
        "disagreements": artefact.disagreements(found),
        "advice": choice.advice(place, solved) if solved and alike else None,
        "by_interval": any(method_of(run.method).equivalence_by_interval for run in runs),
        "page": listed,
        "reference_values": artefact.references_side_by_side(place, found, urls),
    }
