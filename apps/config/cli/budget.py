"""`keycomp budget FILE`: recompute the uncertainty budgets in a file."""

import argparse
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from apps.config.cli.output import print_json, print_table
from apps.formats.budgets import read_budgets
from apps.formats.problems import shorten
from apps.formats.tables import read_file
from apps.metrology.budget import Contribution, Recomputed, chain_warnings, recompute
from apps.metrology.rounding import format_number, round_significant


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a .csv, .tsv, .xlsx, .xls, .ods or .docx file")
    parser.add_argument("--json", action="store_true", help="print unrounded JSON")


def run(arguments: argparse.Namespace) -> int:
    budgets = read_budgets(read_file(arguments.file), str(arguments.file))
    instruments = [budget for budget in budgets if budget.role == "instrument"]
    results = [
        replace(result, warnings=result.warnings + chain_warnings((*instruments, result.budget)))
        for result in map(recompute, budgets)
    ]
    if arguments.json:
        print_json({"budgets": [_as_json(result) for result in results]})
    else:
        for result in results:
            _print(result)
    return 0


def _as_json(result: Recomputed) -> dict[str, object]:
    budget = result.budget
    totals = ("u", "dof", "k", "U", "correction", "U_uncorrected", "U_relative", "warnings")
    return {
        "name": budget.name,
        "unit": budget.unit,
        "role": budget.role,
        "band": budget.band,
        **{key: getattr(result, key) for key in totals},
        "stated": budget.stated,
        "rows": [
            {"name": part.row.name}
            | {key: getattr(part, key) for key in ("recomputed", "stated", "used", "u", "dof")}
            for part in result.contributions
        ],
    }


def _print(result: Recomputed) -> None:
    budget, stated = result.budget, result.budget.stated
    unit = f" / {budget.unit}" if budget.unit else ""
    print(shorten(budget.name, 200), end="\n\n")
    print_table(
        ["Influence quantity", "Used", f"Recomputed{unit}", f"Stated{unit}", "ν", "Share of u²"],
        [_row(part, result) for part in result.contributions],
        left=2,
    )
    totals = [
        [f"Standard uncertainty u{unit}", _figure(result.u), _figure(stated.u)],
        ["Degrees of freedom ν", str(result.dof or "∞"), _figure(stated.dof)],
        ["Coverage factor k, 95 %", f"{result.k:.2f}", _figure(stated.k)],
        [f"Expanded uncertainty U{unit}", _figure(result.U), _figure(stated.U)],
    ]
    if result.correction or stated.correction:
        uncorrected = [_figure(result.U_uncorrected), _figure(stated.U_uncorrected)]
        totals += [
            [f"Total correction{unit}", _figure(result.correction), _figure(stated.correction)],
            [f"U, corrections not applied{unit}", *uncorrected],
        ]
    print()
    print_table(["Total", "Recomputed", "Stated"], totals)
    print()
    for warning in result.warnings:
        print(f"Warning: {shorten(warning, 600)}")
    if result.warnings:
        print()


def _row(part: Contribution, result: Recomputed) -> list[str]:
    figures = [_figure(part.recomputed), _figure(part.stated), _figure(part.row.dof)]
    if part.used == "none":
        return [shorten(part.row.name), part.row.mark or "none", "", "", "", ""]
    return [shorten(part.row.name), part.used, *figures, f"{100 * result.share(part):.1f} %"]


def _figure(number: float | Decimal | None) -> str:
    """A stated figure keeps its digits, up to six; a computed one gets three."""
    if number is None:
        return ""
    digits = min(6, len(number.as_tuple().digits)) if isinstance(number, Decimal) else 3
    rounded = round_significant(number, digits)
    if rounded and not -4 < rounded.adjusted() < 6:
        return f"{float(rounded):.{digits - 1}e}"
    return format_number(rounded, minus="-")
