"""Proposing the roles in a consensus table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from apps.formats import cells
from apps.formats.columns import PARTICIPANT
from apps.formats.consensus.roles import PARSER, VOCABULARY
from apps.formats.mapped.roles import PAIR, REMARK, RESULT, RESULTS
from apps.formats.mapping import NOTE, SheetMapping, Use, is_figure
from apps.formats.problems import quote
from apps.formats.proposals import measurements, summaries
from apps.formats.proposals.draft import Draft
from apps.formats.proposals.language import Language
from apps.formats.proposals.notes import ask_about_remarks, notes_for
from apps.formats.proposals.other_tables import proposed, settle_other_tables
from apps.formats.proposals.outline import outline
from apps.formats.tables import Table

_SPELLINGS = {
    "lab": f"{PARTICIPANT}s?|laboratories|nmidi|lab(oratory)?(code|id)|name|organi[sz]ation",
    "value": f"{measurements.VALUES}|massfraction|amountfraction|concentration|activity",
    "dof": measurements.DOF,
    "in_kcrv": "((included?|used?)(for)?)?(in)?(the)?(kcrv|crv|reference)|included?|used?|in",
    "excluded": "(excluded?|outlier)(from(the)?(kcrv|crv|reference))?",
    "other": "(measurement)?date(of.*)?|year|country|rmo|d(oe)?i?|u(d|doe)i?|en|weight"
    "|degreeofequivalence",
}
_LEFT_OUT = re.compile(r"\b(exclu|outlier|withdr|not (used|included|in\b))", re.IGNORECASE)
_MARKED = re.compile(r"^[#*-]|[*†‡]\)?$")


def propose_consensus(tables: Sequence[Table]) -> SheetMapping:
    role_of = partial(measurements.role_by_spelling, spellings=_SPELLINGS)
    language = Language(PARSER, role_of, measurements.is_complete)
    drafts = [Draft(view, language) for view in outline(tables, language)]
    for draft in drafts:
        _fields(draft, notes_for(draft, drafts))
        _items(draft)
        if measurements.is_complete(draft.roles) and draft.results:
            draft.use = Use(RESULTS)
    settle_other_tables(drafts)
    return proposed(drafts, VOCABULARY)


def _fields(draft: Draft, notes: list[list[str]]) -> None:
    for at in draft.with_role("other"):
        draft.set(at, role=REMARK)
    measurements.find_by_content(draft)
    for role in ("lab", "value", "k", "dof", "in_kcrv"):
        draft.keep_one(role)
    first = next(iter(draft.fields))
    named = draft.holds(first, lambda text: not is_figure(text))
    if named and not draft.fields[first].role and "lab" not in draft.roles:
        draft.set(first, role="lab")
    measurements.settle_uncertainties(draft, draft.fields, notes, "u")
    measurements.settle_units(draft, draft.fields, notes, lambda unit: False, relative=False)
    draft.ask_about_doubts("value", "U", "u", "k", "in_kcrv", "excluded")
    draft.pass_over_numbering()
    ask_about_remarks(draft)
    for at in draft.with_role(""):
        if draft.holds(at, _is_yes_or_no):
            cause = "this may say which results are in the reference"
            draft.ask(at, f"{cause}; give it that role, or “not used”")


def _is_yes_or_no(text: str) -> bool:
    try:
        cells.read_yes_no(text)
    except cells.CellError:
        return False
    return True


def _items(draft: Draft) -> None:
    summaries.mark_by_name(draft, "lab")
    labs, values = draft.with_role("lab"), draft.with_role("value", PAIR)
    if not labs:
        return

    def name(item: int) -> str:
        return draft.view.text(item, labs[0])

    def may_be_summary(item: int, others: list[int], u_too: bool) -> bool:
        """Not the next in a series of names; nor an acronym, unless u fits as well."""
        if len({_pattern(name(each)) for each in (*others[-2:], item)}) == 1:
            return False
        return u_too or not name(item).isupper()

    if values:
        uncertainty = next(iter(draft.with_role("u", "U")), None)
        summaries.mark_by_figures(draft, values[0], uncertainty, may_be_summary)
    results, remarks = draft.results, draft.with_role(REMARK, "")
    for item in () if {"in_kcrv", "excluded"} & draft.roles else results:
        said = [text for at in remarks if _LEFT_OUT.search(text := draft.view.own(item, at))]
        if said or _MARKED.search(name(item)) or _LEFT_OUT.search(name(item)):
            cause = f"{quote((said or [name(item)])[0])} may mean that this is not in the reference"
            draft.items[item] = Use(RESULT, question=f"{cause}; confirm it, or add “in_kcrv”")
    for item, text in draft.notes.items():
        among = results and not draft.view.block.across and results[0] < item < results[-1]
        if _LEFT_OUT.search(text) and not {"in_kcrv", "excluded"} & draft.roles:
            cause = "this note may leave results out of the reference, and all are in it"
            lines = draft.fields if draft.view.block.across else draft.items
            lines[item] = replace(lines[item], question=f"{cause}; confirm that, or add “in_kcrv”")
        elif among and text == name(item) and len(text.split()) < 3:
            cause = "this is taken for a note, and may be a laboratory with no result"
            draft.items[item] = Use(NOTE, question=f"{cause}; confirm that, or complete it")


def _pattern(name: str) -> str:
    """What “Lab 1” and “Lab 2” share, or “A” and “B”."""
    return re.sub(r"\d+|(?<![A-Z])[A-Z]$|^[a-z]$", "#", name)
