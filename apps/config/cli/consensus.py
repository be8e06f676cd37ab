"""`keycomp consensus FILE`: the reference value and degrees of equivalence of one measurand."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

import keycomp
from apps.config.cli.consensus_options import (
    add_options,
    assigned_value,
    correlation_of,
    expansion,
)
from apps.config.cli.mappings import (
    add_mapping_arguments,
    finish_reading,
    given_mapping,
    print_questions,
)
from apps.config.cli.output import fields_of, print_json, print_table
from apps.formats.consensus import LaboratoryValue, read_consensus
from apps.formats.problems import refusal, shorten
from apps.formats.reading import Reading
from apps.formats.tables import read_file, read_tables
from apps.metrology import checks
from apps.metrology.artefact.advice import CAUTION, Advice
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
from keycomp._consensus import MOST_RESULTS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    methods = " ".join(
        f"{purpose}: {', '.join(method.key for method in own)}."
        for purpose, own in ARTEFACT.by_purpose().items()
    )
    parser.add_argument("file", type=Path, help="a table lab,value,u[,dof][,in_kcrv]")
    parser.add_argument(
        "--method",
        metavar="M",
        default=ARTEFACT.default_method,
        help=f"by default %(default)s. {methods}",
    )
    parser.add_argument("--seed", type=int, default=1, help="of the median and the bootstrap")
    add_options(parser)
    parser.add_argument(
        "--advice",
        action="store_true",
        help="add the advice on the choice of method to the JSON",
    )
    add_mapping_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print unrounded JSON")


def run(arguments: argparse.Namespace) -> int:
    method = ARTEFACT.method(arguments.method)
    assigned, reading = assigned_value(arguments), _read(arguments)
    rows = reading.values
    result = keycomp.consensus(
        [row.value for row in rows],
        [row.u for row in rows],
        method.key,
        labs=[row.lab for row in rows],
        dof=[row.dof for row in rows],
        in_reference=[row.in_kcrv for row in rows],
        correlations=correlation_of(arguments.correlations, [row.lab for row in rows]),
        uncertainty=arguments.uncertainty,
        coverage=arguments.coverage,
        expand=expansion(arguments.expand),
        assigned=assigned,
        seed=arguments.seed,
    )
    advice = result.advice() if arguments.advice or not arguments.json else None
    if arguments.json:
        about = {"method": method.key, "seed": arguments.seed, "U": result.U, "advice": advice}
        print_json(about | fields_of(result) | {"questions": list(map(str, reading.questions))})
        return 0
    print_questions(reading.questions)
    print(f"Method: {method.label}")
    print_consensus(result, unit="", U=result.U)
    if advice:
        _print_advice(advice)
    sys.stdout.writelines(f"Not read: {note}\n" for note in reading.skipped)
    return 0


def _print_advice(advice: Advice) -> None:
    print("\nAdvice on the choice of method")
    for check in advice.checks:
        p = "" if check.p_value is None else f", p = {check.p_value:.2g}"
        print(f"{check.question} ({check.test}{p}): {check.finding}")
    suited = f"Methods that suit: {', '.join(advice.suited)}." * bool(advice.suited)
    print(*filter(None, (advice.reason, suited, CAUTION)), sep="\n")


def _read(arguments: argparse.Namespace) -> Reading[LaboratoryValue]:
    path = arguments.file
    reading = read_consensus(read_tables(read_file(path), str(path)), given_mapping(arguments))
    finish_reading(arguments, reading)
    rows = reading.values
    if len(rows) > MOST_RESULTS:
        raise refusal(str(path), f"it has {len(rows)} results; the limit is {MOST_RESULTS}")
    if not any(row.in_kcrv for row in rows) and not method_of(arguments.method).takes_assigned:
        raise refusal(
            str(path), "in_kcrv puts no result in the reference; give at least one row a 1"
        )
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
    if result.expansion != 1:
        print(f"Every u is multiplied by {result.expansion:.3g}.")
    print(f"Reference value: {format_pair(result.value, result.u)}{suffix} (k = 1)")
    if U is not None:
        k = result.coverage_factor
        print(f"Its expanded uncertainty U: {format_uncertainty(U)}{suffix} (k = {k:.3g})")
    if result.interval:
        low, high = (format_value(end, result.u) for end in result.interval)
        print(f"Its 95 % interval: {low} to {high}{suffix}")
    if result.cut_off is not None:
        print(f"Cut-off: {format_uncertainty(result.cut_off)}{suffix}")
    if result.tau is not None:
        print(f"Dark uncertainty τ: {format_uncertainty(result.tau)}{suffix}")
    if result.numerical_error is not None:
        print(f"Numerical error of the quadrature: about {result.numerical_error:.0e}{suffix}")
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
