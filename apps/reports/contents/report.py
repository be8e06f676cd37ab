"""The report of a comparison, in the order that the committee expects."""

from collections.abc import Sequence
from typing import Literal, TypeVar, cast

from apps.metrology.errors import InputError
from apps.metrology.evaluation import DESIGNS
from apps.metrology.result import Evaluation
from apps.metrology.snapshot import Snapshot
from apps.reports.contents import frame
from apps.reports.contents.appendices import appendix_sections
from apps.reports.contents.arrangement import arranged
from apps.reports.contents.budgets import budget_annex
from apps.reports.contents.design import Blocks
from apps.reports.contents.designs import CONTENTS
from apps.reports.contents.edition import Edition
from apps.reports.contents.prose import prose_sections
from apps.reports.contents.quantities import quantities
from apps.reports.contents.wording import method_label, sentence
from apps.reports.contents.writing import Writing
from apps.reports.document.blocks import Paragraph, Subheading, items, paragraph
from apps.reports.document.report import Report, Section
from apps.reports.document.text import Text, plain, text

S = TypeVar("S", bound=Snapshot)


def chosen_result(
    snapshot: Snapshot, results: Sequence[Evaluation], edition: Edition
) -> Evaluation:
    method = edition.method or snapshot.method or DESIGNS[snapshot.design].default_method
    for result in results:
        if result.method == method:
            return result
    raise InputError(f"There is no evaluation by the method “{method}” to report on.")


def publishable(snapshot: S, result: Evaluation) -> S:
    """The snapshot less the results and budgets of whoever the evaluation left out."""
    left_out = frozenset(one.participant for one in result.left_out)
    return cast(S, CONTENTS[snapshot.design].without(snapshot, left_out))


def build_report(snapshot: Snapshot, results: Sequence[Evaluation], edition: Edition) -> Report:
    """`results` are evaluations of `snapshot`, one of them by the edition's method.

    Draft A shows them all side by side; later editions show the chosen one alone.
    """
    result = chosen_result(snapshot, results, edition)
    by_method = {one.method: one for one in (results if edition.stage == "draft-a" else [result])}
    snapshot = publishable(snapshot, result)
    contents = CONTENTS[snapshot.design]
    short = contents.is_bilateral(result)
    writing = Writing(
        prose_sections(snapshot),
        edition,
        lambda: {one.name: one.printed for one in quantities(snapshot, result)},
    )
    findings = (Paragraph(contents.findings(snapshot, result)),)
    candidates = contents.candidates(snapshot, [*by_method.values()]) if len(by_method) > 1 else ()
    method_blocks = (
        *_choice(snapshot, edition, result.method, len(by_method)),
        *contents.method(snapshot, [*by_method]),
        *_decisions(snapshot, result),
    )
    disagreements = () if short else contents.disagreements(snapshot, result)
    others = () if edition.stage == "draft-a" else contents.alternatives(snapshot, result)
    pair = contents.pair(snapshot, result) if short else ()
    sections = (
        writing.section("abstract", findings, _simulated(snapshot)),
        frame.changes(edition),
        writing.section("introduction"),
        writing.section("participants", contents.participants(snapshot)),
        writing.section("measurand", contents.measurand(snapshot)),
        writing.section("timetable", () if short else contents.timetable(snapshot)),
        writing.section("submitted", contents.submitted(snapshot), _record(snapshot, result)),
        writing.section("corrections", contents.corrections(snapshot, result)),
        frame.section("method", "Method of evaluation", method_blocks),
        frame.section("candidates", "The candidate methods compared", candidates),
        frame.section("pair", "Difference between the two participants", pair),
        frame.section(
            "reference-values", "Reference values", contents.reference_values(snapshot, result)
        ),
        frame.section(
            "equivalence", "Degrees of equivalence", contents.equivalence(snapshot, result)
        ),
        writing.section("link", contents.link(snapshot, result)),
        writing.section("discussion"),
        writing.section("conclusions", opening=(*findings, *disagreements)),
        writing.section("acknowledgements"),
        frame.references(edition, by_method),
        *contents.annexes(snapshot),
        budget_annex(snapshot),
        Section("alternatives", "Other solutions", others, kind="annex"),
        *appendix_sections(edition),
    )
    kept = arranged(sections, edition.order, edition.left_out)
    # Appendices need the contents, which a short report lacks.
    layout: Literal["short", "full"] = "short" if short and not edition.appendices else "full"
    return writing.checked(frame.document(snapshot, edition, kept, layout))


def _simulated(snapshot: Snapshot) -> Blocks:
    return (paragraph("All results in this report are simulated."),) if snapshot.simulated else ()


def _choice(snapshot: Snapshot, edition: Edition, method: str, candidates: int) -> Blocks:
    label = method_label(snapshot, method)
    if edition.stage != "draft-a" or candidates == 1:
        return (paragraph("The results were evaluated by the method “{}”.", label),)
    template = (
        "This draft compares {} candidate methods, among which the participants choose. Where no "
        "method is named, its tables and graphs follow the method “{}”."
    )
    return (paragraph(template, candidates, label),)


def _record(snapshot: Snapshot, result: Evaluation) -> Blocks:
    lines = [
        text("The results of {} were left out. {}", one.participant, sentence(one.reason))
        for one in result.left_out
    ]
    lines += map(plain, snapshot.notes)
    return _headed("Notes on the submissions", lines)


def _decisions(snapshot: Snapshot, result: Evaluation) -> Blocks:
    return (
        *_headed("Decisions of the pilot", CONTENTS[snapshot.design].decisions(snapshot)),
        *_headed("Notes on the evaluation", [plain(note) for note in result.notes]),
    )


def _headed(heading: str, lines: list[Text]) -> Blocks:
    return (Subheading(plain(heading)), items(lines)) if lines else ()
