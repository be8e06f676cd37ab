"""Proposing the roles in a laboratory's sheet of results."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from apps.formats.artefact_results import series_proposal
from apps.formats.artefact_results.context import ArtefactContext
from apps.formats.artefact_results.groups import VALUES, groups_of
from apps.formats.artefact_results.own_layout import abridged_proposal
from apps.formats.artefact_results.roles import POINT_UNIT, VOCABULARY
from apps.formats.artefact_results.wording import heading_parser, point_names
from apps.formats.figures import number_or_none
from apps.formats.headings import OF_THE_VALUE, Heading
from apps.formats.mapped.roles import REMARK, RESULTS, UNCERTAINTY_UNIT, VALUE_UNIT
from apps.formats.mapping import SheetMapping, Use
from apps.formats.names import Names
from apps.formats.proposals import measurements, summaries
from apps.formats.proposals.draft import Draft
from apps.formats.proposals.language import Language
from apps.formats.proposals.notes import ask_about_remarks, notes_for
from apps.formats.proposals.other_tables import proposed, settle_other_tables
from apps.formats.proposals.outline import outline
from apps.formats.tables import Table
from apps.formats.unit_symbols import is_number_unit, power_between
from apps.formats.units import squash
from apps.metrology.artefact.snapshot import Series

_SPELLINGS = {
    "series": "series(key|name)?|measurand|quantity|art[ei]fact|sample|item|device|transducer"
    "|accelerometer|(travelling|transfer)standard|dut",
    "value": f"{measurements.VALUES}|(of|the|complex|charge|voltage|measured)+(value)?"
    "|(charge|voltage)?sensitivity|magnitude|phase(shift)?|s(qa|va|ua|i)?|δ?φ(i|qa|va)?"
    "|(measured)?(deviation|mass|length|massfraction|amountfraction|concentration)",
    "dof": measurements.DOF,
    "date": "(measurement|calibration)?dates?(of(measurements?|calibration))?|measuredon",
    REMARK: "lab|laboratory|participant|institute|nmi|(amplifier)?gain",
}
_LIKE_A_FRACTION = Decimal("0.05")


def propose_results(tables: Sequence[Table], context: ArtefactContext) -> SheetMapping:
    return abridged_proposal(tables, context, _propose) or _propose(tables, context)


def _propose(tables: Sequence[Table], context: ArtefactContext) -> SheetMapping:
    points = Names("point", point_names(context))
    facets = Names("", {name for s in context.series for name in (s.key, s.artefact, s.quantity)})
    spelling = f"{context.columns[1].spelling}|(nominal|vibration|excitation)frequency|frequencyf"
    language = Language(
        heading_parser(context),
        partial(_role_of, context, {"point": spelling} | _SPELLINGS),
        measurements.is_complete,
        lambda text: facets.find(text) or context.series_names.find(text) or points.find(text),
    )
    drafts = [Draft(view, language) for view in outline(tables, language)]
    for draft in drafts:
        _by_content(draft, context, points)
        summaries.mark_by_name(draft, "series", "point")
        if measurements.is_complete(draft.roles) and draft.results:
            draft.use = Use(RESULTS)
    settle_other_tables(drafts)
    for draft in drafts:
        series = series_proposal.propose_series(draft, drafts, context)
        _settle_figures(draft, notes_for(draft, drafts), context, series)
    return proposed(drafts, VOCABULARY)


def _role_of(
    context: ArtefactContext, spellings: dict[str, str], heading: Heading
) -> tuple[str, int]:
    if heading.name in ("series", "value", "U", "k", "dof", "date"):
        return heading.name, 0
    if squash(f"{heading.name}{heading.unit}") == squash(context.point_name):
        return "point", 1
    if heading.names:
        return measurements.role_by_spelling(heading, spellings)
    # Only the name of a series, or a unit.
    if heading.k or heading.level:
        return "U", 1
    if not heading.unit or any(_fits(heading.unit, each.unit) for each in context.series):
        return "value", 1
    if is_number_unit(heading.unit):
        return measurements.BARE, 1
    return ("point" if _fits(heading.unit, context.point_unit) else "value"), 1


def _fits(stated: str, unit: str) -> bool:
    return bool(unit) and power_between(stated, unit) is not None


def _by_content(draft: Draft, context: ArtefactContext, named: Names) -> None:
    """What the cells show, under any heading."""
    if draft.is_typed:
        return
    numbers = {p for each in context.series for p in context.points_of(each.key)} - {None}
    mark = draft.view.table.decimal_mark
    for at in draft.with_role("", "series", "point", "value"):
        role = draft.fields[at].role
        if draft.doubts[at] == 0:
            continue
        if draft.holds(at, named.find) and not draft.holds(at, context.series_names.find):
            draft.set(at, role="point")
        elif draft.holds(at, draft.language.is_name) and not draft.holds(at, named.find):
            if role != "value" or not draft.holds(at, number_or_none):
                draft.set(at, role="series")
        else:
            continue
        draft.doubts[at] = 1
    first = next((at for at in draft.fields if draft.fields[at].role != "series"), None)
    if first is not None and not draft.fields[first].role and "point" not in draft.roles:
        given = [number_or_none(text, mark) for text in draft.sample(first)]
        counted = given == list(range(1, len(given) + 1))
        if len(set(given)) > 1 and numbers.issuperset(given) and not counted:
            draft.set(first, role="point")
            draft.doubts[first] = 1
    measurements.find_by_content(draft)
    for at in draft.with_role(VALUE_UNIT):
        of_points = draft.holds(at, partial(_fits, unit=context.point_unit))
        if of_points and at - 1 in draft.with_role("point"):
            draft.set(at, role=POINT_UNIT)
    own_heading = any(draft.doubts[at] == 0 for at in draft.with_role("value"))
    if own_heading and len(draft.with_role("U", "u", measurements.BARE)) == 1:
        draft.keep_one("value")
    if len(draft.with_role(*VALUES)) < 2:
        for role in ("point", "k", "dof", "date"):
            draft.keep_one(role)


def _settle_figures(
    draft: Draft,
    notes: list[list[str]],
    context: ArtefactContext,
    series: dict[int, Sequence[Series]],
) -> None:
    groups = groups_of(draft.fields)
    for value, fields in groups.items():
        own = series[value]
        units = {each.unit for each in own} - {""}

        def differs(text: str, units: set[str] = units) -> bool:
            return any(power_between(text, unit) for unit in units)

        measurements.settle_uncertainties(draft, fields, notes, "U")
        measurements.settle_units(draft, fields, notes, differs, any(s.relative for s in own))
        for at in (at for at in fields if draft.fields[at].role in ("U", "u")):
            _ask_if_relative(draft, at, fields, any(each.relative for each in own))
    measurements.settle_uncertainties(draft, draft.with_role(measurements.BARE), notes, "U")
    for at in draft.with_role("point"):
        draft.set(at, unit=draft.headings[at].unit)
    draft.ask_about_doubts("value", "U", "u", "k", "point")
    draft.pass_over_numbering()
    ask_about_remarks(draft)
    if len(groups) == 1 and (labels := draft.with_role("point", "series")):

        def unnamed(item: int, above: list[int], u_too: bool) -> bool:
            texts = [draft.view.text(item, at) for at in labels]
            return not all(draft.language.is_name(t) or t[:1].isdigit() for t in texts if t)

        if context.series and not any(use.series for use in draft.items.values()):
            summaries.mark_by_figures(draft, next(iter(groups)), None, unnamed)


def _ask_if_relative(draft: Draft, at: int, fields: Sequence[int], relative: bool) -> None:
    """Where the protocol asks for percentages, and the sheet may give something else."""
    use, roles = draft.fields[at], [draft.fields[each].role for each in fields]
    if not relative or UNCERTAINTY_UNIT in roles or draft.holds(at, lambda t: not t[-1].isdigit()):
        return
    figures = [number_or_none(text, draft.view.table.decimal_mark) for text in draft.sample(at)]
    absolute = re.search(r"(?i)(?<![a-z])abs", draft.headings[at].name)
    unit_follows = roles[fields.index(at) + 1 :][:1] == [VALUE_UNIT]
    small = all(each and each < _LIKE_A_FRACTION for each in figures)
    if (not use.unit and (absolute or unit_follows)) or (use.unit == OF_THE_VALUE and small):
        cause = "this is read as a percentage of the value, as the protocol asks"
        draft.ask(at, f"{cause}; confirm that, or give its unit")
