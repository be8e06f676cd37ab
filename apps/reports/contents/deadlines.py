"""The protocol's deadlines, as the site enforces them."""

from datetime import date

from apps.metrology.snapshot import Snapshot
from apps.reports.contents.design import Blocks
from apps.reports.contents.designs import CONTENTS
from apps.reports.contents.wording import capitalised
from apps.reports.document.blocks import paragraph
from apps.reports.document.table import Table, columns, row
from apps.reports.document.text import see, text

_DEADLINES = {
    "protocol_approval": "Protocol approved",
    "annex_a": "Annex A due",
    "gradients": "Gradients measured",
    "measurements_start": "Measurements start",
    "measurements_end": "Measurements end",
    "annex_b": "Annexes B and C due",
    "draft_a": "Draft A",
    "draft_a_comments": "Comments on Draft A due",
    "draft_b": "Draft B",
}


def deadlines(snapshot: Snapshot, time_zone: str = "") -> Blocks:
    """A laboratory in the circulation has its own date for results, in place of the common one."""
    own = CONTENTS[snapshot.design].results_due(snapshot)
    steps = [
        (day, _DEADLINES.get(key) or capitalised(key.replace("_", " ")), day.isoformat())
        for key, day in snapshot.deadlines.items()
        if not (own and key == "annex_b")
    ]
    if own:
        steps.append((max(own.values()), _DEADLINES["annex_b"], "By laboratory"))
    if not steps:
        return ()
    rows = tuple(row(step, when) for _, step, when in sorted(steps, key=lambda step: step[0]))
    headings = columns("Step", "Date")
    common = Table(
        anchor="table_deadlines", caption=text("Deadlines."), columns=headings, rows=rows
    )
    where = f"in the time zone {time_zone}" if time_zone else "everywhere on Earth"
    rule = paragraph("A deadline lasts until its day has ended {}.", where)
    return (rule, common, *_by_laboratory(snapshot, own))


def _by_laboratory(snapshot: Snapshot, own: dict[str, date]) -> Blocks:
    if not own:
        return ()
    common = snapshot.deadlines.get("annex_b")
    days = [(one.name, own.get(one.name, common)) for one in snapshot.participants]
    table = Table(
        anchor="table_results_due",
        caption=text("When each laboratory's results and budgets are due."),
        columns=columns("Laboratory", "Due"),
        rows=tuple(row(name, day.isoformat() if day else "Not yet set") for name, day in days),
    )
    rule = paragraph(
        "A laboratory's results are due six weeks after its measurements end ({}). If the "
        "circulation moves, that date moves with it.",
        see(table.anchor),
    )
    return rule, table
