"""The pages of an artefact comparison's run. Each decodes only the series that it shows."""

from dataclasses import replace
from typing import Any, cast
from uuid import UUID

from django.http import HttpRequest, HttpResponse

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.evaluations import encoding
from apps.evaluations.designs import HEAD, LOOPS
from apps.evaluations.display import artefact, choice, equivalence, figures, overview
from apps.evaluations.display import point as one_point
from apps.evaluations.display.addresses import Addresses
from apps.evaluations.display.decisions import decisions_in
from apps.evaluations.display.place import Place, as_shown
from apps.evaluations.display.timeline import timeline
from apps.evaluations.display.trail import trail
from apps.evaluations.views.frame import chosen, only, open_run, page_of, run_page
from apps.evaluations.views.opening import open_point, open_rows
from apps.evaluations.views.opening import points_in as points_in
from apps.metrology.artefact import diagnostics
from apps.metrology.artefact.coverage import equivalence_coverage, reference_coverage
from apps.metrology.artefact.methods import method_of
from apps.metrology.artefact.result import ArtefactResult, LoopsResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, MonitoringResult, Result

# Leaving one out runs the method again for each; this many make a page.
_TRIALS = 30


def results(request: HttpRequest, to: Addresses) -> HttpResponse:
    place, points, context = open_rows(request, to)
    listed = page_of(request, points)
    if overview.suits_a_map(points):
        context["map"] = overview.en_map(place, points)
    elif len(points) > 1:
        context["graph"] = overview.grouped(place, points)
    elif not points[0].problem:
        context["graph"] = one_point.figure(place, points[0])
        context["equivalences"] = one_point.equivalences(place, points[0])
        context |= _choice(place, points[0])
    alone = len({each.series for each in points}) == 1
    series, artefacts = (place.series.key, place.series.artefact) if alone else ("", "")
    return run_page(
        request,
        to,
        "artefact/results",
        place.query(),
        result=to.run.head,
        decided=decisions_in(place.outline),
        alone=alone,
        reference_coverage=reference_coverage(points),
        equivalence_coverage=equivalence_coverage(to.run.method),
        first=points[0],
        corrected=all(each.drift for each in points),
        unlinked=sum(not (each.link or each.problem) for each in points),
        page=listed,
        table=artefact.reference_values(place, listed, linked=context["linked"]),
        actions=to.decide(f"Set a floor{' in this series' * alone}", "floor", series=series)
        + to.decide(
            f"Withdraw {'this' if alone else 'an'} artefact", "withdraw", artefact=artefacts
        ),
        **context,
    )


def _choice(place: Place, point: PointResult) -> dict[str, Any]:
    return {
        "advice": choice.advice(place, point),
        "distribution": choice.distribution(place, point),
        "by_interval": method_of(place.to.run.method).equivalence_by_interval,
    }


@page(Action.SEE_EVALUATION)
@only("artefact")
def point(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    place, point, context = open_point(request, to)
    shown = as_shown(point, linked=context["linked"])
    if point.link:
        context["linking"] = one_point.linking_laboratories(place, point.link)
    if context["linked"]:
        context["unlinked"] = one_point.equivalences(place, as_shown(point), "Without the link")
    return run_page(
        request,
        to,
        "artefact/point",
        graph=one_point.figure(place, shown),
        equivalences=one_point.equivalences(place, shown),
        consistency=one_point.consistency(point),
        ties=one_point.ties(place, point),
        samples=one_point.own_samples(place, point) if point.own_samples else None,
        **_choice(place, point),
        **context,
    )


@page(Action.SEE_EVALUATION)
@only("artefact")
def point_pairs(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    place, point, context = open_point(request, to)
    if names := [each.participant for each in point.degrees_of_equivalence]:
        pairs, unit = diagnostics.pairwise(point, to.run.method), place.series.unit
        first = chosen(request, "participant", names)
        context |= {
            "names": names,
            "participant": first,
            "matrix": figures.pairwise_matrix(names, pairs),
            "pairs": equivalence.pairs_table(first, pairs, unit),
        }
        if loops := _loops_at(place, point):
            context["joining"] = loops.joining
            context["across"] = one_point.pairs_across_loops(first, point.series, loops.pairs, unit)
    return run_page(request, to, "artefact/pairs", **context)


def _loops_at(place: Place, point: PointResult) -> LoopsResult | None:
    if not point.other_loops or place.solution == one_point.PILOT_STUDY:
        return None
    loops = cast(ArtefactResult, place.to.run.rows_around(HEAD, LOOPS)).loops
    return next((e for e in loops if point.series in e.series and e.point == point.point), None)


@page(Action.SEE_EVALUATION)
@only("artefact")
def leave_one_out(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    place, point, context = open_point(request, to)
    members = [each.participant for each in point.degrees_of_equivalence if each.in_reference]
    listed = page_of(request, members, _TRIALS if len(members) <= _TRIALS else 3)
    whole = cast(ArtefactSnapshot, to.run.snapshot) if point.other_loops else place.outline
    trials = diagnostics.leave_one_out(
        point, to.run.method, to.run.seed, only=list(listed), snapshot=whole
    )
    table = one_point.leave_one_out(place, point, trials)
    return run_page(request, to, "artefact/leave_one_out", page=listed, table=table, **context)


def _stored_at(place: Place) -> tuple[list[Result], list[MonitoringResult]]:
    """What was submitted and admitted at this point, and the monitoring there."""
    run, at = place.to.run, (place.series.key, place.point)
    left_out = {each.participant for each in run.head.left_out}
    rows = encoding.raw_rows(run.inputs.content)
    submitted = encoding.at_point(rows.results, *at, Result)
    monitored = encoding.at_point(rows.monitoring, *at, MonitoringResult)
    return [each for each in submitted if each.participant not in left_out], monitored


@page(Action.SEE_EVALUATION)
@only("artefact")
def point_trail(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    place, point, context = open_point(request, to)
    submitted, _ = _stored_at(place)
    context["has_default_dates"] = any(each.measured_on is None for each in submitted)
    return run_page(request, to, "artefact/trail", table=trail(place, point, submitted), **context)


@page(Action.SEE_EVALUATION)
@only("artefact")
def point_time(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    place, point, context = open_point(request, to)
    submitted, monitored = _stored_at(place)
    if monitored:
        snapshot = replace(place.outline, monitoring=tuple(monitored))
        epoch = point.drift.epoch.date() if point.drift else None
        context["timeline"] = timeline(snapshot, place.series, point.point, submitted, epoch)
        findings = cast(ArtefactResult, to.run.head).drift_findings
        context["finding"] = next((e for e in findings if e.series == point.series), None)
    return run_page(request, to, "artefact/time", **context)


@page(Action.SEE_EVALUATION)
@only("artefact")
def laboratory(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    place, points, context = open_rows(request, to)
    names = [each.name for each in place.outline.participants]
    name = chosen(request, "laboratory", names)
    listed = page_of(request, artefact.results_of(name, points))
    choices = {"participant": name, "series": place.series.key}
    actions = to.decide("Take out in this series", "take_out", **choices)
    actions += to.decide("Set a floor in this series", "floor", **choices)
    return run_page(
        request,
        to,
        "artefact/laboratory",
        place.query(),
        names=names,
        name=name,
        graph=overview.laboratory_figure(place, name, points),
        page=listed,
        table=artefact.laboratory_table(place, list(listed), linked=context["linked"]),
        actions=actions if place.has_points else [],
        **context,
    )
