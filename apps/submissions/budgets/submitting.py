"""Submitting budgets, and the pilot's acceptance of one that is only a document."""

from collections.abc import Sequence

from apps.comparisons import audit, people
from apps.comparisons.models import Audience, Instrument
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.formats.budgets import read_budgets
from apps.formats.problems import Problem, ReadError
from apps.metrology.budget import Budget
from apps.metrology.errors import InputError
from apps.submissions import contents, versions
from apps.submissions.budgets.checking import check, check_size
from apps.submissions.entry import File, check_files
from apps.submissions.models import BudgetAcceptance, Kind, Submission
from apps.submissions.remarks import clean_remark
from apps.submissions.versions import Delivery


def read_budget_files(files: Sequence[File]) -> tuple[Budget, ...]:
    """The budgets of all the files. Raises `ReadError` with the problems of them all."""
    check_files(files)
    budgets: list[Budget] = []
    problems: list[Problem] = []
    for name, data in files:
        try:
            budgets += read_budgets(data, name)
        except ReadError as error:
            problems += error.problems
    if problems:
        raise ReadError(*problems)
    return tuple(budgets)


def submit_budget(
    viewer: Viewer,
    instrument: Instrument,
    budgets: Sequence[Budget] = (),
    *,
    files: Sequence[File] = (),
    warnings: Sequence[str] = (),
    acknowledged: bool = False,
    reason: str = "",
) -> Submission:
    """Submit all the instrument's budgets as one version; `files` are kept as its originals.

    Files with no `budgets` are a budget given only as a document, which the pilot may accept.
    Any `warnings` of the caller's must be acknowledged together with those of `checking.check`.
    """
    if not budgets and not any(data for _, data in files):
        raise InputError("Give a budget, or a document that holds one.")
    check_size(budgets)
    # Slow, so before the lock.
    warnings = [*dict.fromkeys([*warnings, *check(viewer, instrument, budgets).warnings])]
    with versions.submitting(viewer, instrument, Kind.BUDGET) as (viewer, instrument):
        delivery = Delivery(Kind.BUDGET, tuple(budgets), files, warnings)
        return versions.submit(
            viewer, instrument, delivery, reason=reason, acknowledged=acknowledged
        )


def accept_as_document(viewer: Viewer, budget: Submission, reason: str) -> None:
    """Count this version as complete. The report prints the reason."""
    if not (reason := clean_remark(reason)):
        raise InputError("Give a reason. The report will print it.")
    _decide(viewer, budget, reason)


def revoke_acceptance(viewer: Viewer, budget: Submission) -> None:
    _decide(viewer, budget, "")


def _decide(viewer: Viewer, budget: Submission, reason: str) -> None:
    with writing(viewer, Action.ACCEPT_BUDGET) as viewer:
        current = versions.current(viewer, budget.instrument, Kind.BUDGET)
        if current is None or current != budget:
            raise InputError("This is not the current budget. Look at the one that replaced it.")
        if reason and not current.files.exists():
            raise InputError("This budget came with no document.")
        if contents.acceptance_of(current) != reason:
            record_acceptance(viewer, current, reason)
            to = people.addresses(viewer.comparison, participant=current.participant)
            template = "submissions/mail/acceptance.txt"
            people.notify(viewer.comparison, to, template, budget=current, accepted=bool(reason))


def record_acceptance(viewer: Viewer, budget: Submission, reason: str) -> None:
    """With no checks. The caller is `writing`."""
    row = BudgetAcceptance.objects.create(submission=budget, author=viewer.person, reason=reason)
    verb = "Accepted as a document" if reason else "No longer accepted as a document"
    audit.record(
        viewer,
        "budget-accepted",
        f"{verb}: {budget}.",
        Audience.INSTITUTE,
        participant=budget.participant,
        subject=(row.pk, row.digest()),
    )
