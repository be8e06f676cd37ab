"""The budgets in a participant's files."""

from collections.abc import Sequence

from apps.formats.budgets import map_budgets
from apps.formats.mapping import UNUSED, SheetMapping
from apps.formats.reading import Reading
from apps.formats.tables import Table
from apps.metrology.budget import Budget
from apps.submissions.entry import Entry, fixed, tables_in


def read(entry: Entry) -> Reading[Budget]:
    """How the files are understood, with all their problems and questions."""
    tables, unopened = tables_in(entry.originals)
    reading = map_budgets(fixed(tables, entry.fixes), entry.mapping) if tables else Reading()
    reading.errors[:0] = unopened
    return reading


def read_or_keep(tables: Sequence[Table], mapping: SheetMapping | None) -> Reading[Budget]:
    """Tables that are too large, or of which none is used, are no error: they are documents."""
    if not tables:
        return Reading()
    reading = map_budgets(tables, mapping)
    if reading.mapping is None and mapping:  # it is not for these tables
        misfit, reading = reading.errors, map_budgets(tables)
        reading.errors[:0] = misfit
    elif reading.mapping is None:
        reading.errors, reading.skipped = [], reading.errors
    elif all(block.use.role == UNUSED for block in reading.mapping.blocks):
        reading.errors.clear()
    return reading


def warnings_of(reading: Reading[Budget]) -> list[str]:
    """Those that no budget carries as a note of its own."""
    notes = {note for budget in reading.values for note in budget.notes}
    return [str(each) for each in reading.warnings if not {str(each), each.cause} & notes]
