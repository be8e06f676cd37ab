"""Several solutions side by side: Draft A's candidates, and the later annex of other solutions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from apps.metrology.errors import InputError
from apps.metrology.evaluation import DESIGNS
from apps.metrology.network.evaluation import repeat
from apps.metrology.network.result import NetworkResult
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.presentation.equivalence import side_by_side, sites_side_by_side
from apps.presentation.graphs.equivalence import methods_graph
from apps.reports.contents.design import Blocks
from apps.reports.contents.equivalence import KEY
from apps.reports.contents.network.setting import UNIT, guest_instruments
from apps.reports.contents.wording import listed, method_label
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import Block, Paragraph, paragraph
from apps.reports.document.figure import Figure
from apps.reports.document.table import Table
from apps.reports.document.text import Span, plain, see, text


def candidates(snapshot: NetworkSnapshot, results: Sequence[NetworkResult]) -> Blocks:
    named = {method_label(snapshot, result.method): result for result in results}
    sites, degrees, figure = _compared(snapshot, named, "candidates", "under each candidate method")
    introduction = paragraph(
        "{} gives the reference values under each method; {} and {} give the degrees of "
        "equivalence.",
        *(see(item.anchor) for item in (sites, degrees, figure)),
    )
    return introduction, sites, degrees, figure


def alternatives(snapshot: NetworkSnapshot, result: NetworkResult) -> Blocks:
    """The solution before the pilot's exclusions, and those of the methods not chosen."""
    # The difference of two instruments, which is their result, hardly depends on the method.
    bilateral = len(result.degrees_of_equivalence) == 2
    others = [m for m in DESIGNS["network"].methods if m.key != result.method and not bilateral]
    trials = {m.label: (snapshot, m.key) for m in others}
    words: list[Block] = [
        Paragraph((Span(f"{m.label}. ", bold=True), *plain(m.description))) for m in others
    ]
    if snapshot.exclusions:
        trials = {_BEFORE: (replace(snapshot, exclusions=()), result.method), **trials}
        words.insert(0, Paragraph((Span(f"{_BEFORE}. ", bold=True), *plain(_ABOUT_BEFORE))))
    if not trials:
        return ()
    solutions = {"As reported": result}
    for title, (inputs, method) in trials.items():
        try:
            solutions[title] = repeat(replace(inputs, method=method), result)
        except InputError as error:
            words.append(paragraph("“{}” has no solution. {}", title, " ".join(error.messages)))
    opening = "The solutions of this annex are for information, and are not those to quote."
    if len(solutions) == 1:
        return paragraph(opening), *words
    sites, degrees, figure = _compared(snapshot, solutions, "alternatives", "of each solution")
    introduction = paragraph(
        "{} {} gives their reference values; {} and {} give their degrees of equivalence. {}",
        *(opening, *(see(item.anchor) for item in (sites, degrees, figure)), _verdicts(solutions)),
    )
    return introduction, *words, sites, degrees, figure


_BEFORE = "Before exclusions"
_ABOUT_BEFORE = (
    "The reported method, with every observation that this report lists, and with no instrument "
    "taken out of the reference by the pilot."
)


def _verdicts(solutions: Mapping[str, NetworkResult]) -> str:
    verdicts: dict[str, set[bool]] = {}
    for result in solutions.values():
        for one in result.degrees_of_equivalence:
            verdicts.setdefault(one.participant, set()).add(one.equivalent)
    if varying := [name for name, found in verdicts.items() if len(found) > 1]:
        return f"The equivalence of {listed(varying)} depends on the solution."
    return "The same instruments are equivalent in all of them."


def _compared(
    snapshot: NetworkSnapshot, solutions: Mapping[str, NetworkResult], key: str, which: str
) -> tuple[Table, Table, Figure]:
    outside = guest_instruments(snapshot)
    degrees = {
        title: sorted(result.degrees_of_equivalence, key=lambda one: one.participant in outside)
        for title, result in solutions.items()
    }
    marked = {
        title: [
            replace(
                one, participant=one.participant + " (pilot study)" * (one.participant in outside)
            )
            for one in own
        ]
        for title, own in degrees.items()
    }
    values = {title: result.reference_values for title, result in solutions.items()}
    return (
        replace(
            sites_side_by_side(values),
            anchor=anchor("table", f"{key}-reference-values"),
            caption=text("Reference values {}, in µGal.", which),
        ),
        replace(
            side_by_side("Instrument", marked),
            anchor=anchor("table", f"{key}-equivalence"),
            caption=text("Degrees of equivalence {}, in µGal.", which),
            note=KEY,
        ),
        Figure(
            anchor=anchor("figure", key),
            caption=text(
                "Degrees of equivalence {}. Bars show ±*U*, and open markers are outside the "
                "reference.",
                which,
            ),
            content=methods_graph(degrees, UNIT),
        ),
    )
