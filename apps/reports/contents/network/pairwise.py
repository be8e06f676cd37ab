"""The instruments compared with each other."""

from apps.metrology.network.result import NetworkResult
from apps.metrology.result import Deviation
from apps.presentation.equivalence import deviation_cells
from apps.reports.document.blocks import paragraph
from apps.reports.document.report import Section
from apps.reports.document.table import Cell, Table, columns, row
from apps.reports.document.text import see, text


def pairwise(result: NetworkResult, names: list[str]) -> list[Section]:
    if len(names) < 2:
        return []
    pairs: dict[tuple[str, str], Deviation] = {}
    for one in result.pairwise:
        pairs[one.first, one.second] = one
        pairs[one.second, one.first] = Deviation(d=-one.d, U=one.U)
    headings = columns("Instrument")
    for name in names:
        headings += columns(text("*d*"), text("*U*"), group=name)
    rows = []
    for first in names:
        cells: list[Cell] = []
        for second in names:
            cells += deviation_cells(pairs.get((first, second)))
        rows.append(row(first, *cells))
    table = Table(
        anchor="table_pairwise",
        caption=text("Pairwise degrees of equivalence in µGal: the row less the column."),
        columns=headings,
        rows=tuple(rows),
        note=text("Shaded: |*d*| > *U*."),
    )
    introduction = paragraph(
        "{} compares the instruments with each other. These differences do not depend on which "
        "instruments are in the reference.",
        see(table.anchor),
    )
    return [Section("pairwise", "Pairwise degrees of equivalence", (introduction, table))]
