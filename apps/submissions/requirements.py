"""What the protocol requires of which institutes."""

from apps.comparisons.models import Comparison, Participant
from apps.submissions.models import Kind


def is_required(kind: Kind, comparison: Comparison, institute: Participant) -> bool:
    if kind == Kind.ANNEX_A:
        return institute.nmi_or_di or not comparison.annex_a_nmi_or_di_only
    if kind == Kind.BUDGET:
        exempt = comparison.budget_nmi_or_di_only and not institute.nmi_or_di
        return comparison.require_budget and not exempt
    return kind == Kind.RESULTS
