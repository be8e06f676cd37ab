"""The editor's page, and the parts of it that follow what is typed."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from apps.metrology.budget import DISTRIBUTIONS, Recomputed
from apps.submissions.budgets.checking import check
from apps.submissions.budgets.display import Shown
from apps.submissions.budgets.draft import Draft
from apps.submissions.budgets.lines import COLUMNS, RARE
from apps.submissions.budgets.sheets import Read, Sheet, read_sheets
from apps.submissions.budgets.views.desk import Desk


def editor(desk: Desk, draft: Draft, error: str = "", focus: str = "") -> HttpResponse:
    """`focus` is the prefix of the row whose name gets the cursor."""
    context = {"draft": draft, "error": error, "focus": focus, "distributions": DISTRIBUTIONS}
    context |= desk.context | _outcomes(desk, draft)
    return render(desk.request, "submissions/budgets/editor.html", context)


def live(desk: Desk, draft: Draft) -> HttpResponse:
    context = {"instrument": desk.instrument, **_outcomes(desk, draft)}
    return render(desk.request, "submissions/budgets/_live.html", context)


def _outcomes(desk: Desk, draft: Draft) -> dict[str, Any]:
    reads = read_sheets(draft.sheets, desk.design)
    checked = check(desk.viewer, desk.instrument, [read.budget for read in reads])
    each = zip(draft.sheets, reads, checked.recomputed, strict=True)
    return {
        "check": checked,
        "warnings": [*draft.warnings, *checked.warnings],
        "may_chain": any(read.budget.role == "instrument" for read in reads),
        "is_sound": all(read.is_sound for read in reads),
        "tables": [_table(f"b{index}", *one) for index, one in enumerate(each)],
    }


def _table(prefix: str, sheet: Sheet, read: Read, result: Recomputed) -> dict[str, Any]:
    shown, lines = Shown(result), sheet.lines or []
    outcomes = [shown.outcome(part) for part in result.contributions]
    first = len(outcomes) - len(read.read_lines)
    by_line = dict(zip(read.read_lines, outcomes[first:], strict=True))
    columns = {
        key: heading
        for key, heading in COLUMNS.items()
        if key not in RARE or any(line.typed[key] for line in lines)
    }
    return {
        "prefix": prefix,
        "sheet": sheet,
        "read": read,
        "shown": shown,
        "columns": columns,
        "first": outcomes[0] if first else None,
        "lines": [
            {
                "prefix": f"{prefix}-{index}",
                "origin": line.origin,
                "fields": [(key, heading, line.typed[key]) for key, heading in columns.items()],
                "problems": read.line_problems.get(index),
                "outcome": by_line.get(index),
            }
            for index, line in enumerate(lines)
        ],
    }
