"""Proposing the roles in Annex B."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from decimal import Decimal
from statistics import median_low

from apps.formats.annex_b import slips
from apps.formats.annex_b.columns import CORRECTIONS
from apps.formats.annex_b.columns import RESULTS as LAYOUT
from apps.formats.annex_b.context import NetworkContext
from apps.formats.annex_b.corrections_proposal import propose_corrections
from apps.formats.annex_b.headings import QUANTITIES, heading_parser, is_expected_unit
from apps.formats.annex_b.roles import APPLIED, CORRECTION, VOCABULARY
from apps.formats.annex_b.zone_proposal import ZONE_IN_WORDS, propose_zone
from apps.formats.figures import number_or_none
from apps.formats.headings import Heading
from apps.formats.mapped.roles import REMARK, RESULTS, VALUE_UNIT
from apps.formats.mapping import SheetMapping, Use
from apps.formats.names import Names
from apps.formats.problems import quote
from apps.formats.proposals import measurements, summaries
from apps.formats.proposals.draft import Draft
from apps.formats.proposals.language import DATE_OR_TIME, Language
from apps.formats.proposals.notes import ask_about_remarks, noted_unit, notes_for
from apps.formats.proposals.other_tables import proposed, settle_other_tables
from apps.formats.proposals.outline import outline
from apps.formats.tables import Table
from apps.formats.units import GRAVITY, shift

_SPELLINGS = {
    "zone": "(time)?zone|tz|utcoffset|offsetfromutc|time(scale|system)",
    "g": "(absolute|measured|mean|final)(g|gravity)(value)?|(gravity)?acceleration(g|ofgravity)?",
    "value": "value",
    REMARK: "id|institute|laboratory|lab|country|(n|no|number)?(of)?drops(perset)?|setscatter"
    "|(measurement)?precision|(set|drop)?(standard|std)dev(iation)?|duration|(meter|serial)?sn",
}
_NAMES_A_CORRECTION = re.compile(r"(?<![a-z])u?(sac|sae|dc)(?![a-z])", re.IGNORECASE)
_TIME_RANGE = re.compile(r"\d\d?[:h]\d\d.{1,8}\d\d?[:h]\d\d")
_GRAVIMETER = re.compile(r"(?:gravimeter|instrument)(?: name)? ?:? (\S+(?: ?#? ?\d\S*)?)$", re.I)


def propose_annex_b(tables: Sequence[Table], context: NetworkContext) -> SheetMapping:
    sites = Names("site", context.sites)
    instruments = Names("gravimeter", (each.name for each in context.instruments))
    language = Language(
        heading_parser(), _role_of, _is_complete, lambda t: sites.find(t) or instruments.find(t)
    )
    drafts = [Draft(view, language) for view in outline(tables, language)]
    for draft in drafts:
        draft.find("site", sites.find)
        draft.find("instrument", instruments.find)
        _by_content(draft)
        summaries.mark_by_name(draft, "date", "site")
        if _is_complete(draft.roles) and (draft.results or draft.is_typed):
            draft.use = Use(RESULTS if "g" in draft.roles else APPLIED)
    settle_other_tables(drafts)
    for draft in drafts:
        _settle(draft, notes_for(draft, drafts), instruments)
    return proposed(drafts, VOCABULARY)


def _is_complete(roles: Collection[str]) -> bool:
    if "g" in roles:
        return any(each in roles for each in ("u", "U", measurements.BARE, "height_m"))
    return CORRECTION in roles and any(each in roles for each in ("site", "instrument", "date"))


def _role_of(heading: Heading) -> tuple[str, int]:
    for text in dict.fromkeys((heading.name, f"{heading.name}/{heading.unit}")):
        if (match := LAYOUT.match(text)) and match.column.key != "u" and match.doubt < 2:
            return match.column.key, match.doubt
    if (role := measurements.role_by_spelling(heading, _SPELLINGS))[0] and role[1] < 2:
        return role
    found = CORRECTIONS.match(heading.name)
    if (found and found.column.key == CORRECTION) or _NAMES_A_CORRECTION.search(heading.name):
        return CORRECTION, 1
    for name in (heading.name, *reversed(heading.names)):
        if match := LAYOUT.match(name):
            return role[0] or match.column.key, 2
    return role


def _by_content(draft: Draft) -> None:
    """What the cells show, under any heading."""
    if "start" not in draft.roles:
        draft.find("time", _TIME_RANGE.fullmatch)
        draft.find("date", lambda text: DATE_OR_TIME.match(text) and ":" not in text)
    draft.find("zone", lambda text: len(text) < 12 and re.match(r"(UTC|GMT)\b", text))
    for at in draft.with_role(""):
        if draft.holds(at, lambda text: len(text) > 1 and is_expected_unit(text)):
            draft.set(at, role=VALUE_UNIT)
    if "g" not in draft.roles:
        for at in draft.with_role("value"):
            draft.set(at, role="g" if _told_unit(draft, at, "g") else "value")
        found = [at for at in draft.with_role("") if _told_unit(draft, at, "g")]
        if len(found) == 1 and all(len(text) > 8 for text in draft.sample(found[0])):
            draft.set(found[0], role="g")
            draft.doubts[found[0]] = 2 if re.search(r"\d", draft.headings[found[0]].name) else 1


def _told_unit(draft: Draft, field: int, role: str) -> str:
    """The unit in which the field's figures are usual for the role."""
    mark = draft.view.table.decimal_mark
    figures = [each for text in draft.sample(field) if (each := number_or_none(text, mark))]
    least, greatest = slips.USUAL[role]
    middle = abs(median_low(figures)) if figures else Decimal(0)
    units = QUANTITIES[role][0].units
    return next((u.symbol for u in units if least <= shift(middle, u.power) <= greatest), "")


