"""What the pilot looks at to judge a network's solution."""

from collections.abc import Iterator, Sequence

import numpy as np

from apps.metrology.network.adjustment import Adjustment
from apps.metrology.network.layout import Layout
from apps.metrology.network.reference import Reference
from apps.metrology.network.result import LeaveOneOut, ReducedObservation
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.result import COVERAGE_FACTOR, DegreeOfEquivalence, Suspect
from apps.metrology.rounding import format_signed

_SUSPECT_RESIDUAL = 3.0


def leave_one_out(
    layout: Layout, adjustment: Adjustment, reference: Reference
) -> Iterator[LeaveOneOut]:
    """Nothing for a sole member, nor for an agreed converter, which holds for its own set only."""
    members = np.flatnonzero(reference.strengths).tolist()
    if len(members) < 2 or reference.agreed:
        return
    with_all = reference.solve(adjustment)
    for index in members:
        solution = reference.without(index).solve(adjustment)
        yield LeaveOneOut(
            participant=layout.instruments[index],
            shift=float(solution.g[0] - with_all.g[0]),
            d=float(solution.delta[index]),
            U=COVERAGE_FACTOR * float(solution.u_delta[index]),
        )


def suspects(
    snapshot: NetworkSnapshot,
    equivalences: Sequence[DegreeOfEquivalence],
    observations: Sequence[ReducedObservation],
) -> Iterator[Suspect]:
    """Instruments and then observations, the worst first: one blunder drags others with it."""
    institutes = {each.name: each.institute for each in snapshot.instruments}
    for equivalence in sorted(equivalences, key=lambda each: -abs(each.En or 0)):
        if equivalence.En is not None and not equivalence.equivalent:
            yield Suspect(
                participant=equivalence.participant,
                institute=institutes[equivalence.participant],
                where=f"All results of {equivalence.participant}",
                finding=f"Not equivalent: En is {format_signed(equivalence.En, 2)}.",
            )
    for observation in sorted(observations, key=lambda each: -abs(each.standardised_residual or 0)):
        residual = observation.standardised_residual
        if residual is not None and abs(residual) > _SUSPECT_RESIDUAL:
            yield Suspect(
                participant=observation.instrument,
                institute=institutes[observation.instrument],
                where=f"{observation.instrument} on site {observation.site}, "
                f"{observation.start:%Y-%m-%d}",
                finding=f"The standardised residual is {format_signed(residual, 1)}.",
            )
