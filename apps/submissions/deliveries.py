"""Who has delivered, as an organiser may know it: no replacement or correction moves a date."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from uuid import UUID

from django.db.models import Min

from apps.comparisons.models import Comparison, Instrument, Participant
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
    withdrawn = contents.withdrawn(rows.last_delivered().filter(kind=Kind.WITHDRAWAL))
    instruments = defaultdict(list)
    registered = Instrument.objects.filter(comparison__in=comparisons, removed=False)
    for instrument, institute in registered.values_list("pk", "participant"):
        instruments[institute].append(instrument)
    status: dict[UUID, datetime | None] = {}
    measuring = Participant.objects.filter(comparison__in=comparisons, measures=True)
    by_id = {each.pk: each for each in comparisons}
    for participant in measuring.only("comparison", "nmi_or_di"):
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
