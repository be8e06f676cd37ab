"""Where something has come in since the latest run.

The rule for stale runs needs each comparison's snapshot, so the home page asks it only of these.
"""

from collections.abc import Sequence
from uuid import UUID

from django.db.models import Exists, OuterRef, Q, Subquery

from apps.comparisons.models import AuditEntry, Comparison
from apps.evaluations.models import Decision, Input, Run
from apps.submissions.models import BudgetAcceptance, Submission
from apps.submissions.models import Kind as Submitted

# The audit trail's events that change the set-up or the plans in a snapshot.
_SET_UP = ("set-up", "circulation", "shipment", "timetable-published")


def overtaken(comparisons: Sequence[Comparison]) -> dict[UUID, bool]:
    """Whether each latest run may be stale, in one query. Those with no run are absent.

    Pass only those whose runs the viewer sees.
    """
    own, then = {"comparison": OuterRef("pk")}, OuterRef("evaluated_at")
    later = Q(created_at__gt=then)
    submitted = Submission.objects.filter(**own).in_effect().exclude(kind=Submitted.REPORT)
    accepted = BudgetAcceptance.objects.filter(submission__comparison=OuterRef("pk"))
    news = (
        Exists(submitted.filter(later | Q(outcome__created_at__gt=then)))
        | Exists(accepted.filter(later))
        | Exists(Input.objects.filter(later, **own))
        | Exists(Decision.objects.filter(later | Q(revocation__created_at__gt=then), **own))
        | Exists(AuditEntry.objects.filter(later, event__in=_SET_UP, **own))
    )
    rows = (
        Comparison.objects.filter(pk__in=[each.pk for each in comparisons])
        .alias(evaluated_at=Subquery(Run.objects.filter(**own).values("created_at")[:1]))
        .filter(evaluated_at__isnull=False)
    )
    return dict(rows.annotate(news=news).values_list("pk", "news"))
