"""The annex of uncertainty budgets."""

from dataclasses import replace
from decimal import Decimal

from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.budget import Budget, Contribution, Recomputed, recompute
from apps.metrology.budget.coverage import covers
from apps.metrology.rounding import round_significant, round_to_places
from apps.metrology.snapshot import Snapshot
from apps.reports.contents.design import Blocks
from apps.reports.contents.wording import listed, per, quantity
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import paragraph
from apps.reports.document.report import Section
from apps.reports.document.table import Cell, Row, Table, columns, row, without_empty_columns
from apps.reports.document.text import text

_ROLES = {
    "instrument": "Instrumental uncertainty budget",
    "site": "Site-dependent uncertainty budget",
    "band": "Uncertainty budget",
}


def budget_annex(snapshot: Snapshot) -> Section:
    owned: dict[str, list[Budget]] = {}
    for entry in snapshot.budgets:
        owned.setdefault(entry.owner, []).extend(entry.budgets)
    tables = [
        _table(owner, place, budget, _scope(snapshot, budget))
        for owner, budgets in owned.items()
        for place, budget in enumerate(budgets, 1)
    ]
    introduction = paragraph(
        "Each budget is recomputed from the rows that its participant submitted. A row's "
        "contribution is *u~i~* = |*c~i~*| *u*(*x~i~*), and its share is that of the variance. "
        "The effective degrees of freedom follow from the Welch–Satterthwaite formula, and *k* is "
        "Student's *t* for 95 %."
    )
    blocks: Blocks = (introduction, *tables) if tables else ()
    return Section("budgets", "Uncertainty budgets", blocks, kind="annex")


def _scope(snapshot: Snapshot, budget: Budget) -> str:
    """The series and points that it holds for, which its name need not say."""
    if not isinstance(snapshot, ArtefactSnapshot):
        return ""
    unit = snapshot.point_unit
    held = [
        (s.key, p) for s in snapshot.series for p in snapshot.points if covers(budget, s, p, unit)
    ]
    if not held:
        return ""
    low, high = (quantity(pick(point for _, point in held), unit) for pick in (min, max))
    band = f"at {low}" if low == high else f"from {low} to {high}"
    return f", for {listed(dict.fromkeys(key for key, _ in held))} {band}"


def _table(owner: str, place: int, budget: Budget, scope: str) -> Table:
    totals = recompute(budget)
    small = not 1e-3 <= totals.u < 1e5
    unit = per(budget.unit)

    def total(name: str, value: float, dof: Decimal | str = "") -> Row:
        return row(name, "", "", "", "", Cell(round_significant(value), scientific=small), dof, "")

    rows = [_row(part, totals, small) for part in totals.contributions]
    dof = "∞" if totals.dof is None else Decimal(totals.dof)
    rows.append(replace(total("Combined standard uncertainty", totals.u, dof), ruled=True))
    rows.append(total(f"Expanded uncertainty, k = {round_to_places(totals.k, 2)}", totals.U))
    if totals.correction:
        rows.append(total("Expanded uncertainty, corrections not applied", totals.U_uncorrected))
    stated = any(part.used == "stated" and part.recomputed for part in totals.contributions)
    # A budget read from a file with no title is named after the file, which says nothing new.
    named = budget.name not in ("", f"{owner}-{budget.role}")
    table = Table(
        anchor=anchor("table", "budget", owner, str(place)),
        caption=text(
            "{} of {}{}{}.", _ROLES[budget.role], owner, f" ({budget.name})" * named, scope
        ),
        columns=columns(
            *("Influence quantity", "Unit", text("*s* or *a*"), "Distribution", text("*c~i~*")),
            *(text("*u~i~*{}", unit), text("*ν~i~*"), "Share / %"),
        ),
        rows=tuple(rows),
        note=text("† As stated, where the row's other figures give another value." * stated),
    )
    return without_empty_columns(table)


def _row(part: Contribution, totals: Recomputed, small: bool) -> Row:
    stated = part.row
    size = next((v for v in (stated.type_a, stated.type_b, stated.u_or_a) if v is not None), None)
    return row(
        stated.name + (" †" if part.used == "stated" and part.recomputed else ""),
        stated.unit,
        _as_typed(size),
        stated.distribution,
        _as_typed(stated.sensitivity),
        Cell(round_significant(part.u), scientific=small) if part.u else stated.mark or None,
        _as_typed(stated.dof),
        round_to_places(100 * totals.share(part), 1) if part.u else "",
    )


def _as_typed(number: Decimal | None) -> Cell:
    """Spreadsheets store computed cells with seventeen digits; four are enough to print."""
    if number is None:
        return Cell("")
    if len(number.as_tuple().digits) > 4:
        number = round_significant(number, 4)
    return Cell(number, scientific=not -3 <= number.adjusted() < 5)
