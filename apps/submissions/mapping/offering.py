"""The roles that an institute chose for an earlier sheet, offered for its next."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from django.db.models import QuerySet

from apps.comparisons.viewer import Viewer, viewers_of
from apps.formats.mapping import UNUSED, Block, SheetMapping, Use, carried_over, with_labels
from apps.formats.mapping.model import OPTIONS, PASSIVE
from apps.formats.tables import Table
from apps.submissions.models import Kind, Submission
from apps.submissions.sources import mapping_of

_MOST_TRIED = 10
# Marks, on its way through `carried_over`, a role that nobody chose.
_PROPOSED = "proposed"
# It may have been hidden or struck out then, and count now.
_LEFT_OUT = "you left this out of the earlier sheet; confirm that, or give it a role"


def offered(
    viewer: Viewer,
    kind: Kind,
    tables: Sequence[Table],
    proposal: SheetMapping,
    *,
    elsewhere: bool = True,
) -> tuple[SheetMapping, Submission] | None:
    """The proposal with the roles last chosen for such a sheet, if that changes it."""
    for submission in _own_mapped(viewer, kind, elsewhere)[:_MOST_TRIED]:
        if (earlier := mapping_of(submission)) is None:
            continue
        marked = replace(earlier, blocks=tuple(map(_marked, earlier.blocks)))
        if carried := carried_over(tables, proposal, marked):
            blocks = tuple(map(_merged, carried.blocks, proposal.blocks))
            mapping = with_labels(tables, replace(proposal, blocks=blocks))
            if mapping != with_labels(tables, proposal):
                return mapping, submission
    return None


def _each(block: Block, change: Callable[[str, int, Use], Use]) -> Block:
    rows, columns = (
        {at: change(axis, at, use) for at, use in lines.items()} for axis, lines in block.axes
    )
    return replace(block, rows=rows, columns=columns)


def _marked(block: Block) -> Block:
    return _each(block, lambda _, __, use: replace(use, question=_PROPOSED * (not use.confirmed)))


def _merged(carried: Block, proposed: Block) -> Block:
    """Two sheets with the same headings may have other titles, and so be for other things."""

    def merged(axis: str, at: int, use: Use) -> Use:
        own = (proposed.rows if axis == "row" else proposed.columns)[at]
        if carried.across != proposed.across:
            own = Use()
        if use.question == _PROPOSED:
            if own.role and not own.question:
                return own
            use = replace(use, question="")
        if use.role == UNUSED and own.role not in ("", *PASSIVE):
            return replace(use, question=_LEFT_OUT)
        return replace(use, series=own.series or use.series) if use.series else use

    table = carried.use
    if proposed.use.role not in ("", UNUSED):
        titled = {key: text for key in OPTIONS if (text := getattr(proposed.use, key))}
        table = replace(table, role=proposed.use.role, question=proposed.use.question, **titled)
    return replace(_each(carried, merged), use=table)


def _own_mapped(viewer: Viewer, kind: Kind, elsewhere: bool) -> QuerySet[Submission]:
    """Newest first, here and wherever else this person acts for an institute of this name."""
    own, name = Submission.objects.none(), viewer.institute.name.casefold()
    others = viewers_of(viewer.person) if elsewhere else []
    for each in (viewer, *(other for other in others if other.comparison != viewer.comparison)):
        if each.participant and each.participant.name.casefold() == name:
            own |= Submission.objects.visible_to(each).filter(participant=each.participant)
    mapped = own.filter(kind=kind).exclude(source="").select_related("comparison", "instrument")
    return mapped.defer("content").order_by("-created_at")
