from collections.abc import Sequence
from typing import Any

from rest_framework.fields import BooleanField, CharField, FloatField, IntegerField

from apps.api.fields import Texts, Uploads
from apps.api.operations import Download, Page, Routes
from apps.api.resources.instruments import OWN, ReasonShape
from apps.api.resources.submissions import SubmittedShape, note_opening
from apps.api.shapes import Shape, shape_of
from apps.comparisons.models import Instrument
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer
from apps.formats.budgets import write_budgets
from apps.metrology.budget import Budget
from apps.metrology.errors import InputError
from apps.records.downloads import attachment
from apps.submissions import contents
from apps.submissions.budgets import submitting
from apps.submissions.budgets.checking import check
from apps.submissions.budgets.starts import starts
from apps.submissions.entry import File
from apps.submissions.models import Kind, Submission

routes = Routes("Budgets")
_VERSIONS: dict[str, Any] = {
    "among": lambda viewer: Submission.objects.visible_to(viewer).filter(kind=Kind.BUDGET)
}


class BudgetEntryShape(Shape):
    files = Uploads(default=list, help_text="Tables that hold budgets.")
    budgets = shape_of(Budget)(many=True, required=False, help_text="In place of files.")


class BudgetSubmissionShape(BudgetEntryShape, ReasonShape):
    documents = Uploads(
        default=list, help_text="Kept, and not read. Alone, they need the pilot's acceptance."
    )
    acknowledged = BooleanField(default=False, help_text="Submit in spite of the warnings.")


class BudgetTotalsShape(Shape):
    """As recomputed, in the budget's own unit."""

    name = CharField(source="budget.name")
    unit = CharField(source="budget.unit", allow_blank=True)
    u = FloatField()
    dof = IntegerField(allow_null=True, help_text="Null for infinite.")
    k = FloatField()
    U = FloatField()
    correction = FloatField()
    warnings = Texts()


class BudgetCheckShape(Shape):
    budgets = BudgetTotalsShape(many=True, source="recomputed")
    gap = CharField(allow_blank=True, help_text="What they lack; empty if they are complete.")
    warnings = Texts()


class SubmittedBudgetCheckShape(BudgetCheckShape):
    accepted_as_document = CharField(allow_blank=True, help_text="The pilot's reason, if so.")


class BudgetStartShape(Shape):
    title = CharField(source="label")
    budgets = shape_of(Budget)(many=True)


class AcceptanceShape(Shape):
    reason = CharField(help_text="The report prints it.")


def _budgets(files: list[File], budgets: Sequence[Budget] = ()) -> tuple[Budget, ...]:
    """JSON goes through the reader of files too, so that the same checks hold for both."""
    if files and budgets:
        raise InputError("Send either files or budgets.")
    return submitting.read_budget_files(
        [("budgets.csv", write_budgets(budgets))] if budgets else files
    )


@routes.get(
    "instruments/{instrument_id}/budgets/templates/",
    Action.SEE_OWN_SUBMISSIONS,
    gives=Page(BudgetStartShape),
    **OWN,
)
def list_budget_templates(viewer: Viewer, instrument: Instrument) -> object:
    """Budgets to start from: the last ones submitted, the usual ones, and blank ones."""
    return list(starts(viewer, instrument).values())


@routes.post(
    "instruments/{instrument_id}/budgets/preview/",
    Action.SEE_OWN_SUBMISSIONS,
    takes=BudgetEntryShape,
    gives=BudgetCheckShape,
    status=200,
    **OWN,
)
def preview_budgets(viewer: Viewer, instrument: Instrument, **entry: Any) -> object:
    """Recompute budgets, and check them against the protocol and the results. Stores nothing."""
    return check(viewer, instrument, _budgets(**entry))


@routes.post(
    "instruments/{instrument_id}/budgets/",
    Action.SEE_OWN_SUBMISSIONS,
    takes=BudgetSubmissionShape,
    gives=SubmittedShape,
    **OWN,
)
def submit_budgets(
    viewer: Viewer,
    instrument: Instrument,
    files: list[File],
    documents: list[File],
    budgets: Sequence[Budget] = (),
    **terms: Any,
) -> object:
    """Submit all of an instrument's budgets as one version, and get the receipt."""
    read = _budgets(files, budgets)
    return submitting.submit_budget(viewer, instrument, read, files=[*files, *documents], **terms)


@routes.get(
    "submissions/{submission_id}/budgets/",
    Action.SEE_SUBMISSIONS,
    gives=SubmittedBudgetCheckShape,
    **_VERSIONS,
)
def check_submitted_budgets(viewer: Viewer, budget: Submission) -> object:
    """Submitted budgets, recomputed and checked."""
    note_opening(viewer, budget)
    checked = check(viewer, budget.instrument, contents.budgets_in(budget))
    return vars(checked) | {"accepted_as_document": contents.acceptance_of(budget)}


@routes.get(
    "submissions/{submission_id}/budgets/csv/", Action.SEE_SUBMISSIONS, gives=Download, **_VERSIONS
)
def download_budgets(viewer: Viewer, budget: Submission) -> object:
    """Submitted budgets as one table."""
    note_opening(viewer, budget)
    if not (budgets := contents.budgets_in(budget)):
        raise Hidden
    return attachment(f"{budget.instrument} budget.csv", write_budgets(budgets))


@routes.put(
    "submissions/{submission_id}/acceptance/",
    Action.ACCEPT_BUDGET,
    takes=AcceptanceShape,
    **_VERSIONS,
)
def accept_budget(viewer: Viewer, budget: Submission, reason: str) -> None:
    """Count a budget that is only a document as complete."""
    submitting.accept_as_document(viewer, budget, reason)


@routes.delete("submissions/{submission_id}/acceptance/", Action.ACCEPT_BUDGET, **_VERSIONS)
def revoke_budget_acceptance(viewer: Viewer, budget: Submission) -> None:
    """Take the acceptance back."""
    submitting.revoke_acceptance(viewer, budget)
