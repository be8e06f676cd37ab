"""The degrees of equivalence that the public index lists."""

from collections.abc import Iterator

from apps.metrology.network.result import NetworkResult
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.reports.contents.index_entries import Entry, degree_of


def entries(snapshot: NetworkSnapshot, result: NetworkResult) -> Iterator[Entry]:
    owners = {instrument.name: instrument.institute for instrument in snapshot.instruments}
    for one in result.degrees_of_equivalence:
        yield owners[one.participant], one.participant, degree_of(one, unit="µGal")
