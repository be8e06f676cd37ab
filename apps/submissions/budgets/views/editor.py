"""The editor's page, and the parts of it that follow what is typed."""

from functools import partial
from html import escape
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.safestring import SafeString

from apps.metrology.budget import DISTRIBUTIONS, Recomputed
from apps.submissions.budgets.checking import check
from apps.submissions.budgets.display import Shown
from apps.submissions.budgets.draft import Draft
from apps.submissions.budgets.lines import COLUMNS, RARE, Line
from apps.submissions.budgets.sheets import Read, Sheet, read_sheets
from apps.submissions.budgets.views.desk import Desk

_MARKS = ("", "negligible", "unknown")


def editor(desk: Desk, draft: Draft, error: str = "", focus: str = "") -> HttpResponse:
    """`focus` is the prefix of the row whose name gets the cursor."""
    context = {"draft": draft, "error": error, "focus": focus, "distributions": DISTRIBUTIONS}
    context |= desk.context | _outcomes(desk, draft, focus)
    return render(desk.request, "submissions/budgets/editor.html", context)


def live(desk: Desk, draft: Draft) -> HttpResponse:
    context = {"instrument": desk.instrument, **_outcomes(desk, draft)}
    return render(desk.request, "submissions/budgets/_live.html", context)


def _outcomes(desk: Desk, draft: Draft, focus: str = "") -> dict[str, Any]:
    reads = read_sheets(draft.sheets, desk.design)
    checked = check(desk.viewer, desk.instrument, [read.budget for read in reads])
    each = zip(draft.sheets, reads, checked.recomputed, strict=True)
    return {
        "check": checked,
        "warnings": [*draft.warnings, *checked.warnings],
        "may_chain": any(read.budget.role == "instrument" for read in reads),
        "is_sound": all(read.is_sound for read in reads),
        "tables": [_table(f"b{index}", *one, focus) for index, one in enumerate(each)],
    }


def _table(prefix: str, sheet: Sheet, read: Read, result: Recomputed, focus: str) -> dict[str, Any]:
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
        "pairs": [(f"{prefix}-pair{at}", *pair) for at, pair in enumerate(sheet.pairs)],
        "first": outcomes[0] if first else None,
        "lines": [
            {
                "prefix": f"{prefix}-{index}",
                "origin": line.origin,
                "fields": partial(_fields, f"{prefix}-{index}", index + 1, columns, line, focus),
                "problems": read.line_problems.get(index),
                "outcome": by_line.get(index),
            }
            for index, line in enumerate(lines)
        ],
    }


def _fields(row: str, number: int, columns: dict[str, str], line: Line, focus: str) -> SafeString:
    """A template would be too slow for the twelve thousand fields that the editor may have."""
    cells = []
    for key, heading in columns.items():
        text = escape(line.typed[key])
        named = f'name="{row}-{key}" aria-label="{escape(heading)}, row {number}"'
        if key == "mark":
            options = (f"<option{' selected' * (text == mark)}>{mark}</option>" for mark in _MARKS)
            cells.append(f"<td><select {named}>{''.join(options)}</select></td>")
            continue
        if key == "distribution":
            named += ' list="distributions"'
        elif key == "name":
            named += f' title="{text}"' + " autofocus" * (row == focus)
        cells.append(
            f'<td><input type="text" {named} value="{text}" placeholder="{escape(heading)}"></td>'
        )
    return SafeString("".join(cells))
