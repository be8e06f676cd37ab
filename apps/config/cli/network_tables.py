"""The text that `keycomp evaluate` prints for a network of gravimeters."""

from apps.config.cli.consensus import print_consistency, print_equivalences
from apps.config.cli.output import print_table
from apps.formats.problems import shorten
from apps.metrology.network.result import NetworkResult, PilotStudy
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.network.variation import period_text
from apps.metrology.result import Pair
from apps.metrology.rounding import (
    format_number,
    format_pair,
    format_uncertainty,
    format_value,
    places_of,
    round_significant,
    round_to_places,
)

_LONGEST_LINE = 1000


def print_network(result: NetworkResult, snapshot: NetworkSnapshot) -> None:
    if converter := result.linking_converter:
        figures, through = format_pair(converter.d, converter.u), ", ".join(converter.instruments)
        print(f"Linking converter: {figures} µGal (k = 1), through {through}")
    print_consistency("Residuals", result.consistency)
    print_consistency("Instruments in the reference", result.reference_consistency)
    for each in result.observations:
        if each.excluded:
            reason = shorten(each.excluded, _LONGEST_LINE)
            print(f"Excluded: {each.instrument} on {each.site}, {each.start:%Y-%m-%d}: {reason}")
    if variation := snapshot.gravity_variation:
        print(f"Reference period: {period_text(*variation.reference_period)}")
    for one in snapshot.corrections:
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
