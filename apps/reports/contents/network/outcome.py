"""What a network's results come to: in words, for a pair, for the link."""

from apps.metrology.network.findings import not_of_nmi_or_di
from apps.metrology.network.result import NetworkResult
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.rounding import (
    format_number,
    format_pair,
    format_uncertainty,
    format_value,
    round_pair,
)
from apps.reports.contents.design import Blocks
from apps.reports.contents.equivalence import (
    deviation_cells,
    fixed,
)
from apps.reports.contents.network.alternatives import candidates as candidates
from apps.reports.contents.network.results import standard_deviation
from apps.reports.contents.network.setting import UNIT, guest_instruments
from apps.reports.contents.wording import kind_of, listed, sentence
from apps.reports.document.blocks import Paragraph, paragraph
from apps.reports.document.table import Table, columns, row
from apps.reports.document.text import Text, plain, text


def is_bilateral(result: NetworkResult) -> bool:
    return len(result.degrees_of_equivalence) == 2


def findings(snapshot: NetworkSnapshot, result: NetworkResult) -> Text:
    if is_bilateral(result):
        one = result.pairwise[0]
        verdict = "equivalent" if one.equivalent else "not equivalent"
        return text(
            "The difference {} − {} is ({})\u00a0µGal with *k* = 2 (to one more digit, "
            "{} ± {}), so the two instruments are {}.",
            *(one.first, one.second, format_pair(one.d, one.U)),
            *map(format_number, round_pair(one.d, one.U, digits=3)),
            verdict,
        )
    low, high = (
        format_uncertainty(pick(v.u for v in result.reference_values)) for pick in (min, max)
    )
    words = [
        f"The reference values have a standard uncertainty of {low}\u00a0{UNIT}"
        + (f" to {high}\u00a0{UNIT}." if high != low else ".")
    ]
    outside = guest_instruments(snapshot)
    for cohort, apart in ((kind_of(snapshot), False), ("pilot study", True)):
        degrees = [e for e in result.degrees_of_equivalence if (e.participant in outside) == apart]
        if not degrees:
            continue
        failing = [one.participant for one in degrees if not one.equivalent]
        words.append(
            f"In the {cohort}, {len(degrees) - len(failing)} of {len(degrees)} instruments "
            f"{'is' if len(degrees) - len(failing) == 1 else 'are'} equivalent to the reference"
            + (f"; {listed(failing)} {'are' if failing[1:] else 'is'} not." if failing else ".")
        )
    words += (
        f"{one.participant} lies {'above' if one.d > 0 else 'below'} the reference: its "
        f"degree of equivalence is ({format_pair(one.d, one.U)})\u00a0{UNIT}."
        for one in result.degrees_of_equivalence
        if not one.equivalent
    )
    if (scatter := standard_deviation(snapshot, result)) is not None:
        words.append(
            f"The degrees of equivalence of the {kind_of(snapshot)} have a standard deviation of "
            f"{format_uncertainty(scatter)}\u00a0{UNIT}."
        )
    return plain(" ".join(words))


def pair(snapshot: NetworkSnapshot, result: NetworkResult) -> Blocks:
    one = result.pairwise[0]
    name = f"{one.first} − {one.second}"
    cells = (name, *deviation_cells(one), fixed(one.En, 2))
    table = Table(
        anchor="table_pair",
        caption=text("The degree of equivalence of the pair."),
        columns=columns("Difference", text("*d* / µGal"), text("*U* / µGal"), text("*E*~n~")),
        rows=(row(*cells, anchor="pair_difference", title=f"The difference {name}"),),
    )
    return Paragraph(findings(snapshot, result)), table


def link(snapshot: NetworkSnapshot, result: NetworkResult) -> Blocks:
    converter = result.linking_converter
    if snapshot.link is None or converter is None:
        return ()
    origin = (
        "was agreed by the participants"
        if converter.agreed
        else "is the mean of the earlier degrees of equivalence, with the constraint's weights"
    )
    introduction = paragraph(
        "The comparison is linked through {}. The linking converter {}: *d*~link~ = {}\u00a0µGal, "
        "with a standard uncertainty of {}\u00a0µGal that is taken as independent of the new "
        "measurements. It is included in all reference values and degrees of equivalence.",
        *(listed(converter.instruments), origin, format_value(converter.d, converter.u)),
        format_uncertainty(converter.u),
    )
    table = Table(
        anchor="table_link",
        caption=text("Earlier degrees of equivalence of the linking instruments."),
        columns=columns("Instrument", "Comparison", text("*d* / µGal"), text("*U* / µGal")),
        rows=tuple(
            row(one.instrument, one.earlier_comparison, one.d, one.U)
            for one in snapshot.link.instruments
        ),
    )
    reason = snapshot.link.non_nmi_reason
    if reason and (others := not_of_nmi_or_di(snapshot, converter.instruments)):
        exception = paragraph(
            "The link rests on {}, from outside the NMIs and DIs. The pilot's reason: {}",
            *(listed(others), sentence(reason)),
        )
        return introduction, exception, table
    return (introduction, table) if table.rows else (introduction,)
