from apps.submissions.models.budget_check import BudgetCheck
from apps.submissions.models.held import HeldFile
from apps.submissions.models.notice import Notice, NoticeAnswer
from apps.submissions.models.proposal import Consent, Outcome
from apps.submissions.models.rereading import Rereading
from apps.submissions.models.submission import (
    BudgetAcceptance,
    Kind,
    Occasion,
    Submission,
    SubmittedFile,
)

__all__ = [
    "BudgetAcceptance",
    "BudgetCheck",
    "Consent",
    "HeldFile",
    "Kind",
    "Notice",
    "NoticeAnswer",
    "Occasion",
    "Outcome",
    "Rereading",
    "Submission",
    "SubmittedFile",
]
