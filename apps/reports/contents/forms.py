"""Blank forms for the protocol. Their headings are the readers' own, so they read back."""

from collections.abc import Iterable, Sequence

from apps.formats.annex_a import Field
from apps.metrology.snapshot import Snapshot
from apps.reports.contents.design import Blocks
from apps.reports.contents.wording import listed
from apps.reports.document.blocks import paragraph
from apps.reports.document.table import Table, Value, columns, row


def form(headings: Iterable[str], begun: Iterable[Sequence[Value]] = (), blank: int = 0) -> Table:
    """Rows that are `begun` with their first cells, then so many `blank` ones."""
    heads = columns(*headings)
    lines = [*begun, *[()] * blank]
    rows = tuple(row(*line, *[""] * (len(heads) - len(line))) for line in lines)
    return Table(columns=heads, rows=rows, form=True)


def description_form(fields: Sequence[Field]) -> Table:
    return form(("Item", "Description"), [(field.label,) for field in fields])


def budget_rules(snapshot: Snapshot) -> Blocks:
    rules = []
    if snapshot.require_budget and snapshot.budget_nmi_or_di_only:
        rules.append(
            "A result of an NMI or a DI without a complete uncertainty budget stays out of the "
            "drafts. For other institutes the budget is optional."
        )
    elif snapshot.require_budget:
        rules.append("A result without a complete uncertainty budget stays out of the drafts.")
    if snapshot.required_influences:
        rules.append(f"The budgets must address: {listed(snapshot.required_influences)}.")
    rules.append(
        "Give one row to each influence quantity, and add rows as needed. Write “negligible” or "
        "“unknown” where there is no figure."
    )
    return (paragraph("{}", " ".join(rules)),)
