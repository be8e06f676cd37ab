"""An earlier artefact comparison's results under its own names, from the site or from a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self, cast

from apps.evaluations.inputs import LONGEST_IDENTIFIER, Upload
from apps.formats.protocol.earlier import earlier_from_result, read_earlier
from apps.formats.tables import read_tables
from apps.metrology.artefact.headline import without_doubtful_links as without_doubtful_links
from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, EarlierEquivalence
from apps.metrology.result import COVERAGE_FACTOR, Evaluation
from apps.metrology.rounding import round_pair
from apps.metrology.snapshot import Snapshot
from apps.presentation.equivalence import rounded


@dataclass(frozen=True, kw_only=True)
class EarlierResults:
    identifier: str
    rows: Sequence[EarlierEquivalence]
    units: Mapping[str, str]  # by series, where they are known
    point_unit: str
    file: Upload | None = None
    warnings: Sequence[object] = ()

    @classmethod
    def published(cls, snapshot: Snapshot, result: Evaluation) -> Self:
        """Rounded as the report prints them; the linked ones, if it is itself linked."""
        then, found = cast(ArtefactSnapshot, snapshot), cast(ArtefactResult, result)
        found = without_doubtful_links(then, found)
        references = {
            (point.series, point.point, each.participant): round_pair(
                point.reference_of(each), COVERAGE_FACTOR * (each.u_reference or point.u or 0)
            )[0]
            for point in found.points
            for each in point.degrees_of_equivalence
        }
        rows, places = [], {each.key: each.decimals for each in then.series}
        for row in earlier_from_result(found):
            d, U = rounded(float(row.d), float(row.U), places[row.series])
            reference = references[row.series, row.point, row.participant]
            rows.append(replace(row, d=d, U=U, reference=reference))
        name = then.identifier
        if then.link and any(point.link for point in found.points):
            name = f"{then.link.earlier_comparison}, through {name}"
        return cls(
            identifier=name[:LONGEST_IDENTIFIER],
            rows=rows,
            units={each.key: each.unit for each in then.series},
            point_unit=then.point_unit,
        )

    @classmethod
    def read(cls, file: Upload) -> Self:
        """KeyComp's KCDB workbook, or a table. Raises InputError."""
        name, content = file
        reading = read_earlier(read_tables(content, name))
        return cls(
            identifier=reading.identifier[:LONGEST_IDENTIFIER],
            rows=reading.checked(),
            units=reading.units,
            point_unit=reading.point_unit,
            file=file,
            warnings=reading.warnings,
        )
