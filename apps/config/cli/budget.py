"""`keycomp budget FILE`: recompute the uncertainty budgets in a file."""

import argparse
from pathlib import Path

from apps.config.cli.mappings import (
    add_mapping_arguments,
    finish_reading,
    given_mapping,
    print_questions,
)
from apps.config.cli.output import print_json, print_table
from apps.formats.budgets import map_budgets
from apps.formats.budgets.display import figure, total_lines
from apps.formats.problems import shorten
from apps.formats.tables import read_file, read_tables
from apps.metrology.budget import Contribution, Recomputed
from keycomp._uncertainty_budgets import Budget, recompute_all


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a .csv, .tsv, .xlsx, .xls, .ods or .docx file")
    parser.add_argument("--json", action="store_true", help="print unrounded JSON")
    add_mapping_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    tables = read_tables(read_file(arguments.file), str(arguments.file))
    reading = map_budgets(tables, given_mapping(arguments))
    finish_reading(arguments, reading)
    results = recompute_all(reading.values)
    if arguments.json:
        questions = [str(question) for question in reading.questions]
        print_json({"questions": questions, "budgets": [_as_json(result) for result in results]})
    else:
        print_questions(reading.questions)
        for result in results:
            _print(result)
    return 0


def _as_json(result: Budget) -> dict[str, object]:
    budget = result.budget
    totals = ("u", "dof", "k", "U", "correction", "U_uncorrected", "U_relative", "warnings")
    return {
        "name": budget.name,
        "unit": budget.unit,
        "role": budget.role,
        "band": budget.band,
        **{key: getattr(result, key) for key in totals},
        "stated": budget.stated,
        "correlations": budget.correlations,
        "rows": result.rows(),
    }


def _print(result: Recomputed) -> None:
    budget = result.budget
    unit = f" / {budget.unit}" if budget.unit else ""
    print(shorten(budget.name, 200), end="\n\n")
    print_table(
        ["Influence quantity", "Used", f"Recomputed{unit}", f"Stated{unit}", "ν", "Share of u²"],
        [_row(part, result) for part in result.contributions],
        left=2,
    )
    print()
    print_table(["Total", "Recomputed", "Stated"], total_lines(result))
    print()
    for warning in result.warnings:
        print(f"Warning: {shorten(warning, 600)}")
    if result.warnings:
        print()


def _row(part: Contribution, result: Recomputed) -> list[str]:
    figures = [figure(part.recomputed), figure(part.stated), figure(part.row.dof)]
    if part.used == "none":
        return [shorten(part.row.name), part.row.mark or "none", "", "", "", ""]
    return [shorten(part.row.name), part.used, *figures, f"{100 * result.share(part):.1f} %"]
