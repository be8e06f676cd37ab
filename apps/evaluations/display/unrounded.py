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
    of_point = ("series", "point", "reference_value", "u")
    yield *of_point, "participant", "d", "U", "in_reference", "weight", "U_bootstrap"
    for point in result.points:
        where = point.series, point.point, point.value, point.u
        for e in point.degrees_of_equivalence:
            yield *where, e.participant, e.d, e.U, e.in_reference, e.weight, e.U_bootstrap
