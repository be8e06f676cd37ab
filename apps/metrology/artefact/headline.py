"""The degrees of equivalence that a comparison is quoted by: the linked ones, where it has them."""

from dataclasses import replace

from apps.metrology.artefact.result import ArtefactResult, LaboratoryResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot


def equivalences(point: PointResult) -> tuple[LaboratoryResult, ...]:
    """The point's results, with d and U to the earlier reference value where it is linked."""
    if point.link is None:
        return point.degrees_of_equivalence
    pairs = zip(point.degrees_of_equivalence, point.link.degrees_of_equivalence, strict=True)
    return tuple(
        replace(own, d=linked.d, U=linked.U, U_bootstrap=None, reference=point.reference_of(own))
        for own, linked in pairs
    )


def without_doubtful_links(snapshot: ArtefactSnapshot, result: ArtefactResult) -> ArtefactResult:
    """For where figures go on without their report, which warns that such a link may be wrong.

    A link is doubtful in a relative series where it lacks the earlier reference values.
    """
    earlier = snapshot.link.equivalences if snapshot.link else ()
    unscaled = {each.series for each in earlier if each.reference is None}
    doubtful = {each.key for each in snapshot.series if each.relative and each.key in unscaled}
    points = (replace(p, link=None) if p.series in doubtful else p for p in result.points)
    return replace(result, points=tuple(points))
