"""Submitting budgets, and the pilot's acceptance of one that is only a document."""

from collections.abc import Sequence

from apps.comparisons import audit, people
from apps.comparisons.models import Audience, Instrument
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.formats.budgets import map_budgets
from apps.formats.mapping import SheetMapping
from apps.formats.problems import ReadError
from apps.metrology.budget import Budget
from apps.metrology.errors import InputError
from apps.submissions import contents, exporting, versions
from apps.submissions.budgets import reading
from apps.submissions.budgets.checking import check, check_size
from apps.submissions.entry import Entry, File, Fixes, fixed, tables_in
from apps.submissions.models import BudgetAcceptance, Kind, Submission
from apps.submissions.remarks import clean_remark
from apps.submissions.sources import Source, with_documents
from apps.submissions.versions import Delivery

# How `read_budgets` leaves an open question among the notes of a budget.
_ASKED = "Not certain: "


def read_budget_files(
    files: Sequence[File], mapping: SheetMapping | None = None
) -> tuple[Budget, ...]:
    """The budgets of all the files. Raises `ReadError` with their problems and open questions."""
    return reading.read(Entry(files=files, mapping=mapping)).checked()


def submit_budget(
    viewer: Viewer,
    instrument: Instrument,
    budgets: Sequence[Budget] = (),
    *,
    files: Sequence[File] = (),
    warnings: Sequence[str] = (),
    acknowledged: bool = False,
    reason: str = "",
    mapping: SheetMapping | None = None,
    fixes: Fixes | None = None,
) -> Submission:
    """Submit all the instrument's budgets as one version; `files` are kept as its originals.

    Files with no `budgets` are a budget given only as a document, which the pilot may accept.
    Any `warnings` of the caller's must be acknowledged together with those of `checking.check`.
    Budgets that the files give, under `mapping` or the proposed one, are stored with that mapping,
    and refused while it leaves a question open.
    """
    if not budgets and not any(data for _, data in files):
        raise InputError("Give a budget, or a document that holds one.")
    check_size(budgets)
    if asked := [note for each in budgets for note in each.notes if note.startswith(_ASKED)]:
        raise InputError(*dict.fromkeys(asked), "Upload the sheet, and settle its questions.")
    # Slow, so before the lock.
    source = _source(budgets, files, mapping, fixes or {})
    exporting.check_budgets(budgets)
    warnings = [*dict.fromkeys([*warnings, *check(viewer, instrument, budgets).warnings])]
    with versions.submitting(viewer, instrument, Kind.BUDGET) as (viewer, instrument):
        delivery = Delivery(Kind.BUDGET, tuple(budgets), files, warnings, source)
        return versions.submit(
            viewer, instrument, delivery, reason=reason, acknowledged=acknowledged
        )


def _source(
    budgets: Sequence[Budget], files: Sequence[File], mapping: SheetMapping | None, fixes: Fixes
) -> Source | None:
    """None where the budgets were typed or edited, and so are not what the files give."""
    if not budgets or not (tables := tables_in(files)[0]):
        return None
    found = map_budgets(fixed(tables, fixes), mapping and with_documents(mapping, tables))
    read = found.values
    kept = len(budgets) - len(read)
    if not (read and found.mapping) or tuple(budgets[-len(read) :]) != read:
        return None
    if found.questions:
        raise ReadError(*found.questions)
    return None if found.errors else Source(found.mapping, fixes, kept=kept)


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
            raise InputError(
                "This budget came with no document. Only one that came with a file can be "
                "accepted as a document."
            )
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
