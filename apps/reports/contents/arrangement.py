"""Which sections the pilot may leave out or move."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from apps.reports.document.report import Section

# The others hold results, or what the participants must be told, and always print.
OPTIONAL = {
    "introduction": "Introduction",
    "timetable": "Timetable",
    "pairwise": "Pairwise degrees of equivalence",
    "discussion": "Discussion",
    "acknowledgements": "Acknowledgements",
    "equipment": "Annex: the instruments or calibration systems",
    "budgets": "Annex: uncertainty budgets",
    "alternatives": "Annex: other solutions",
}
# The numbered sections, in their usual order.
MOVABLE = (
    *("introduction", "participants", "measurand", "timetable", "submitted", "corrections"),
    *("method", "reference-values", "equivalence", "link", "discussion", "conclusions"),
)


def arranged(
    sections: Iterable[Section], order: Sequence[str], left_out: Collection[str]
) -> list[Section]:
    """The sections that `order` names trade places; each takes along those that follow it."""
    runs: list[list[Section]] = []
    for section in sections:
        if not runs or section.anchor in MOVABLE or section.kind != "numbered":
            runs.append([])
        runs[-1].append(section)
    places = [place for place, run in enumerate(runs) if run[0].anchor in order]
    moved = sorted((runs[place] for place in places), key=lambda run: order.index(run[0].anchor))
    for place, run in zip(places, moved, strict=True):
        runs[place] = run
    gone = OPTIONAL.keys() & left_out
    return [
        replace(one, sections=tuple(part for part in one.sections if part.anchor not in gone))
        for run in runs
        for one in run
        if one.anchor not in gone
    ]
