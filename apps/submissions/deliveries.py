"""Who has delivered, as an organiser may know it: no replacement or correction moves a date."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from uuid import UUID

from django.db.models import Min

from apps.comparisons.models import Comparison, Instrument
from apps.comparisons.once import once_a_page
from apps.planning.progress import measuring_in
from apps.submissions import contents
from apps.submissions.models import Kind, Submission
from apps.submissions.requirements import is_required


def delivered_at(kind: Kind, comparisons: Sequence[Comparison]) -> dict[UUID, datetime | None]:
    """When each institute had first delivered for all its instruments; None if it still owes.

    One that has withdrawn all its instruments is absent, and so is one that need not deliver.
    """
    if kind == Kind.BUDGET:
        comparisons = [each for each in comparisons if each.require_budget]
    rows = Submission.objects.filter(comparison__in=comparisons)
    firsts = rows.delivered().filter(kind=kind).order_by().values_list("instrument")
    first = dict(firsts.annotate(at=Min("created_at")))
    instruments, withdrawn = _instruments(comparisons)
    status: dict[UUID, datetime | None] = {}
    by_id = {each.pk: each for each in comparisons}
    for participant in measuring_in(comparisons):
        institute, comparison = participant.pk, by_id[participant.comparison_id]
        # Whoever need not describe its instruments must still name them.
        unnamed = kind == Kind.ANNEX_A and not instruments[institute]
        if not (unnamed or is_required(kind, comparison, participant)):
            continue
        entered = [each for each in instruments[institute] if each not in withdrawn]
        if entered or not instruments[institute]:
            done = entered and all(each in first for each in entered)
            status[institute] = max(first[each] for each in entered) if done else None
    return status


@once_a_page
def _instruments(comparisons: Sequence[Comparison]) -> tuple[dict[UUID, list[UUID]], set[object]]:
    """The ids of each institute's, and of those that are withdrawn."""
    instruments = defaultdict(list)
    registered = Instrument.objects.filter(comparison__in=comparisons, removed=False)
    for instrument, institute in registered.values_list("pk", "participant"):
        instruments[institute].append(instrument)
    withdrawals = Submission.objects.filter(comparison__in=comparisons, kind=Kind.WITHDRAWAL)
    return instruments, contents.withdrawn(withdrawals.last_delivered())
