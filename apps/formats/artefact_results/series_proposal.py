"""Proposing of which series, and at which named point, each value is."""

from collections.abc import Sequence
from dataclasses import replace

from apps.formats.artefact_results import clues
from apps.formats.artefact_results.context import ArtefactContext
from apps.formats.artefact_results.groups import VALUES, groups_of
from apps.formats.artefact_results.wording import point_names
from apps.formats.mapped.roles import REMARK, RESULT, RESULTS
from apps.formats.mapping import HEADING
from apps.formats.proposals.draft import Draft
from apps.formats.proposals.measurements import BARE
from apps.metrology.artefact.snapshot import Series


def propose_series(
    draft: Draft, drafts: Sequence[Draft], context: ArtefactContext
) -> dict[int, Sequence[Series]]:
    """Name the series of the block, of its fields and of its items. Gives each value's."""
    everything, values = context.series, draft.with_role(*VALUES)
    if draft.use.role != RESULTS or draft.is_typed or not everything:
        return dict.fromkeys(values, everything)
    by_row = _by_column(draft, context) or _by_subheading(draft, context)
    titles = _titles(draft, drafts, everything)
    keyed = by_row == "column" and all(map(context.series_names.find, _cells(draft)))
    of_block = everything if keyed else clues.narrowed(everything, titles)
    draft.use = replace(draft.use, series=clues.common_name(of_block, everything))
    found: dict[int, Sequence[Series]] = {}
    for value, fields in groups_of(draft.fields).items():
        own: Sequence[Series] = everything
        if len(values) > 1 or not by_row:
            own = _of_field(draft, value, fields, everything)
        if len(own) < len(everything) and not by_row:
            own = clues.narrowed(own, titles)
        draft.set(value, series=clues.common_name(own, everything))
        found[value] = own if by_row or len(own) < len(everything) else of_block
    _name_points(draft, context)
    _follow_own_headings(draft, everything)
    return found


def _titles(draft: Draft, drafts: Sequence[Draft], among: Sequence[Series]) -> list[str]:
    """The nearest first. Those of earlier blocks only complete the block's own, or stand in."""
    table = draft.view.table
    over_points = [line for at in draft.with_role("point")[:1] for line in draft.lines[at][:-1]]
    own = [*over_points, *draft.titles]
    earlier = [each for each in drafts[: draft.view.number] if each.view.table is table]
    if own and len(clues.narrowed(among, own)) == len(among):
        earlier = [each for each in earlier if each.use.role != RESULTS]
    return [*own, table.title, *(title for each in earlier[::-1] for title in each.titles)]


def _cells(draft: Draft) -> list[str]:
    return [text for at in draft.with_role("series") for text in draft.sample(at)]


def _of_field(
    draft: Draft, value: int, fields: Sequence[int], among: Sequence[Series]
) -> Sequence[Series]:
    """By the value's heading and unit; then by the heading over its own column of points."""
    own = clues.narrowed(among, draft.lines[value][::-1], in_heading=True)
    own = clues.in_unit(own, draft.headings[value].unit)
    points = draft.with_role("point")
    beside = [line for at in points if at in fields and points[1:] for line in draft.lines[at]]
    return clues.narrowed(own, beside)


def _follow_own_headings(draft: Draft, among: Sequence[Series]) -> None:
    """An uncertainty that stands apart from its value, and names it."""
    values = draft.with_role(*VALUES)
    for at in draft.with_role("U", "u", BARE, "k") if values[1:] else ():
        named = clues.narrowed(among, draft.lines[at][::-1], in_heading=True)
        names = {name for each in named for name in (each.key, each.artefact, each.quantity)}
        owners = [v for v in values if len(named) < len(among) and draft.fields[v].series in names]
        if len(owners) == 1 and at not in groups_of(draft.fields)[owners[0]]:
            draft.set(at, series=draft.fields[owners[0]].series)


def _name_points(draft: Draft, context: ArtefactContext) -> None:
    """Columns such as “Pb” and “Cd”, in a table with no column of points."""
    names = point_names(context)
    for at in () if "point" in draft.roles else draft.with_role(*VALUES, "U", "u", BARE):
        for text in [*draft.lines[at], *draft.titles[:1]]:
            sizes = {name: len(clues.covered(text, [name])) for name in names}
            best = [name for name, size in sizes.items() if 0 < size == max(sizes.values())]
            if len(best) == 1:
                draft.set(at, name=best[0])
                break


def _by_column(draft: Draft, context: ArtefactContext) -> str:
    """Columns of series. A name that is spelt otherwise, or written once for many rows."""
    columns = draft.with_role("series")
    exact = [at for at in columns if draft.holds(at, context.series_names.find)]
    for at in columns:
        texts = set(draft.sample(at))
        telling = any(_spelt(text, context.series) for text in texts)
        # Such as a serial number in every row.
        idle = not telling and len(texts) < 2 and "series" not in draft.headings[at].name.lower()
        if at not in exact[:1] and draft.doubts[at] > 0 and (exact or idle):
            draft.set(at, role=REMARK)
    columns, above = draft.with_role("series"), dict[int, str]()
    for item in draft.results if columns else ():
        own = {at: draft.view.text(item, at) for at in columns}
        above |= {at: text for at, text in own.items() if text}
        if all(map(draft.language.is_name, own.values())):
            continue
        named = [_spelt(text, context.series) for text in above.values()]
        common = [each for each in context.series if all(each in some for some in named)]
        if named and common:
            name = clues.common_name(common, context.series) or common[0].key * (len(common) == 1)
            draft.items[item] = replace(draft.items[item], series=name)
    return "column" if columns else ""


def _spelt(text: str, among: Sequence[Series]) -> list[Series]:
    """The series whose own words make up all of the text."""
    count = len(clues.words(text))
    return [
        each
        for each in among
        if text.lower() != "of"
        and 0
        < count
        == len(clues.covered(text, [*clues.spellings(each), *clues.synonyms(each), "of"]))
    ]


def _by_subheading(draft: Draft, context: ArtefactContext) -> str:
    """A note among the results that names a series holds for the rows below it."""
    everything, said, name = context.series, list(draft.titles), ""
    first = min(draft.view.items_with(HEADING), default=-1)
    last = max(draft.results, default=0)
    unnamed = len(everything) > 1 and len(draft.with_role(*VALUES)) == 1
    for item, use in () if draft.view.block.across else list(draft.items.items()):
        note = draft.notes.get(item, "")
        if item > first and note and len(clues.narrowed(everything, [note])) < len(everything):
            said.insert(0, note)
            name = clues.common_name(clues.narrowed(everything, said), everything)
        elif note and first < item < last and len(clues.words(note)) < 4 and unnamed:
            cause = "this is taken for a note, and may start another series"
            draft.items[item] = replace(use, question=f"{cause}; confirm that, or give the series")
        elif name and use.role == RESULT:
            draft.items[item] = replace(use, series=name)
    return "subheading" if any(use.series for use in draft.items.values()) else ""
