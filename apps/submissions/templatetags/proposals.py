from django import template

from apps.comparisons.stages import Stage
from apps.submissions.models import Submission
from apps.submissions.proposals import still_open

register = template.Library()


@register.filter
def waits_at(proposal: Submission, stage: str) -> bool:
    """Whether a proposal that has no outcome is still open at the comparison's stage."""
    if stage != Stage.DRAFT_B:
        return stage == Stage.DRAFT_A
    return still_open(Submission.objects.filter(pk=proposal.pk)).exists()