def _settle(draft: Draft, notes: list[list[str]], instruments: Names) -> None:
    propose_corrections(draft, own_table=draft.use.role == APPLIED)
    for at in draft.with_role(measurements.LEVEL, "uncertainty-unit"):
        draft.set(at, role=REMARK if draft.fields[at].role == measurements.LEVEL else VALUE_UNIT)
    for at in draft.with_role(measurements.BARE) if draft.is_typed else ():
        draft.set(at, role="u")
    measurements.settle_uncertainties(draft, draft.fields, notes, "u")
    for role in (*(column.key for column in LAYOUT.columns), "U", "k", "zone"):
        draft.keep_one(role)
    _settle_units(draft, notes)
    draft.ask_about_doubts(*QUANTITIES, "k")
    draft.pass_over_numbering()
    ask_about_remarks(draft, ZONE_IN_WORDS.search)
    propose_zone(draft, notes)
    if "instrument" not in draft.roles:
        texts = [text for each in notes for text in each]
        named = {
            n
            for n in instruments.names
            for t in texts
            if re.search(rf"(?<!\S){re.escape(n)}(?![\w-])", t)
        }
        named = named or {found[1] for text in texts if (found := _GRAVIMETER.match(text))}
        draft.use = replace(draft.use, name=named.pop() if len(named) == 1 else "")
    if (g := draft.with_role("g")) and (days := draft.with_role("date", "start")):

        def has_no_day_of_its_own(item: int, above: list[int], u_too: bool) -> bool:
            day = draft.view.own(item, days[0])
            sites = [draft.view.own(item, at) for at in draft.with_role("site")]
            known = {draft.view.own(each, at) for each in above for at in draft.with_role("site")}
            if any(draft.language.is_name(site) or site in known for site in sites):
                return False
            return not re.fullmatch(r"\d+([-./]\d+){2}([ T].{,9})?", day)

        summaries.mark_by_figures(draft, g[0], None, has_no_day_of_its_own)


def _settle_units(draft: Draft, notes: list[list[str]]) -> None:
    g_unit = None
    for at in sorted(draft.with_role(*QUANTITIES), key=lambda at: draft.fields[at].role != "g"):
        role, unit = draft.fields[at].role, draft.headings[at].stated_unit
        in_cells = VALUE_UNIT in draft.roles or draft.holds(
            at, lambda t: t[-1:] not in "0123456789"
        )
        if not unit and not in_cells and role in ("g", "height_m", "vgg"):
            unit = _told_unit(draft, at, role)
            unit = "" if unit == QUANTITIES[role][1] else unit
        elif not unit and not in_cells:
            unit, note = noted_unit(notes, lambda t: (own := GRAVITY.unit(t)) and own.power)
            if note:
                draft.ask(at, f"{unit} is taken from {quote(note)}; confirm it, or change the unit")
            elif g_unit and g_unit.power > 2 and role in ("u", "U", "reproducibility"):
                unit = g_unit.symbol if _told_unit(draft, at, "u") == g_unit.symbol else ""
        draft.set(at, unit=unit)
        g_unit = GRAVITY.unit(unit) if role == "g" else g_unit
