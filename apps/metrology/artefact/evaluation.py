"""An artefact comparison's evaluation: each series and point alone."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from apps.metrology.admission import admit, institutes_outside_reference, nothing_to_evaluate
from apps.metrology.artefact.checks import faults
from apps.metrology.artefact.consensus import Settings, consensus
from apps.metrology.artefact.diagnostics import suspects
from apps.metrology.artefact.entries import prepare_entries
from apps.metrology.artefact.link import link_point
from apps.metrology.artefact.result import ArtefactResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, EarlierEquivalence, Result, Series
from apps.metrology.artefact.stability import assess_stability
from apps.metrology.checks import refuse
from apps.metrology.design import Progress

_Key = tuple[str, Decimal]


def evaluate_artefacts(
    snapshot: ArtefactSnapshot, method: str, progress: Progress
) -> ArtefactResult:
    refuse(faults(snapshot))
    stability = assess_stability(snapshot)
    admission = admit(
        snapshot,
        (participant.name for participant in snapshot.participants),
        {result.participant for result in snapshot.results},
    )
    measured = list(_measured_points(snapshot, admission.admitted))
    if not measured:
        withdrawn = [f"{each.artefact} is withdrawn." for each in snapshot.withdrawals]
        refuse(nothing_to_evaluate(admission) + withdrawn)
    settings = Settings(
        method=method,
        seed=snapshot.seed,
        max_ties=snapshot.max_ties,
        bootstrap_replicates=snapshot.bootstrap_replicates,
    )
    terms: dict[_Key, float] = {}
    if snapshot.stability_term:
        terms = {(each.series, each.point): each.u for each in stability if each.u is not None}
    earlier = _earlier_equivalences(snapshot)
    others = institutes_outside_reference(snapshot).intersection(admission.admitted)

    points, pilot_study = [], []
    every = max(len(measured) // 20, 1)  # the site writes each report of progress to its database
    for done, (series, point, results) in enumerate(measured):
        if done % every == 0:
            progress(done / len(measured), f"Evaluating {series.key}")
        key = series.key, point
        term = terms.get(key, 0.0)
        found = consensus(prepare_entries(snapshot, series, results, term, others), settings)
        link = link_point(found, method, earlier[key]) if key in earlier else None
        points.append(PointResult(series=series.key, point=point, link=link, **vars(found)))
        if others:
            found = consensus(prepare_entries(snapshot, series, results, term, ()), settings)
            pilot_study.append(PointResult(series=series.key, point=point, **vars(found)))
    return ArtefactResult(
        method=method,
        points=tuple(points),
        pilot_study=tuple(pilot_study),
        stability=stability,
        left_out=admission.left_out,
        suspects=tuple(suspects(snapshot, points)),
        notes=(*admission.notes, *_notes(snapshot, points, terms)),
    )


def _measured_points(
    snapshot: ArtefactSnapshot, admitted: Sequence[str]
) -> Iterator[tuple[Series, Decimal, list[Result]]]:
    """With each point's results in the participants' order."""
    submitted: dict[_Key, dict[str, Result]] = defaultdict(dict)
    for result in snapshot.results:
        submitted[result.series, result.point][result.participant] = result
    withdrawn = {withdrawal.artefact for withdrawal in snapshot.withdrawals}
    for series in snapshot.series:
        for point in snapshot.points if series.artefact not in withdrawn else ():
            here = submitted[series.key, point]
            if results := [here[name] for name in admitted if name in here]:
                yield series, point, results


def _earlier_equivalences(snapshot: ArtefactSnapshot) -> dict[_Key, dict[str, EarlierEquivalence]]:
    earlier: dict[_Key, dict[str, EarlierEquivalence]] = {}
    for each in snapshot.link.equivalences if snapshot.link else ():
        earlier.setdefault((each.series, each.point), {})[each.participant] = each
    return earlier


def _notes(
    snapshot: ArtefactSnapshot, points: Sequence[PointResult], terms: dict[_Key, float]
) -> Iterator[str]:
    remarks: dict[tuple[str, str], list[Decimal]] = defaultdict(list)
    for point in points:
        if point.problem:
            remarks[point.series, point.problem].append(point.point)
        if snapshot.stability_term and (point.series, point.point) not in terms:
            remark = "No stability term is added, for want of two monitoring results."
            remarks[point.series, remark].append(point.point)
        if snapshot.link and not point.problem and point.link is None:
            remark = "Not linked: no laboratory in the reference has an earlier result here."
            remarks[point.series, remark].append(point.point)
    for (series, remark), where in remarks.items():
        everywhere = len(where) == len(snapshot.points)
        yield f"{series if everywhere else snapshot.place(series, *where)}: {remark}"
