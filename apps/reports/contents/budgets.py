"""The annex of uncertainty budgets."""

from collections.abc import Iterator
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
    documents = dict.fromkeys(each.owner for each in snapshot.budgets if each.accepted_as_document)
    owned: dict[str, list[Budget]] = {}
    for entry in snapshot.budgets:
        if entry.owner not in documents:
            owned.setdefault(entry.owner, []).extend(entry.budgets)
    tables = [
        _table(owner, place, budget, _scope(snapshot, budget))
        for owner, budgets in owned.items()
        for place, budget in enumerate(budgets, 1)
    ]
    introduction = paragraph(
        "Each budget is given with the totals that its participant stated. A total that was "
        "recomputed from the rows is marked so, and is given only where none was stated or where "
        "it differs by more than rounding explains. A row's contribution is "
        "*u~i~* = |*c~i~*| *u*(*x~i~*), and its share is that of the variance. Recomputed degrees "
        "of freedom follow from the Welch–Satterthwaite formula, and *k* is then Student's *t* "
        "for 95 %."
    )
    blocks: Blocks = (introduction, *tables) if tables else ()
    if documents and tables:
        said = "The budget of {} was accepted as a document, and is not recomputed."
        blocks = (*blocks, *(paragraph(said, owner) for owner in documents))
    return Section("budgets", "Uncertainty budgets", blocks, kind="annex")


def _scope(snapshot: Snapshot, budget: Budget) -> str:
    """The series and points that it holds for, which its name need not say."""
    if not isinstance(snapshot, ArtefactSnapshot):
        return ""
    unit = snapshot.point_unit
    held = [
        (series.key, point)
        for series in snapshot.series
        for point in snapshot.points_of(series)
        if covers(budget, series, point, unit)
    ]
    keys = listed(dict.fromkeys(key for key, _ in held))
    numbers = [point for _, point in held if isinstance(point, Decimal)]
    if not held or len(numbers) < len(held):
        return f", for {keys}" if held else ""
    low, high = quantity(min(numbers), unit), quantity(max(numbers), unit)
    return f", for {keys} " + (f"at {low}" if low == high else f"from {low} to {high}")


def _table(owner: str, place: int, budget: Budget, scope: str) -> Table:
    totals = recompute(budget)
    small = not 1e-3 <= totals.u < 1e5
    first, *others = _totals(totals, small)
    rows = [_row(part, totals, small) for part in totals.contributions]
    stated = any(part.used == "stated" and part.recomputed for part in totals.contributions)
    notes = ["† As stated, where the row's other figures give another value."] * stated
    notes += [
        f"r = {each.r} between {each.first} and {each.second}." for each in budget.correlations
    ]
    # A budget read from a file with no title is named after the file, which says nothing new.
    named = budget.name not in ("", f"{owner}-{budget.role}")
    table = Table(
        anchor=anchor("table", "budget", owner, str(place)),
        caption=text(
            "{} of {}{}{}.", _ROLES[budget.role], owner, f" ({budget.name})" * named, scope
        ),
        columns=columns(
            *("Influence quantity", "Unit", text("*s* or *a*"), "Distribution", "Divisor"),
            *(text("*c~i~*"), text("*u~i~*{}", per(budget.unit)), text("*ν~i~*"), "Share / %"),
        ),
        rows=(*rows, replace(first, ruled=True), *others),
        note=text("{}", " ".join(notes)) if notes else text(""),
    )
    return without_empty_columns(table)


def _totals(totals: Recomputed, small: bool) -> Iterator[Row]:
    """The stated totals, then those recomputed where they differ or nothing was stated."""
    stated = totals.budget.stated

    def line(name: str, value: Decimal | float, dof: Cell | str = "") -> Row:
        figure = _as_typed(value).value if isinstance(value, Decimal) else round_significant(value)
        return row(name, "", "", "", "", "", Cell(figure, scientific=small), dof, "")

    if stated.u is not None:
        yield line("Combined standard uncertainty", stated.u, _as_typed(stated.dof))
    if stated.U is not None:
        k = "" if stated.k is None else f", k = {_as_typed(stated.k).value}"
        yield line(f"Expanded uncertainty{k}", stated.U)
    if stated.U_uncorrected is not None:
        yield line("Expanded uncertainty, corrections not applied", stated.U_uncorrected)
    differs = not totals.differing.isdisjoint(("u", "variance", "U"))
    if differs or (stated.u is None and stated.U is None):
        dof = (
            "" if totals.is_correlated else "∞" if totals.dof is None else Cell(Decimal(totals.dof))
        )
        yield line("Recomputed: combined standard uncertainty", totals.u, dof)
        yield line(
            f"Recomputed: expanded uncertainty, k = {round_to_places(totals.k, 2)}", totals.U
        )
        if totals.correction:
            yield line("Recomputed: the same, corrections not applied", totals.U_uncorrected)


def _row(part: Contribution, totals: Recomputed, small: bool) -> Row:
    stated = part.row
    sizes = (stated.type_a, stated.type_b, stated.u, stated.u_or_a)
    size = next((each for each in sizes if each is not None), None)
    u, name = part.u and (part.stated or part.u), stated.name
    if stated.covariance:
        name = f"{name} (adds {float(stated.covariance):.2g} to the variance)"
    return row(
        name + (" †" if part.used == "stated" and part.recomputed else ""),
        stated.unit,
        _as_typed(size),
        stated.distribution,
        _as_typed(stated.divisor),
        _as_typed(stated.sensitivity),
        Cell(round_significant(u), scientific=small) if u else stated.mark or None,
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
