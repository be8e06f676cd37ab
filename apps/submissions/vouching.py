"""What `keycomp audit` checks of the submissions."""

from collections.abc import Iterator

from apps.comparisons.extensions import Vouched
from apps.comparisons.models import Comparison
from apps.submissions.models import BudgetAcceptance, Consent, Notice, NoticeAnswer, Outcome


def vouched(comparison: Comparison) -> Iterator[Vouched]:
    submissions = comparison.submissions.select_related("instrument")
    for submission in submissions.prefetch_related("files__file"):
        files = submission.originals
        try:
            digest = submission.digest(files)
        except ValueError:  # the content is no longer JSON
            digest = ""
        # Receipts show the stored hash, so that must be right too.
        digest = digest if digest == submission.sha256 else ""
        yield Vouched(submission.pk, str(submission), digest, files)
    others: list[BudgetAcceptance | Consent | Outcome | Notice | NoticeAnswer] = [
        *BudgetAcceptance.objects.filter(submission__comparison=comparison),
        *Consent.objects.filter(submission__comparison=comparison),
        *Outcome.objects.filter(submission__comparison=comparison),
        *Notice.objects.filter(comparison=comparison),
        *NoticeAnswer.objects.filter(notice__comparison=comparison),
    ]
    for row in others:
        yield Vouched(row.pk, f"The {row._meta.verbose_name} {row.pk}", row.digest())
