"""Whether something has come in since a comparison's latest run, judged by the times alone.

Staleness proper needs each comparison's snapshot, which the home page has no time for. So this
misses a change of the set-up or the plans, and counts an input that was changed and changed back.
"""

from collections.abc import Sequence
from uuid import UUID

from django.db.models import Exists, OuterRef, Q, Subquery

from apps.comparisons.models import Comparison
from apps.evaluations.models import Decision, Input, Run
from apps.submissions.models import BudgetAcceptance, Submission
from apps.submissions.models import Kind as Submitted


def overtaken(comparisons: Sequence[Comparison]) -> dict[UUID, bool]:
    """In one query; those with no run are absent. Pass only those whose runs the viewer sees."""
    own, then = {"comparison": OuterRef("pk")}, OuterRef("evaluated_at")
    later = Q(created_at__gt=then)
    submitted = Submission.objects.filter(**own).in_effect().exclude(kind=Submitted.REPORT)
    accepted = BudgetAcceptance.objects.filter(submission__comparison=OuterRef("pk"))
    decided = Q(later, revocation=None) | Q(~later, revocation__created_at__gt=then)
    news = (
        Exists(submitted.filter(later | Q(outcome__created_at__gt=then)))
        | Exists(accepted.filter(later))
        | Exists(Input.objects.filter(later, **own))
        | Exists(Decision.objects.filter(decided, **own))
    )
    rows = (
        Comparison.objects.filter(pk__in=[each.pk for each in comparisons])
        .alias(evaluated_at=Subquery(Run.objects.filter(**own).values("created_at")[:1]))
        .filter(evaluated_at__isnull=False)
    )
    return dict(rows.annotate(news=news).values_list("pk", "news"))
