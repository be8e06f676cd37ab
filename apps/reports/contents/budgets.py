"""The annex of uncertainty budgets."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from apps.metrology.budget import Budget, Contribution, Recomputed, recompute
from apps.metrology.budget.units import factor
from apps.metrology.rounding import round_to_places
from apps.metrology.snapshot import Snapshot
from apps.reports.contents import budget_columns
from apps.reports.contents.budget_columns import as_typed
from apps.reports.contents.budget_names import band_of, held_by, scope, title_of
from apps.reports.contents.design import Blocks
from apps.reports.contents.designs import CONTENTS
from apps.reports.contents.wording import per
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import paragraph
from apps.reports.document.report import Section
from apps.reports.document.table import Cell, Row, Table, columns, row, without_empty_columns
from apps.reports.document.text import plain, raised, text

_ROLES = {
    "instrument": "Instrumental uncertainty budget",
    "site": "Site-dependent uncertainty budget",
    "band": "Uncertainty budget",
}
_SHARE = "Share / %"
_MOST_IN_FULL = 2  # instruments whose budgets are also printed one by one


def budget_annex(snapshot: Snapshot) -> Section:
    documents = dict.fromkeys(each.owner for each in snapshot.budgets if each.accepted_as_document)
    owned: dict[str, list[Budget]] = {}
    for entry in snapshot.budgets:
        if entry.owner not in documents:
            owned.setdefault(entry.owner, []).extend(entry.budgets)
    owned = {owner: budgets for owner, budgets in owned.items() if budgets}
    by_role = CONTENTS[snapshot.design].budgets_have_roles
    tables = list((_by_role if by_role else _by_owner)(snapshot, owned))
    introduction = paragraph(
        "Each budget is given with the totals that its participant stated. A total that was "
        "recomputed from the rows is marked so, and is given only where none was stated or where "
        "it differs by more than rounding explains. A row's contribution is "
        "*u~i~* = |*c~i~*| *u*(*x~i~*){}. Recomputed degrees of freedom follow from the "
        "Welch–Satterthwaite formula, and *k* is then Student's *t* for 95\u00a0%. The data "
        "package holds every budget in full.",
        ", and its share is that of the variance"
        * any(table.columns[-1].heading == plain(_SHARE) for table in tables),
    )
    blocks: Blocks = (introduction, *tables) if tables else ()
    if documents and tables:
        said = "The budget of {} was accepted as a document, and is not recomputed."
        blocks = (*blocks, *(paragraph(said, owner) for owner in documents))
    return Section("budgets", "Uncertainty budgets", blocks, kind="annex")


def _by_owner(snapshot: Snapshot, owned: Mapping[str, list[Budget]]) -> Iterator[Table]:
    """The bands of one budget share a table."""
    for owner, budgets in owned.items():
        alike: dict[object, list[int]] = {}
        for place, each in enumerate(budgets):
            series = each.band.series if each.band else ""
            # Columns headed “Pb” and “Cd” are the bands of named points.
            by_name = any(point == series for _, point in held_by(snapshot, each))
            key = (title_of(owner, each), each.unit, "" if by_name else series)
            alike.setdefault(key if band_of(each) or by_name else place, []).append(place)
        for places in alike.values():
            group = [budgets[place] for place in places]
            title = title_of(owner, group[0])
            role = group[0].role if CONTENTS[snapshot.design].budgets_have_roles else "band"
            caption = f"{_ROLES[role]} of {owner}{f' ({title})' * bool(title)}"
            caption += scope(snapshot, group)
            table = _bands(caption, group) if group[1:] else _in_full(caption, group[0])
            yield replace(table, anchor=anchor("table", "budget", owner, str(places[0] + 1)))


def _bands(caption: str, budgets: Sequence[Budget]) -> Table:
    headings = [band_of(each) or (each.band.series if each.band else "") for each in budgets]
    totals = [recompute(each) for each in budgets]
    power = budget_columns.common_power(totals)
    unit = f"{f'10{raised(power)}' * bool(power)} {budgets[0].unit * (budgets[0].unit != '1')}"
    unit = "degrees" if unit.strip() == "°" else unit.strip()
    return Table(
        caption=text("{}: *u~i~* by band{}.", caption, f", in {unit}" * bool(unit)),
        columns=columns("Influence quantity", *headings),
        rows=tuple(budget_columns.rows_of([(each, -power) for each in totals])),
        note=plain(" ".join(budget_columns.notes_of(list(zip(headings, totals, strict=True))))),
    )


def _by_role(snapshot: Snapshot, owned: Mapping[str, list[Budget]]) -> Iterator[Table]:
    """One table of all that are in a unit of acceleration. Any other has a table of its own."""
    # By column, then by whether it is the site-dependent budget.
    placed: dict[str, dict[bool, tuple[Recomputed, int]]] = {}
    others: dict[str, list[Budget]] = {}
    for owner, budgets in owned.items():
        count = {False: 0, True: 0}
        for each in budgets:
            if not (scale := factor(each.unit, "µGal")):
                others.setdefault(owner, []).append(each)
                continue
            count[site := each.role == "site"] += 1
            heading = (
                owner if count[site] == 1 else f"{owner} ({title_of(owner, each) or count[site]})"
            )
            if site in placed.get(heading, ()):  # two of one title
                heading = f"{owner} ({count[site]})"
            placed.setdefault(heading, {})[site] = recompute(each), round(math.log10(scale))
    rows: list[Row] = []
    for site, role in ((False, "instrument"), (True, "site")):
        if any(site in own for own in placed.values()):
            rows.append(
                replace(row(_ROLES[role], *[""] * len(placed)), ruled=bool(rows), heads=True)
            )
            rows += budget_columns.rows_of([own.get(site) for own in placed.values()])
    named = [(heading, each) for heading, own in placed.items() for each, _ in own.values()]
    if rows:
        yield Table(
            anchor="table_budgets",
            caption=text("The uncertainty budgets of the instruments: *u~i~* in µGal."),
            columns=columns("Influence quantity", *placed),
            rows=tuple(rows),
            note=plain(
                " ".join(
                    [
                        "A blank: the budget has no row of that name.",
                        *budget_columns.notes_of(named),
                    ]
                )
            ),
            sparse=True,
        )
    yield from _by_owner(snapshot, owned if len(owned) <= _MOST_IN_FULL else others)


def _in_full(caption: str, budget: Budget) -> Table:
    totals = recompute(budget)
    small = not 1e-3 <= totals.u < 1e5
    rows = [_row(part, totals, small) for part in totals.contributions]
    for number, total in enumerate(budget_columns.totals_of(totals)):
        name = total.name + ("" if total.k is None else f", k = {total.k}")
        dof = "" if total.dof is None else total.dof
        line = row(name, *[""] * 5, Cell(total.value, scientific=small), dof, "")
        rows.append(replace(line, ruled=not number))
    table = Table(
        caption=plain(f"{caption}."),
        columns=columns(
            *("Influence quantity", "Unit", text("*s* or *a*"), "Distribution", "Divisor"),
            *(text("*c~i~*"), text("*u~i~*{}", per(budget.unit)), text("*ν~i~*"), _SHARE),
        ),
        rows=tuple(rows),
        note=plain(" ".join(budget_columns.notes_of([("", totals)]))),
    )
    return without_empty_columns(table)


def _row(part: Contribution, totals: Recomputed, small: bool) -> Row:
    stated = part.row
    sizes = (stated.type_a, stated.type_b, stated.u, stated.u_or_a)
    return row(
        stated.name + " †" * budget_columns.overrides(part),
        stated.unit,
        _typed(next((each for each in sizes if each is not None), None)),
        stated.distribution,
        _typed(stated.divisor),
        _typed(stated.sensitivity),
        Cell(budget_columns.contribution_of(part), scientific=small and bool(part.u)),
        _typed(stated.dof),
        round_to_places(100 * totals.share(part), 1) if part.u else "",
    )


def _typed(number: Decimal | None) -> Cell:
    if number is None:
        return Cell("")
    return Cell(as_typed(number), scientific=not -3 <= number.adjusted() < 5)
