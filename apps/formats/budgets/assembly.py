"""One budget from its scopes: its unit, its rows and its stated totals."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from apps.formats.budgets.bands import band_text
from apps.formats.budgets.correlations import correlations_in
from apps.formats.budgets.rows import one_line, read_component
from apps.formats.budgets.scopes import COUNTED, FIGURE_ROLES, INPUT_ROLES, RESULT_ROLES, Scope
from apps.formats.budgets.totals import KEYS, Total, stated_totals, totals_on, unread_totals
from apps.formats.budgets.wording import budget_unit, usual_unit
from apps.formats.cells import StoredNumber, is_missing
from apps.formats.mapping import BlockView, Question
from apps.formats.problems import Problem, ReadError, quote
from apps.metrology.budget import Band, Budget, BudgetRow, Role
from apps.metrology.budget.units import factor, kind

_GROUPED = re.compile(r"[1-9]\d{0,2}\.\d{3}")


@dataclass
class Assembled:
    budget: Budget
    doubts: list[Question]  # asked unless the budget adds up to its stated totals


def assemble(scopes: Sequence[Scope], matrices: Sequence[BlockView] = ()) -> Assembled:
    """The first scope starts the budget, and any others continue it. Raises `ReadError`."""
    first, use = scopes[0], scopes[0].view.block.use
    totals: list[Total] = []
    notes: list[str] = []
    for scope in reversed(scopes):
        for item in scope.items:
            if key := KEYS.get(scope.view.block.items[item].role):
                found = totals_on(scope, item, key)
                totals += found
                notes += [] if found else unread_totals(scope, item)
    unit = unit_of(first, totals)
    rows: list[BudgetRow] = []
    doubts: list[Question] = []
    problems = [problem for scope in scopes for problem in _maybe_thousands(scope)]
    for total in totals:
        is_apart = (
            total.unit and factor(total.unit, unit) is None and kind(total.unit) != "relative"
        )
        if is_apart and total.key in ("u", "U") and not use.confirmed:
            cause = f"a total is in {total.unit}, and the rows are not; check the units"
            doubts.append(first.view.question(first.view.line, cause))
    for scope in scopes:
        view, in_percent = scope.view, _roles_in_percent(scope)
        for item, name in named_components(scope):
            try:
                causes = _left_out(scope, item)
                if causes is None:
                    read = read_component(scope, item, unit, name)
                    rows.append(read.row)
                    causes = read.doubts + _bare_among_percentages(scope, item, in_percent)
            except ReadError as error:
                problems += error.problems
                continue
            if not view.block.items[item].confirmed:
                doubts += [view.question(view.item_line(item), cause) for cause in causes]
    if problems:
        raise ReadError(*problems)
    band = first.band or (Band() if first.series else None)
    is_divided = (first.series, first.band) != (use.series, None) and first.series != use.series
    names = (use.name, first.series * is_divided, band_text(band) if band else "")
    role: Role = (
        "band" if band or use.role == "band" else "site" if use.role == "site" else "instrument"
    )
    budget = Budget(
        name=", ".join(dict.fromkeys(filter(None, names))) or "Budget",
        unit=unit,
        role=role,
        band=band and replace(band, series=first.series),
        rows=tuple(rows),
        stated=stated_totals(totals, unit),
        notes=(*notes, *(warning.cause for warning in first.view.table.warnings)),
        correlations=correlations_in(scopes, matrices, rows),
    )
    return Assembled(budget, doubts)


def named_components(scope: Scope) -> Iterator[tuple[int, str]]:
    """A row for another band goes by the name above it."""
    view, above, within = scope.view, "", set(scope.items)
    for item in view.items_with(*COUNTED):
        text = scope.name(item)
        is_banded = "band" in scope.by_role or view.block.items[item].band
        name = text or (above if is_banded else "") or "Unnamed"
        above = name
        if item in within:
            cell = view.cell(item, scope.by_role.get("name", scope.fields[0]))
            yield item, one_line(replace(cell, text=name))


def _left_out(scope: Scope, item: int) -> list[str] | None:
    """For a component that has figures only for other bands or series: the doubts about it."""
    view = scope.view
    texts = [
        scope.text(item, role) for role in FIGURE_ROLES if scope.by_role.get(role) in scope.own
    ]
    if len(scope.own) == len(scope.fields) == len(view.block.fields):
        return None
    if any(text and (not is_missing(text) or len(text) > 4) for text in texts):
        return None
    others = (at for at in view.fields_with(*FIGURE_ROLES) if at not in scope.fields)
    if not any(view.text(item, at) for at in others):
        return None
    if any(texts) or not scope.name(item):
        return []
    where = band_text(scope.band) if scope.band else scope.series
    return [f"it has no figure for {quote(where)}; confirm that it contributes nothing there"]


def _roles_in_percent(scope: Scope) -> set[str]:
    return {
        role
        for role in scope.by_role.keys() & FIGURE_ROLES
        for item in scope.view.items_with("component")
        if isinstance(text := scope.text(item, role), StoredNumber) and text.endswith("%")
    }


def _bare_among_percentages(scope: Scope, item: int, roles: set[str]) -> list[str]:
    """A workbook stores 0.15 % as 0.0015, so a cell that lost its format is 100 times too small."""
    figures = (scope.figure(item, role) for role in roles)
    is_bare = any(figure and figure.number and not figure.unit for figure in figures)
    return [
        "the other cells are formatted as percentages, and this is not; give its unit"
    ] * is_bare


def unit_of(scope: Scope, totals: Sequence[Total] = ()) -> str:
    """The unit of the contributions; else of the block, the totals, or the rows that need no c."""
    uses = scope.view.block
    items = [at for at in scope.items if uses.items[at].role == "component"]
    results = [role for role in RESULT_ROLES if role in scope.by_role]
    stated = Counter(
        scope.unit(item, role, figure.unit)
        for role in results
        for item in items
        if (figure := scope.figure(item, role))
    )
    headed = [uses.fields[scope.by_role[role]].unit and role for role in results]
    named = [scope.unit(next(iter(uses.items)), role) for role in headed if role and not stated]
    common = [unit for unit, count in stated.most_common() if unit and 2 * count >= stated[""]]
    for unit in (*common, *named, usual_unit(uses.use.unit)):
        if unit:
            return budget_unit(unit)
    by_key = {total.key: budget_unit(total.unit) for total in reversed(totals) if total.unit}
    of_totals = next((by_key[key] for key in ("variance", "u", "U") if key in by_key), "")
    direct: Counter[str] = Counter()
    is_converted = results and len({scope.text(item, "unit") for item in items}) != 1
    for item in items:
        c = scope.figure(item, "sensitivity")
        role = next((role for role in INPUT_ROLES if scope.figure(item, role)), "")
        if role and (abs(c.number) == 1 if c else not (is_converted and stated)):
            figure = scope.figure(item, role)
            direct[budget_unit(scope.unit(item, role, figure.unit if figure else ""))] += 1
    del direct[""]
    alike = [unit for unit in direct if kind(unit) and kind(unit) == kind(of_totals)]
    if of_totals:
        return alike[0] if len(alike) == 1 and "variance" not in by_key else of_totals
    return max(direct, key=lambda unit: (direct[unit], bool(kind(unit))), default="")


def _maybe_thousands(scope: Scope) -> Iterator[Problem]:
    """Among 400 and 600, with no decimal mark anywhere, 1.000 is as likely a thousand as one."""
    if scope.decimal_mark:
        return
    items = [at for at in scope.items if scope.view.block.items[at].role in COUNTED]
    for role in FIGURE_ROLES:
        texts = {item: scope.text(item, role) for item in items} if role in scope.by_role else {}
        if any(re.fullmatch(r"[1-9]\d\d", text) for text in texts.values()):
            for item, text in texts.items():
                if not isinstance(text, StoredNumber) and _GROUPED.fullmatch(text):
                    cause = (
                        f"{quote(text)} could mean {text.replace('.', '')}; write that, or {text}0"
                    )
                    yield scope.view.problem(item, scope.by_role[role], cause)
