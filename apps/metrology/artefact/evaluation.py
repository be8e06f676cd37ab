"""An artefact comparison's evaluation: each point of a series, or of its loops, alone."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from apps.metrology.admission import admit, institutes_outside_reference, nothing_to_evaluate
from apps.metrology.artefact.checks import faults
from apps.metrology.artefact.findings import judge_drift, warnings
from apps.metrology.artefact.loops import joined_groups, loops_of
from apps.metrology.artefact.measurands import Preparer, submitted_results
from apps.metrology.artefact.methods import method_of, require_usable
from apps.metrology.artefact.options import settings_for
from apps.metrology.artefact.remarks import Remarks
from apps.metrology.artefact.result import ArtefactResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.artefact.solution import Solution
from apps.metrology.artefact.stability import assess_stability
from apps.metrology.artefact.suspects import suspects
from apps.metrology.checks import refuse
from apps.metrology.design import Progress
from apps.metrology.result import SIGNIFICANCE

_NO_SCATTER = (
    "This method has no rule for an uncertainty from scatter, so its reference values have their "
    "usual uncertainty, with k = 2."
)


def evaluate_artefacts(
    snapshot: ArtefactSnapshot,
    method: str,
    progress: Progress | None,
    gaussian_outside: bool = True,
) -> ArtefactResult:
    refuse(faults(snapshot))
    require_usable(snapshot, method)
    stability, findings = assess_stability(snapshot), judge_drift(snapshot)
    admission = admit(
        snapshot,
        (participant.name for participant in snapshot.participants),
        {result.participant for result in snapshot.results},
    )
    measured = submitted_results(snapshot, admission.admitted)
    if not measured:
        withdrawn = [f"{each.artefact} is withdrawn." for each in snapshot.withdrawals]
        refuse(nothing_to_evaluate(admission) + withdrawn)
    settings = replace(settings_for(snapshot, method), gaussian_outside=gaussian_outside)
    assigned = method_of(method).takes_assigned
    preparer = Preparer(snapshot, stability, assigned)
    others = institutes_outside_reference(snapshot).intersection(admission.admitted)
    solution = Solution(snapshot, preparer, settings, others)
    points = solution.solve(measured, progress)
    refuse(_unjoined(snapshot, points))
    pilot_study: tuple[PointResult, ...] = ()
    if others and not assigned:
        pilot_study = Solution(snapshot, preparer, settings, (), linked=False).solve(measured)
    first = warnings(snapshot, findings)
    unused = [_NO_SCATTER] * (snapshot.uncertainty != settings.uncertainty)
    _remark_on(snapshot, method, points, solution.remarks)
    return ArtefactResult(
        method=method,
        points=points,
        pilot_study=pilot_study,
        stability=stability,
        drift_findings=findings,
        loops=tuple(solution.loops),
        left_out=admission.left_out,
        suspects=tuple(suspects(snapshot, points, findings)),
        warnings=first,
        notes=(*first, *unused, *admission.notes, *solution.remarks),
        gaussian_outside=gaussian_outside,
    )


def repeat(snapshot: ArtefactSnapshot, published: ArtefactResult) -> ArtefactResult:
    return evaluate_artefacts(snapshot, snapshot.method, None, published.gaussian_outside)


def _unjoined(snapshot: ArtefactSnapshot, points: Sequence[PointResult]) -> Iterator[str]:
    if not snapshot.loops:
        return
    evaluated = {point.series for point in points if not point.problem}
    measured = loops_of(
        (each.participant, point.series)
        for point in points
        for each in point.degrees_of_equivalence
        if each.in_reference
    )
    for loops in snapshot.loops:
        groups = joined_groups([key for key in loops.series if key in evaluated], measured)
        if len(groups) > 1:
            yield (
                f"No laboratory joins the loops {' and '.join(map(' + '.join, groups))}: none in "
                "the reference has results in more than one of them. Add such results, or "
                "evaluate the series apart."
            )


def _remark_on(
    snapshot: ArtefactSnapshot, method: str, points: Sequence[PointResult], remarks: Remarks
) -> None:
    """A test is remarked on only if it fails by more than the number of points explains."""
    counts = Counter(point.series for point in points)
    bootstrapped = method_of(method).bootstrapped and snapshot.bootstrap_replicates
    for point in points:
        where, level = (point.series, point.point), SIGNIFICANCE / counts[point.series]
        if snapshot.link and not point.problem and point.link is None:
            remarks.add(
                *where, "Not linked: no laboratory in the reference has an earlier result here."
            )
        if point.link and point.link.consistency and point.link.consistency.p_value < level:
            remarks.add(
                *where,
                "The linking laboratories disagree on the link, by the chi-squared test, so the "
                "linked uncertainties may be too small.",
            )
        if point.drift and point.drift.consistency and point.drift.consistency.p_value < level:
            remarks.add(
                *where,
                f"The monitoring results do not follow the {point.drift.model} drift within their "
                "stated u, so the corrections are less certain than stated.",
            )
        if bootstrapped and point.correlations:
            remarks.add(*where, "There is no bootstrap, since the results are correlated.")
