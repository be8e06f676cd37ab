from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from apps.formats.annex_a import Field
from apps.formats.cells import DateOrder
from apps.formats.mapping import SheetMapping, Vocabulary
from apps.formats.problems import quote
from apps.formats.reading import Reading
from apps.formats.tables import Table, typed_table
from apps.metrology.errors import InputError
from apps.metrology.snapshot import Snapshot
from apps.submissions.designs.budgets import BudgetDesign
from apps.submissions.entry import TypedRows

RESULTS, CORRECTIONS = "Results", "Corrections"


@dataclass(frozen=True)
class Sheet:
    """A table of text, to show or to type in. Its headings and cells go by the same keys."""

    name: str
    title: str
    headings: Mapping[str, str]
    numeric: Collection[str]
    rows: TypedRows
    advice: str = ""
    # Cells that are already filled in a row that is added.
    new_row: Mapping[str, str] = field(default_factory=dict)


class Annexes(Protocol):
    """`snapshot` is always of the design's own type, and `owner` an instrument's name."""

    annex_a_fields: Sequence[Field]
    row_type: type
    annex_a_task: str
    upload_advice: str
    vocabulary: Vocabulary
    budgets: BudgetDesign

    def series_names(self, snapshot: Any) -> list[str]:
        """What a sheet's rows and columns may be said to belong to."""

    def owners(self, snapshot: Any) -> dict[str, str]:
        """Each instrument's institute, in the snapshot's order."""

    def answers(self, snapshot: Any, owner: str) -> dict[str, str]:
        """The owner's Annex A."""

    def rows(self, snapshot: Any, owner: str) -> tuple[Any, ...]:
        """The owner's results."""

    def fill(
        self, snapshot: Any, answers: Mapping[str, dict[str, str]], rows: Sequence[Any]
    ) -> Snapshot:
        """The snapshot with each owner's Annex A, and these results."""

    def typed_tables(self, rows: TypedRows, corrections: TypedRows) -> list[Table]:
        """Typed rows as the tables that a file would hold."""

    def read(
        self,
        tables: Sequence[Table],
        snapshot: Any,
        owner: str,
        date_order: DateOrder | None,
        mapping: SheetMapping | None = None,
    ) -> Reading[Any]:
        """The owner's results, checked against the protocol and plans in the snapshot."""

    def sheets(self, snapshot: Any, rows: Sequence[Any]) -> list[Sheet]:
        """These results, to show."""

    def grids(self, snapshot: Any, owner: str, rows: Sequence[Any]) -> list[Sheet]:
        """These results, to type in, with an empty row for what the protocol still expects."""

    def figures(self, rows: Sequence[Any]) -> dict[tuple[str, str], str]:
        """Every cell by its place and quantity, to compare two versions."""

    def places(self, snapshot: Any, rows: Sequence[Any]) -> dict[str, list[str]]:
        """The names of where these results are, in groups, for an anomaly notice."""

    def workbook(self, snapshot: Any, owner: str) -> bytes:
        """To fill in and upload."""


def table_of(headings: Mapping[str, str], rows: TypedRows, name: str) -> list[Table]:
    """Rows by key as one table, or as none if nothing is typed in them."""
    if unknown := sorted({key for row in rows for key in row} - set(headings)):
        keys = ", ".join(headings)
        raise InputError(f"{name}: there is no column {quote(unknown[0])}; use {keys}")
    cells = [[row.get(key, "") for key in headings] for row in rows]
    filled = any(text.strip() for row in cells for text in row)
    return [typed_table(list(headings.values()), cells, name)] if filled else []
