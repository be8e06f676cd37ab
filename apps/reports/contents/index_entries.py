"""The degrees of equivalence that a published comparison gives to the public index."""

from dataclasses import dataclass
from typing import Any

from apps.metrology.artefact.points import AtPoint, Point
from apps.metrology.result import DegreeOfEquivalence, Deviation


@dataclass(frozen=True, kw_only=True)
class Degree(Deviation, AtPoint):
    in_reference: bool
    unit: str
    # Where it holds, in an artefact comparison.
    series: str = ""
    point: Point = None
    point_unit: str = ""
    # The earlier comparison from whose reference value it is measured, if it is linked.
    linked_to: str = ""
    # In a relative series: "%" or "ppm", and d and U in that.
    relative_unit: str = ""
    relative: Deviation | None = None
    # The decimal places of each, where the series fixes them.
    places: int | None = None
    relative_places: int | None = None


# The institute, its instrument, and a degree of equivalence.
Entry = tuple[str, str, Degree]


def degree_of(one: DegreeOfEquivalence, **where: Any) -> Degree:
    """Under an assigned value nobody is in the reference, and only a stated reason is marked."""
    return Degree(d=one.d, U=one.U, in_reference=one.in_reference or not one.reason, **where)
