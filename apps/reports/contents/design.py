"""What the documents need from a design of comparison. A new design provides one `Contents`."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from apps.metrology.artefact.points import Point
from apps.metrology.budget import Budget
from apps.metrology.snapshot import Snapshot
from apps.reports.contents.index_entries import Entry
from apps.reports.contents.quantity import Quantity
from apps.reports.document.blocks import Block
from apps.reports.document.report import Section
from apps.reports.document.text import Text
from apps.reports.document.workbook import Sheet

Blocks = tuple[Block, ...]
# A section's own blocks, then its subsections.
Body = tuple[Block | Section, ...]
# A heading row, then rows of unrounded results.
Listing = list[tuple[str | float | Decimal | None, ...]]


@dataclass(frozen=True, kw_only=True)
class Contents:
    """Each function takes the design's own snapshot; those with a second argument, its result."""

    participants_title: str
    measurand_title: str
    # The methods that a protocol describes, and a Draft A compares unless it is told otherwise.
    usual_candidates: tuple[str, ...]
    # Plain sentences on what is compared and how, from the set-up alone.
    summary: Callable[[Any], str]
    is_bilateral: Callable[[Any], bool]
    participants: Callable[[Any], Blocks]
    measurand: Callable[[Any], Blocks]
    planned_timetable: Callable[[Any], Blocks]
    # The protocol's annexes, with the forms to fill in.
    forms: Callable[[Any], tuple[Section, ...]]
    method: Callable[[Any, Sequence[str]], Blocks]

    # The snapshot less the results of those whom the evaluation left out.
    without: Callable[[Any, frozenset[str]], Any]
    timetable: Callable[[Any], Blocks]
    submitted: Callable[[Any], Blocks]
    decisions: Callable[[Any], list[Text]]
    corrections: Callable[[Any, Any], Blocks]
    candidates: Callable[[Any, Sequence[Any]], Blocks]
    reference_values: Callable[[Any, Any], Blocks]
    equivalence: Callable[[Any, Any], Body]
    pair: Callable[[Any, Any], Blocks]
    link: Callable[[Any, Any], Blocks]
    findings: Callable[[Any, Any], Text]
    annexes: Callable[[Any], tuple[Section, ...]]

    # One institute's own degrees of equivalence; empty if it has none.
    statement: Callable[[Any, Any, str], Blocks]
    kcdb_sheets: Callable[[Any, Any], tuple[Sheet, ...]]
    listings: Callable[[Any], dict[str, Listing]]
    # Further lines of the workbook's first sheet.
    kcdb_facts: Callable[[Any, Any], list[tuple[str, str]]] = lambda snapshot, result: []
    # The annex of other solutions, once the method is chosen.
    alternatives: Callable[[Any, Any], Blocks] = lambda snapshot, result: ()
    # Who disagrees with the reference and where, in more detail than `findings`.
    disagreements: Callable[[Any, Any], Blocks] = lambda snapshot, result: ()
    # The candidates of one comparison, where they are not always the usual ones.
    candidates_of: Callable[[Any], tuple[str, ...]] | None = None
    # What the pilot's text can cite, and what the public index lists.
    quantities: Callable[[Any, Any], Iterable[Quantity]] = lambda snapshot, result: ()
    index_entries: Callable[[Any, Any], Iterable[Entry]] = lambda snapshot, result: ()
    # How U is expanded, by the method's key.
    coverage: Callable[[str], str] = lambda method: "k = 2"
    # The laboratories that have their own date for results.
    results_due: Callable[[Any], dict[str, date]] = lambda snapshot: {}
    # Those of `arrangement.OPTIONAL` that the pilot is not offered to leave out.
    not_optional: tuple[str, ...] = ()
    # Whether budgets are an instrument's or a site's, and so share one table.
    budgets_have_roles: bool = False
    # The series and points that a budget holds for; and those of several, to end a caption.
    budget_places: Callable[[Any, Budget], list[tuple[str, Point]]] = lambda snapshot, budget: []
    budget_scope: Callable[[Any, Sequence[Budget]], str] = lambda snapshot, budgets: ""

    def candidates_for(self, snapshot: Snapshot) -> tuple[str, ...]:
        return self.candidates_of(snapshot) if self.candidates_of else self.usual_candidates
