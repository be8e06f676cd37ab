"""`keycomp consensus FILE`: the reference value and degrees of equivalence of one measurand."""

import argparse
import math
import sys
from collections.abc import Sequence
from pathlib import Path

from apps.config.cli.consensus_options import (
    add_options,
    assigned_value,
    correlation_of,
    expansion_of,
)
from apps.config.cli.mappings import (
    add_mapping_arguments,
    finish_reading,
    given_mapping,
    print_questions,
)
from apps.config.cli.output import print_json, print_table
from apps.formats.consensus import LaboratoryValue, read_consensus
from apps.formats.problems import refusal, shorten
from apps.formats.reading import Reading
from apps.formats.tables import read_file, read_tables
from apps.metrology import checks
from apps.metrology.artefact.consensus import Entry, Settings, consensus
from apps.metrology.artefact.design import ARTEFACT
from apps.metrology.artefact.methods import method_of
from apps.metrology.artefact.result import Consensus
from apps.metrology.result import Consistency, DegreeOfEquivalence
from apps.metrology.rounding import (
    format_number,
    format_pair,
    format_uncertainty,
    format_value,
    round_to_places,
)

# The simulations hold 50,000 draws of each result.
_MOST_RESULTS = 1000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    methods = ", ".join(method.key for method in ARTEFACT.methods)
    parser.add_argument("file", type=Path, help="a table lab,value,u[,dof][,in_kcrv]")
    parser.add_argument(
        "--method",
        metavar="M",
        default=ARTEFACT.default_method,
        help=f"one of {methods} (default: %(default)s)",
    )
    parser.add_argument("--seed", type=int, default=1, help="of the median and the bootstrap")
    add_options(parser)
    add_mapping_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print unrounded JSON")


def run(arguments: argparse.Namespace) -> int:
    method = ARTEFACT.method(arguments.method)
    assigned, reading = assigned_value(arguments), _read(arguments)
    entries = [
        Entry(
            value=row.value,
            u=float(row.u),
            participant=row.lab,
            reason="" if row.in_kcrv else "Marked as not in the reference.",
            dof=float(row.dof or math.inf),
        )
        for row in reading.values
    ]
    correlation = correlation_of(arguments.correlations, entries)
    factor = expansion_of(arguments.expand, entries, correlation)
    entries = [entry._replace(u=entry.u * factor, assigned=assigned) for entry in entries]
    result = consensus(entries, Settings(method=method.key, seed=arguments.seed), correlation)
    U = None if result.u is None else 2 * result.u
    if arguments.json:
        about = {"method": method.key, "seed": arguments.seed, "expansion": factor, "U": U}
        print_json(about | vars(result) | {"questions": list(map(str, reading.questions))})
        return 0
    print_questions(reading.questions)
    print(f"Method: {method.label}")
    if factor != 1:
        print(f"Every u is multiplied by {factor:.3g}.")
    print_consensus(result, unit="", U=U)
    sys.stdout.writelines(f"Not read: {note}\n" for note in reading.skipped)
    return 0


def _read(arguments: argparse.Namespace) -> Reading[LaboratoryValue]:
    path = arguments.file
    reading = read_consensus(read_tables(read_file(path), str(path)), given_mapping(arguments))
    finish_reading(arguments, reading)
    rows = reading.values
    if len(rows) > _MOST_RESULTS:
        raise refusal(str(path), f"it has {len(rows)} results; the limit is {_MOST_RESULTS}")
    if not any(row.in_kcrv for row in rows) and not method_of(arguments.method).takes_assigned:
        raise refusal(str(path), "in_kcrv puts no result in the reference")
    for row in reading.rows:
        place = f"{path}, row {row.row}"
        checks.refuse(checks.number(place, "the value", row.value.value))
        checks.refuse(checks.positive(place, "u", row.value.u))
    for warning in reading.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    return reading


def print_consensus(result: Consensus, unit: str, U: float | None = None) -> None:
    if result.problem:
        print(result.problem)
        return
    suffix = f" {unit}" if unit else ""
    print(f"Reference value: {format_pair(result.value, result.u)}{suffix} (k = 1)")
    if U is not None:
        print(f"Its expanded uncertainty U: {format_uncertainty(U)}{suffix} (k = 2)")
    if result.tau is not None:
        print(f"Dark uncertainty τ: {format_uncertainty(result.tau)}{suffix}")
    print_consistency("Results in the reference", result.consistency)
    for tie in result.ties:
        value = format_pair(tie.value, tie.u)
        print(f"Also consistent: all but {', '.join(tie.outside)}, giving {value}{suffix}")
    if result.more_ties:
        print("More subsets of this size are consistent.")
    print()
    print_equivalences(result.degrees_of_equivalence, "Laboratory", unit)


def print_consistency(subject: str, test: Consistency | None) -> None:
    if test:
        print(
            f"{subject}: χ² = {test.chi_squared:.2f} at ν = {test.dof}, p = {test.p_value:.2g}, "
            f"Birge ratio {test.birge_ratio:.2f}: {'' if test.consistent else 'not '}consistent"
        )


def print_equivalences(results: Sequence[DegreeOfEquivalence], who: str, unit: str) -> None:
    per = f" / ({unit})" if "/" in unit else f" / {unit}" if unit else ""
    bootstrap = any(each.U_bootstrap is not None for each in results)
    headings = [who, f"d{per}", f"U{per}", "En", "Weight", "Equivalent"]
    rows = [
        [
            each.participant + (" *" if each.reason else ""),
            format_value(each.d, each.U),
            format_uncertainty(each.U),
            format_number(None if each.En is None else round_to_places(each.En, 2)),
            format_number(None if each.weight is None else round_to_places(each.weight, 3)),
            "yes" if each.equivalent else "NO",
            *([format_uncertainty(each.U_bootstrap)] if bootstrap else []),
        ]
        for each in results
    ]
    print_table(headings + [f"Bootstrap U95{per}"] * bootstrap, rows)
    reasons = dict.fromkeys(each.reason for each in results if each.reason)
    for reason in reasons:
        names = ", ".join(each.participant for each in results if each.reason == reason)
        print(f"* {f'{names}: ' if len(reasons) > 1 else ''}{shorten(reason, 600)}")
