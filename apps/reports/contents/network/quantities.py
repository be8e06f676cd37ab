"""The figures of a network that the pilot's text can cite."""

from collections.abc import Iterator

from apps.metrology.network.result import NetworkResult
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.rounding import round_pair, round_significant
from apps.presentation.table import Cell
from apps.reports.contents.network.results import standard_deviation
from apps.reports.contents.network.setting import UNIT
from apps.reports.contents.quantity import Quantity, of_degree, of_reference, of_scatter, with_unit


def quantities(snapshot: NetworkSnapshot, result: NetworkResult) -> Iterator[Quantity]:
    for site in result.reference_values:
        value = Cell(round_pair(site.value, site.u)[0], grouped=True)
        yield from of_reference(site.site, value, round_significant(2 * site.u), site.u, UNIT)
    yield from of_scatter("", standard_deviation(snapshot, result), result.consistency, UNIT)
    if link := result.linking_converter:
        yield Quantity("link", "", with_unit(UNIT, *round_pair(link.d, link.u)))
    for one in result.degrees_of_equivalence:
        yield from of_degree("doe", one.participant, one, UNIT, None)
