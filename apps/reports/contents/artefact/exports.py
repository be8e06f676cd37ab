"""An artefact comparison's results for one institute, and for the data package."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from apps.metrology.artefact.findings import warnings
from apps.metrology.artefact.relative import scale_for
from apps.metrology.artefact.result import ArtefactResult, LaboratoryResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.reports.contents.artefact.degrees import (
    Degrees,
    linked,
    own,
    result_cells,
    scaled_headings,
)
from apps.reports.contents.artefact.digits import degree_places
from apps.reports.contents.artefact.panels import Panel, by_panel
from apps.reports.contents.artefact.results import Points
from apps.reports.contents.artefact.setting import earlier_name
from apps.reports.contents.artefact.tables import D_AND_U, SHADED
from apps.reports.contents.artefact.workbook import kcdb_sheets
from apps.reports.contents.design import Blocks, Listing
from apps.reports.contents.equivalence import KEY
from apps.reports.contents.wording import per
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import paragraph
from apps.reports.document.table import Cell, Table, columns, row
from apps.reports.document.text import text

__all__ = ["kcdb_sheets", "listings", "statement"]


def statement(snapshot: ArtefactSnapshot, result: ArtefactResult, institute: str) -> Blocks:
    """The degrees of equivalence to quote: the linked ones, and any that are not linked."""
    tables = []
    for key, what, degrees in (
        ("linked", f", linked to {earlier_name(snapshot)}", linked),
        ("equivalence", ", to this comparison's own reference" * bool(snapshot.link), _unlinked),
    ):
        caption = text("Degrees of equivalence of {}{}.", institute, what)
        for number, table in enumerate(_tables(snapshot, result.points, institute, degrees)):
            name = anchor("table", key, str(number + 1) if number else None)
            tables.append(replace(table, anchor=name, caption=caption))
    cautions = [paragraph("Warning: {}", words) for words in warnings(snapshot)]
    return (*cautions, *tables) if tables else ()


def _unlinked(point: PointResult) -> Sequence[LaboratoryResult]:
    return () if point.link else own(point)


def _tables(
    snapshot: ArtefactSnapshot, points: Points, institute: str, degrees: Degrees
) -> Iterator[Table]:
    """Series that have the same points stand side by side."""
    alike: dict[tuple[Decimal | str, ...], list[tuple[Panel, list[PointResult]]]] = {}
    for panel, solved in by_panel(snapshot, points):
        if any(one.participant == institute for point in solved for one in degrees(point)):
            labels = tuple(key if point is None else point for key, point in panel.places)
            alike.setdefault(labels, []).append((panel, solved))
    for labels, group in alike.items():
        headings, sides = group[0][0].column, []
        for panel, solved in group:
            scales = [None, scale_for(solved)] if panel.series.relative else [None]
            names = (name for s in scales for name in (scaled_headings(s) if s else D_AND_U))
            title = "Deviation" if panel.places[0][1] is None else panel.key
            headings += columns(*names, group=title + per(panel.series.unit))
            places = {s: degree_places(snapshot, solved, s) for s in scales}
            cells = {
                panel.label(point): [
                    c for s in scales for c in result_cells(point, one, s, places[s])
                ]
                for point in solved
                for one in degrees(point)
                if one.participant == institute
            }
            sides.append((cells, [Cell(None)] * 2 * len(scales)))
        rows = tuple(
            row(label, *(cell for cells, blank in sides for cell in cells.get(label, blank)))
            for label in labels
            if any(label in cells for cells, _ in sides)
        )
        legend = (f"{s.key}: {s.quantity} of {s.artefact}." for p, _ in group for s in p.members)
        assigned = not any(
            d.in_reference for _, s in group for p in s for d in p.degrees_of_equivalence
        )
        yield Table(
            columns=headings,
            rows=rows,
            note=text("{} {}", SHADED if assigned else KEY, " ".join(legend)),
        )


def listings(result: ArtefactResult) -> dict[str, Listing]:
    """The last three only where they have rows."""
    results = [((p.series, p.point, e.participant), p, e) for p in result.points for e in own(p)]
    whose = ("series", "point", "participant")
    tables: dict[str, Listing] = {
        "linked_degrees_of_equivalence": [
            (*whose, "d", "U"),
            *(
                (p.series, p.point, e.participant, e.d, e.U)
                for p in result.points
                for e in linked(p)
            ),
        ],
        "drift_corrections": [
            (*whose, "date", "value", "u"),
            *(
                (*at, str(e.measured_on), e.drift_correction, e.u_drift)
                for at, p, e in results
                if p.drift
            ),
        ],
        "assigned_values": [
            (*whose, "value", "u"),
            *((*at, e.reference, e.u_reference) for at, p, e in results if p.own_samples),
        ],
    }
    return {
        "reference_values": [
            ("series", "point", "value", "u"),
            *((point.series, point.point, point.value, point.u) for point in result.points),
        ],
        "degrees_of_equivalence": [
            (*whose, "d", "U", "in_reference"),
            *((*at, e.d, e.U, e.in_reference) for at, _, e in results),
        ],
        **{name: rows for name, rows in tables.items() if len(rows) > 1},
    }
