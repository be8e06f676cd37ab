"""The degrees of equivalence that a comparison is quoted by: the linked ones, where it has them."""

from dataclasses import replace

from apps.metrology.artefact.result import LaboratoryResult, PointResult


def equivalences(point: PointResult) -> tuple[LaboratoryResult, ...]:
    """The point's results, with d and U to the earlier reference value where it is linked."""
    if point.link is None:
        return point.degrees_of_equivalence
    pairs = zip(point.degrees_of_equivalence, point.link.degrees_of_equivalence, strict=True)
    return tuple(
        replace(own, d=linked.d, U=linked.U, U_bootstrap=None, reference=point.reference_of(own))
        for own, linked in pairs
    )
