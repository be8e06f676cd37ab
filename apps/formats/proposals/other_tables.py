"""Tables that are not plainly results: other forms, unknown ones, and continuations."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from apps.formats.mapped.roles import RESULTS
from apps.formats.mapping import HEADING, UNUSED, SheetMapping, Use, Vocabulary, is_figure
from apps.formats.proposals.draft import Draft
from apps.formats.proposals.language import DATE_OR_TIME

# What else a protocol holds, which a participant may send back whole.
_OTHER_TITLE = re.compile(
    r"\b(annex [acd]|budgets?|gradients?|change of gravity|tidal|timetable|schedule|circulation"
    r"|participants|deadlines|correlations|station|artefacts|environment(al)?|ambient)\b",
    re.IGNORECASE,
)
_OTHER_HEADING = re.compile(r"distribution|sensitivity coeff|divisor|contribution", re.IGNORECASE)
_OF_RESULTS = {"point", "lab", "g"}
_SAMPLE = 300


def settle_other_tables(drafts: Sequence[Draft]) -> None:
    """If no block holds results by its headings, the largest is taken to."""
    results = [each for each in drafts if each.use.role == RESULTS and not _other_headings(each)]
    for draft in drafts if results else ():
        if draft.use.role == RESULTS and draft not in results:
            draft.use = Use(UNUSED)
    others = [draft for draft in drafts if not draft.use.role]
    if others and not any(draft.use.role == RESULTS for draft in drafts):
        best = max(others, key=_likeness)
        if _figures(best) or len(best.roles) > 1:
            best.use = Use(RESULTS)
    for draft in others:
        if not draft.use.role and (not _figures(draft) or _is_other_form(draft)):
            draft.use = Use(UNUSED)


def _likeness(draft: Draft) -> tuple[bool, bool, bool, int]:
    complete = draft.language.is_complete(draft.roles)
    return not _is_other_form(draft), complete, len(draft.roles) > 1, _figures(draft)


def _figures(draft: Draft) -> int:
    """How many it has in its first items, besides dates and times."""
    items = [at for at, use in draft.items.items() if use.role != HEADING and at not in draft.notes]
    texts = (text for at in items[:_SAMPLE] for text in draft.texts(at))
    return sum(1 for t in texts if draft.language.is_figure(t) and not DATE_OR_TIME.match(t))


def _other_headings(draft: Draft) -> bool:
    """Those of a budget, which also has values and uncertainties."""
    if {
        draft.language.role_of(each)[0] for each in draft.headings.values() if each.names
    } & _OF_RESULTS:
        return False
    names = [each.name for each in draft.headings.values() if each.name]
    return any(map(_OTHER_HEADING.search, names or draft.texts(min(draft.items))))


def _is_other_form(draft: Draft) -> bool:
    titles = " ".join([draft.view.table.title, *draft.titles[:1]])
    like_results = draft.roles & {"g", "value"} or re.search(r"(?i)\bresults\b", titles)
    titled = _OTHER_TITLE.search(titles) and draft.view.items_with(HEADING) and not like_results
    form = [each.name.lower() for each in draft.headings.values()][:2] == ["item", "description"]
    return bool(titled) or form or _other_headings(draft)


def proposed(drafts: Sequence[Draft], vocabulary: Vocabulary) -> SheetMapping:
    """The mapping. A table with no headings may go on from the one before, as over a page."""
    for above, draft in pairwise(drafts):
        goes_on = not draft.use.role and not draft.view.items_with(HEADING)
        alike = not above.view.block.across and set(draft.fields) <= set(above.fields)
        figures = [at for at in draft.fields if draft.holds(at, is_figure)]
        if goes_on and alike and above.use.role not in ("", UNUSED) and len(figures) > 1:
            cause = "this has no headings, and is taken to go on from the table before it"
            draft.use = replace(above.use, question=f"{cause}; confirm that, or change its roles")
            draft.fields = {at: above.fields[at] for at in draft.fields}
    return SheetMapping(vocabulary.kind, tuple(draft.block for draft in drafts))
