"""`keycomp evaluate FOLDER`: reference values and degrees of equivalence of a comparison."""

import argparse
import sys
from pathlib import Path

import keycomp
from apps.config.cli.designs import PRINTERS
from apps.config.cli.mappings import print_questions
from apps.config.cli.output import fields_of, print_json
from apps.formats.folder import open_folder
from apps.formats.folder.mappings import HOW_TO_SETTLE
from apps.formats.problems import shorten
from apps.metrology.evaluation import DESIGNS

_LONGEST_LINE = 1000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    methods = "; ".join(
        f"{key}: {', '.join(method.key for method in design.all_methods)}"
        for key, design in DESIGNS.items()
    )
    parser.add_argument("folder", type=Path, help="a comparison folder, or a zip of one")
    parser.add_argument(
        "--method", metavar="M", help=f"instead of the comparison's own ({methods})"
    )
    parser.add_argument("--json", action="store_true", help="print unrounded JSON")


def run(arguments: argparse.Namespace) -> int:
    folder = open_folder(arguments.folder, allow_questions=True)
    for warning in folder.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    snapshot = folder.snapshot
    result = keycomp.evaluate(snapshot, arguments.method)
    if arguments.json:
        about = {
            key: getattr(snapshot, key) for key in ("identifier", "design", "simulated", "seed")
        }
        for caution in result.warnings:
            print(f"Warning: {shorten(caution, _LONGEST_LINE)}", file=sys.stderr)
        about["questions"] = list(map(str, folder.questions))
        print_json(about | fields_of(result))
        return 0
    print_questions(folder.questions, HOW_TO_SETTLE)
    for caution in result.warnings:
        print(f"Warning: {shorten(caution, _LONGEST_LINE)}\n")
    print(shorten(f"{snapshot.identifier}: {snapshot.title}", _LONGEST_LINE))
    if snapshot.simulated:
        print("These results are simulated.")
    print(f"Method: {DESIGNS[snapshot.design].method(result.method).label}")
    PRINTERS[snapshot.design](result, snapshot)
    remarks = [f"{each.participant} is left out: {each.reason}" for each in result.left_out]
    for remark in (*remarks, *result.notes[len(result.warnings) :]):
        print(f"\nNote: {shorten(remark, _LONGEST_LINE)}")
    return 0
