"""Budgets as a table that reads back to the same budgets."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from apps.formats.tables import write_csv
from apps.metrology.budget import Budget

# By the fields of BudgetRow.
HEADINGS = {
    "name": "Influence quantity",
    "value": "Value",
    "unit": "Unit",
    "u_or_a": "ui or ai",
    "evaluation": "Type",
    "type_a": "Type A, si",
    "type_b": "Type B, ai",
    "distribution": "Distribution",
    "u": "Standard uncertainty, u(xi)",
    "variance": "Equivalent variance",
    "sensitivity": "Sensitivity coefficient",
    "correction": "Correction",
    "variance_contribution": "Contribution to the variance",
    "u_contribution": "Equivalent standard uncertainty",
    "dof": "Degrees of freedom",
    "mark": "Remark",
    "unread": "Not read",
}
# Written only where a row has one.
OPTIONAL_HEADINGS = {"divisor": "Divisor", "covariance": "Covariance term"}
TOTALS = {
    "correction": "Total correction",
    "variance": "Sum of variances",
    "u": "Combined standard uncertainty, u",
    "dof": "Effective degrees of freedom",
    "k": "Coverage factor, k",
    "U": "Expanded uncertainty, U",
    "U_relative": "Relative expanded uncertainty, U/g",
    "U_uncorrected": "Expanded uncertainty (corrections not applied)",
}

Grid = list[list[str | Decimal | None]]


def blank_headings(bands: Sequence[str] = (), unit: str = "") -> list[str]:
    """The headings of a form to fill in: a gravimeter's, or one with bands such as `10 - 20 Hz`."""
    if bands:
        per = f" / {unit}" if unit else ""
        shared = [HEADINGS[field] for field in ("name", "distribution", "evaluation")]
        return [*shared, *(f"{band}, contribution{per}" for band in bands)]
    fields = ("name", "unit", "type_a", "type_b", "distribution", "sensitivity", "correction")
    return [
        *(HEADINGS[field] for field in fields),
        f"Contribution / {unit or 'm/s²'}",
        HEADINGS["dof"],
    ]


def write_budgets(budgets: Iterable[Budget]) -> bytes:
    """CSV in UTF-8, with the budgets one below the other."""
    lines = [line for budget in budgets for line in (*budget_grid(budget), [])]
    width = max(map(len, lines), default=0)
    return write_csv([*line, *[None] * (width - len(line))] for line in lines[:-1])


def budget_grid(budget: Budget) -> Grid:
    """A budget's lines: what it is, the headings, its rows and its stated totals."""
    grid: Grid = [["Budget:", budget.name], ["Role:", budget.role], ["Unit:", budget.unit]]
    if band := budget.band:
        grid += [
            ["Band from:", band.low, "" if band.includes_low else "excluded"],
            ["Band to:", band.high, "" if band.includes_high else "excluded"],
            ["Band unit:", band.unit],
            ["Series:", band.series],
        ]
    grid += [["Warning:", note] for note in budget.notes]
    grid += [["Correlation:", each.first, each.second, each.r] for each in budget.correlations]
    headings = HEADINGS | {
        field: heading
        for field, heading in OPTIONAL_HEADINGS.items()
        if any(getattr(row, field) is not None for row in budget.rows)
    }
    grid.append(list(headings.values()))
    grid += [[getattr(row, field) for field in headings] for row in budget.rows]
    # Always written: it ends the rows, and it shows that the decimal mark is a point.
    grid.append(["", "Confidence level, p", Decimal("0.95")])
    for field, label in TOTALS.items():
        if (figure := getattr(budget.stated, field)) is not None:
            grid.append(["", label, figure])
    return grid
