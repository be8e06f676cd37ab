"""`keycomp evaluate FOLDER`: reference values and degrees of equivalence of a comparison."""

import argparse
import sys
from functools import singledispatch
from pathlib import Path
from typing import cast

import keycomp
from apps.config.cli.artefact_tables import print_artefacts
from apps.config.cli.consensus import print_consistency, print_equivalences
from apps.config.cli.mappings import print_questions
from apps.config.cli.output import fields_of, print_json, print_table
from apps.formats.folder import open_folder
from apps.formats.folder.mappings import HOW_TO_SETTLE
from apps.formats.problems import shorten
from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.evaluation import DESIGNS
from apps.metrology.network.result import NetworkResult, PilotStudy
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.network.variation import period_text
from apps.metrology.result import Evaluation, Pair
from apps.metrology.rounding import (
    format_number,
    format_pair,
    format_uncertainty,
    format_value,
    places_of,
    round_significant,
    round_to_places,
)
from apps.metrology.snapshot import Snapshot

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
    _print_result(result, snapshot)
    remarks = [f"{each.participant} is left out: {each.reason}" for each in result.left_out]
    for remark in (*remarks, *result.notes[len(result.warnings) :]):
        print(f"\nNote: {shorten(remark, _LONGEST_LINE)}")
    return 0


@singledispatch
def _print_result(result: Evaluation, snapshot: Snapshot) -> None:
    raise TypeError(f"The {result.design} design has no tables.")


@_print_result.register
def _print_network(result: NetworkResult, snapshot: Snapshot) -> None:
    if converter := result.linking_converter:
        figures, through = format_pair(converter.d, converter.u), ", ".join(converter.instruments)
        print(f"Linking converter: {figures} µGal (k = 1), through {through}")
    print_consistency("Residuals", result.consistency)
    print_consistency("Instruments in the reference", result.reference_consistency)
    for each in result.observations:
        if each.excluded:
            reason = shorten(each.excluded, _LONGEST_LINE)
            print(f"Excluded: {each.instrument} on {each.site}, {each.start:%Y-%m-%d}: {reason}")
    network = cast(NetworkSnapshot, snapshot)
    if variation := network.gravity_variation:
        print(f"Reference period: {period_text(*variation.reference_period)}")
    for one in network.corrections:
        where = f" on {one.site}" if one.site else ""
        line = f"{one.name}, {one.value:+f} µGal, u {one.u:f} µGal: {one.reason}"
        print(f"Corrected by the pilot: {one.instrument}{where}: {shorten(line, _LONGEST_LINE)}")
    _print_solution(result)
    if len(result.pairwise) == 1:
        _print_bilateral(result.pairwise[0])
    if result.pilot_study:
        print("\nPilot-study solution: every institute in the reference, and no link")
        _print_solution(result.pilot_study)


def _print_bilateral(pair: Pair) -> None:
    """The one result of a bilateral comparison gets a third digit of U."""
    U = round_significant(pair.U, 3)
    figures = f"{format_number(round_to_places(pair.d, places_of(U)))} ± {format_number(U)}"
    verdict = "equivalent" if pair.equivalent else "not equivalent"
    print(f"\n{pair.first} − {pair.second}: {figures} µGal (k = 2), {verdict}")


def _print_solution(solution: NetworkResult | PilotStudy) -> None:
    print()
    print_table(
        ["Site", "Reference value / µGal", "u / µGal"],
        [
            [each.site, format_value(each.value, each.u), format_uncertainty(each.u)]
            for each in solution.reference_values
        ],
    )
    print()
    print_equivalences(solution.degrees_of_equivalence, "Instrument", "µGal")


_print_result.register(ArtefactResult, print_artefacts)
