"""Reading back the KCDB workbook that KeyComp writes for an artefact comparison."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from apps.formats import cells
from apps.formats.problems import Problem, quote
from apps.formats.protocol.points import parse_point
from apps.formats.reading import Reading, Row
from apps.formats.tables import Cell, Table
from apps.formats.units import squash
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.snapshot import EarlierEquivalence

# What the writer and this reader share.
ABOUT, VALUES = "Comparison", "Reference values"
LABORATORY, OWN_VALUE, LINKED_TO = "Laboratory", "Assigned value", "Linked to"
LINKED = "Linked "  # before d and U
RELATIVE = "Relative degrees"  # starts a sheet that repeats a series in percent or ppm

_HEADING_ROW = 4


@dataclass
class EarlierReading(Reading[EarlierEquivalence]):
    """With what the file says of the earlier comparison; empty where it says nothing."""

    identifier: str = ""
    point_unit: str = ""
    units: dict[str, str] = field(default_factory=dict)  # by series


def is_kcdb_workbook(tables: Sequence[Table]) -> bool:
    return [table.title for table in tables[:2]] == [ABOUT, VALUES]


def read_kcdb_workbook(tables: Sequence[Table]) -> EarlierReading:
    """Of a comparison that is itself linked, the linked degrees of equivalence are read."""
    about, values, *sheets = tables
    reading = EarlierReading(identifier=_identifier(about))
    prefix = LINKED if any(row[:1] == [LINKED_TO] for row in map(list, about.grid)) else ""
    references = _reference_values(values, reading)
    keys = list(reading.units)
    sheets = [sheet for sheet in sheets if not sheet.cell(0, 0).text.startswith(RELATIVE)]
    for place, sheet in enumerate(sheets if keys else ()):
        # A sheet's name is its series' key, less what Excel forbids; they are in the same order.
        alike = [key for key in keys if squash(key) == squash(sheet.title)]
        if len(alike) != 1 and len(sheets) != len(keys):
            reading.warn(sheet.problem(f"not read: it is none of the series in {quote(VALUES)}"))
        else:
            _degrees(
                sheet, alike[0] if len(alike) == 1 else keys[place], prefix, references, reading
            )
    if not reading.rows and not reading.errors:
        reading.error(Problem(file=about.file, cause="it has no degrees of equivalence"))
    cause = "the workbook's figures are rounded to two significant digits of uncertainty"
    reading.warn(Problem(file=about.file, cause=cause))
    return reading


def _identifier(about: Table) -> str:
    title = about.cell(0, 0).text
    kinds = ("Key comparison", "Supplementary comparison", "Additional comparison", "Pilot study")
    own = next((title.removeprefix(k).strip() for k in kinds if title.startswith(k)), title)
    linked = [row[1] for row in about.grid if len(row) > 1 and row[0] == LINKED_TO]
    return f"{linked[0]}, through {own}" if linked else own


def _body(sheet: Table) -> tuple[list[str], list[list[Cell]]]:
    rows = [row for row in sheet.rows() if row[0].row >= _HEADING_ROW]
    return ([cell.text for cell in rows[0]], rows[1:]) if rows else ([], [])


def _reference_values(sheet: Table, reading: EarlierReading) -> dict[tuple[str, Point], Decimal]:
    headings, rows = _body(sheet)
    if headings[:1] != ["Series"] or headings[-3:] != ["Value", "U", "Unit"]:
        cause = (
            "these are not the headings of KeyComp's workbook for travelling artefacts; upload "
            "it as KeyComp made it, or enter a table"
        )
        reading.error(sheet.problem(cause, _HEADING_ROW))
        return {}
    has_points, references = len(headings) > 4, {}
    if has_points:
        unit = headings[1].partition(" / ")[2]
        reading.point_unit = unit[1:-1] if unit.startswith("(") else unit
    for row in rows:
        key, point = row[0].text, _point(row[1], reading) if has_points else None
        reading.units[key] = row[-1].text
        if row[-3].text and (value := reading.cell(row[-3], cells.read_number)) is not None:
            references[key, point] = value
    return references


def _point(cell: Cell, reading: EarlierReading) -> Point:
    return reading.cell(cell, parse_point) if cell.text else None


def _degrees(
    sheet: Table,
    key: str,
    prefix: str,
    references: dict[tuple[str, Point], Decimal],
    reading: EarlierReading,
) -> None:
    headings, rows = _body(sheet)
    symbols = [heading.partition(" / ")[0] for heading in headings]
    start = int(symbols[:1] != [LABORATORY])
    if prefix and symbols[start : start + 3] == [LABORATORY, "d", "U"]:
        reading.warn(sheet.problem("not read: unlike the others, this series is not linked"))
        return
    if symbols[start : start + 3] != [LABORATORY, f"{prefix}d", f"{prefix}U"]:
        reading.error(sheet.problem("expected the headings Laboratory, d and U", _HEADING_ROW))
        return
    for row in rows:
        name, *figures = row[start : start + 3]
        if not figures[0].text:  # not linked here
            continue
        point = _point(row[0], reading) if start else None
        d, expanded = (reading.cell(cell, cells.read_number) for cell in figures)
        reference = references.get((key, point))
        if OWN_VALUE in symbols and (own := row[symbols.index(OWN_VALUE)]).text:
            reference = reading.cell(own, cells.read_number)
        if d is not None and expanded:
            found = EarlierEquivalence(
                participant=name.text, series=key, point=point, d=d, U=expanded, reference=reference
            )
            reading.rows.append(Row(found, sheet.file, sheet.sheet, name.row))
