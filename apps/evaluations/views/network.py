"""The pages of a network's run."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast
from uuid import UUID

from django.http import HttpRequest, HttpResponse

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.evaluations import encoding
from apps.evaluations.display import corrections as applied
from apps.evaluations.display import equivalence, figures, network
from apps.evaluations.display import observations as reduced
from apps.evaluations.display.addresses import Addresses
from apps.evaluations.display.decisions import decisions_in
from apps.evaluations.display.network import UNIT
from apps.evaluations.models import Run
from apps.evaluations.views.frame import chosen, only, open_run, page_of, run_page
from apps.metrology.network.checks import name_of
from apps.metrology.network.result import NetworkResult, PilotStudy
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.network.variation import period_text
from apps.metrology.rounding import round_pair


def _result(run: Run) -> NetworkResult:
    return cast(NetworkResult, run.head)


def results(request: HttpRequest, to: Addresses) -> HttpResponse:
    result = _result(to.run)
    named = result.degrees_of_equivalence
    urls = [to.page("observations", instrument=each.participant) for each in named]
    study = None
    if result.pilot_study:
        study = _solutions({"This run's solution": result, "Pilot study": result.pilot_study})
        label = "Reference values in both solutions"  # the page has the run's own table too
        study["reference_values"] = replace(study["reference_values"], label=label)
    return run_page(
        request,
        to,
        "network/results",
        result=result,
        decided=decisions_in(to.run.outline),
        reference_values=network.reference_values({"": result}),
        equivalences=network.equivalences(result, to),
        graph=figures.by_participant(named, UNIT, urls),
        study=study,
        pair=_bilateral(result),
        period=encoding.remembered(("period", to.run.inputs_id), lambda: _period(to.run)),
    )


def _period(run: Run) -> str:
    """The outline has no gravity variation."""
    variation = cast(NetworkSnapshot, run.snapshot).gravity_variation
    return period_text(*variation.reference_period) if variation else ""


def _bilateral(result: NetworkResult) -> dict[str, Any] | None:
    """A comparison of two instruments is about their difference."""
    if len(result.pairwise) != 1:
        return None
    [pair] = result.pairwise
    return {"of": pair, "finer": round_pair(pair.d, pair.U, digits=3)}


def _solutions(solutions: dict[str, NetworkResult | PilotStudy]) -> dict[str, Any]:
    named = {title: each.degrees_of_equivalence for title, each in solutions.items()}
    return {
        "reference_values": network.reference_values(solutions),
        "equivalences": equivalence.equivalences_side_by_side("Instrument", named, UNIT),
        "graph": figures.side_by_side(named, UNIT),
    }


def side_by_side(request: HttpRequest, viewer: Viewer, runs: Sequence[Run]) -> dict[str, Any]:
    solutions = {run.title: _result(run) for run in runs}
    return {
        "body": "evaluations/network/_side_by_side.html",
        "consistency": network.consistency(solutions),
        **_solutions({**solutions}),
    }


@page(Action.SEE_EVALUATION)
@only("network")
def observations(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    everything = _result(to.run).observations
    names = list(dict.fromkeys(each.instrument for each in everything))
    instrument = chosen(request, "instrument", ["", *names])
    shown = [each for each in everything if instrument in ("", each.instrument)]
    listed = page_of(request, shown)
    return run_page(
        request,
        to,
        "network/observations",
        names=names,
        instrument=instrument,
        page=listed,
        table=reduced.table(listed, to),
        by_site=reduced.residuals_by_site(shown, to),
        by_date=reduced.residuals_by_date(shown, to),
    )


@page(Action.SEE_EVALUATION)
@only("network")
def trail(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    named = {name_of(each): each for each in _result(to.run).observations}
    name = chosen(request, "observation", list(named))
    observation = named[name]
    return run_page(
        request,
        to,
        "network/trail",
        name=name,
        observation=observation,
        table=reduced.trail(observation),
        actions=reduced.exclusion_link(observation, to)
        + to.decide("Set a floor", "floor", participant=observation.instrument)
        + to.decide("Add a correction", "correct", participant=observation.instrument),
        back=to.page("observations", instrument=observation.instrument),
    )


@page(Action.SEE_EVALUATION)
@only("network")
def corrections(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    outline = cast(NetworkSnapshot, to.run.outline)
    return run_page(
        request,
        to,
        "network/corrections",
        overview=applied.overview(outline, to),
        figures=applied.figures(outline),
    )


@page(Action.SEE_EVALUATION)
@only("network")
def diagnostics(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    result = _result(to.run)
    checked = [each for each in result.observations if each.standardised_residual is not None]
    checked.sort(key=lambda each: -abs(each.standardised_residual or 0))
    return run_page(
        request,
        to,
        "network/diagnostics",
        consistency=network.consistency({"": result}),
        largest=reduced.table(checked[:5], to),
        leave_one_out=network.leave_one_out(result, to),
    )


@page(Action.SEE_EVALUATION)
@only("network")
def pairs(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    result = _result(to.run)
    names = [each.participant for each in result.degrees_of_equivalence]
    name = chosen(request, "participant", names)
    return run_page(
        request,
        to,
        "network/pairs",
        names=names,
        name=name,
        matrix=figures.pairwise_matrix(names, result.pairwise),
        pairs=equivalence.pairs_table(name, result.pairwise, UNIT),
    )
