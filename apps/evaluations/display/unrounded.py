"""A run's reference values and degrees of equivalence with every digit, as rows for a file."""

from collections.abc import Iterator, Sequence

from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.network.result import NetworkResult


def network_rows(result: NetworkResult) -> Iterator[Sequence[object]]:
    yield "instrument", "d_uGal", "U_uGal", "in_reference", "weight"
    for each in result.degrees_of_equivalence:
        yield each.participant, each.d, each.U, each.in_reference, each.weight
    yield ()
    yield "site", "reference_value_uGal", "u_uGal"
    for value in result.reference_values:
        yield value.site, value.value, value.u


def artefact_rows(result: ArtefactResult) -> Iterator[Sequence[object]]:
    """The columns of a drift correction and of a link follow where the run has one."""
    drifts, linked = any(p.drift for p in result.points), any(p.link for p in result.points)
    yield (
        *("series", "point", "reference_value", "u"),
        *("participant", "d", "U", "in_reference", "weight", "U_bootstrap"),
        *("date", "drift_correction", "u_drift") * drifts,
        *("linked_d", "linked_U") * linked,
    )
    for point in result.points:
        links = (
            {e.participant: (e.d, e.U) for e in point.link.degrees_of_equivalence}
            if point.link
            else {}
        )
        for e in point.degrees_of_equivalence:
            reference = (
                (e.reference, e.u_reference) if point.own_samples else (point.value, point.u)
            )
            yield (
                *(point.series, point.point, *reference),
                *(e.participant, e.d, e.U, e.in_reference, e.weight, e.U_bootstrap),
                *(e.measured_on, e.drift_correction, e.u_drift) * drifts,
                *links.get(e.participant, (None, None)) * linked,
            )
