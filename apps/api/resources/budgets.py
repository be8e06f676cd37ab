from collections.abc import Sequence
from typing import Any

from rest_framework.fields import BooleanField, CharField, FloatField, IntegerField

from apps.api.fields import Texts, TextsByKey, Uploads
from apps.api.operations import Download, Page, Routes
from apps.api.refusals import ProblemShape
from apps.api.resources.instruments import OWN, ReasonShape
from apps.api.resources.mappings import MappedShape, given_mapping, mapped
from apps.api.resources.submissions import SubmittedShape, note_opening
from apps.api.shapes import Shape, shape_of
from apps.comparisons.models import Instrument
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer
from apps.formats.budgets import write_budgets
from apps.formats.mapping import SheetMapping
from apps.formats.problems import ReadError
from apps.formats.reading import Reading
from apps.metrology.budget import Budget, StatedTotals
from apps.metrology.errors import InputError
from apps.records.downloads import attachment
from apps.submissions import contents
from apps.submissions.budgets import reading, submitting
from apps.submissions.budgets.answers import submit_answers
from apps.submissions.budgets.checking import check, check_size
from apps.submissions.budgets.starts import starts
from apps.submissions.entry import Entry, File, tables_in
from apps.submissions.models import Kind, Submission
from apps.submissions.rereading import standing

routes = Routes("Budgets")
_VERSIONS: dict[str, Any] = {
    "among": lambda viewer: Submission.objects.visible_to(viewer).filter(kind=Kind.BUDGET)
}


class BudgetEntryShape(Shape):
    files = Uploads(default=list, help_text="Tables that hold budgets.")
    budgets = shape_of(Budget)(many=True, required=False, help_text="In place of files.")
    mapping = given_mapping()


class BudgetSubmissionShape(BudgetEntryShape, ReasonShape):
    documents = Uploads(
        default=list, help_text="Kept, and not read. Alone, they need the pilot's acceptance."
    )
    acknowledged = BooleanField(default=False, help_text="Submit in spite of the warnings.")


class BudgetTotalsShape(Shape):
    """As stated and as recomputed, in the budget's own unit."""

    name = CharField(source="budget.name")
    unit = CharField(source="budget.unit", allow_blank=True)
    stated = shape_of(StatedTotals)(source="budget.stated")
    u = FloatField()
    dof = IntegerField(allow_null=True, help_text="Null for infinite, or with correlated rows.")
    is_correlated = BooleanField(help_text="Its degrees of freedom are then not defined.")
    k = FloatField()
    U = FloatField()
    correction = FloatField()
    warnings = Texts()


class BudgetCheckShape(Shape):
    budgets = BudgetTotalsShape(many=True, source="recomputed")
    gap = CharField(allow_blank=True, help_text="What they lack; empty if they are complete.")
    warnings = Texts()
    answers = TextsByKey(help_text="The rows that their owner says answer an influence quantity.")


class InfluenceAnswersShape(ReasonShape):
    answers = TextsByKey(help_text="A row's name, by required influence quantity.")


class BudgetPreviewShape(BudgetCheckShape, MappedShape):
    problems = ProblemShape(many=True, help_text="The errors and questions. Any is a refusal.")


class SubmittedBudgetCheckShape(BudgetCheckShape):
    """Nothing is recomputed from a budget that is accepted as a document."""

    reads_differently = BooleanField(help_text="Its originals no longer give these figures.")
    accepted_as_document = CharField(allow_blank=True, help_text="The pilot's reason, if so.")


class BudgetStartShape(Shape):
    title = CharField(source="label")
    budgets = shape_of(Budget)(many=True)


class AcceptanceShape(Shape):
    reason = CharField(help_text="The report prints it.")


def _read(
    files: list[File], mapping: SheetMapping | None, budgets: Sequence[Budget] = ()
) -> Reading[Budget]:
    """JSON goes through the reader of files too, so that the same checks hold for both."""
    if budgets and (files or mapping):
        raise InputError("Send either files, with or without a mapping, or budgets, but not both.")
    if not budgets:
        return reading.read(Entry(files=files, mapping=mapping))
    found = reading.read(Entry(files=[("budgets.csv", write_budgets(budgets))]))
    found.mapping = None
    return found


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
    gives=BudgetPreviewShape,
    status=200,
    **OWN,
)
def preview_budgets(viewer: Viewer, instrument: Instrument, **entry: Any) -> object:
    """Recompute budgets, and check them against the protocol and the results. Stores nothing.

    Files with errors are refused, unless there is a question to settle or you send a mapping.
    """
    found = _read(**entry)
    if found.errors and not (found.questions or entry["mapping"]):
        raise ReadError(*found.errors)
    check_size(found.values)
    checked = vars(check(viewer, instrument, found.values))
    problems = [*found.errors, *found.questions]
    return {
        **checked,
        **mapped(
            viewer, Kind.BUDGET, found, [] if entry["mapping"] else tables_in(entry["files"])[0]
        ),
        "problems": problems,
        "gap": "The reading has open questions or errors." if problems else checked["gap"],
        "warnings": [*reading.warnings_of(found), *checked["warnings"]],
    }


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
    mapping: SheetMapping | None = None,
    **terms: Any,
) -> object:
    """Submit all of an instrument's budgets as one version, and get the receipt."""
    found = _read(files, mapping, budgets)
    return submitting.submit_budget(
        viewer,
        instrument,
        found.checked(),
        files=[*files, *documents],
        mapping=found.mapping,
        warnings=reading.warnings_of(found),
        **terms,
    )


@routes.post(
    "instruments/{instrument_id}/budgets/influences/",
    Action.SEE_OWN_SUBMISSIONS,
    takes=InfluenceAnswersShape,
    gives=SubmittedShape,
    **OWN,
)
def answer_influences(viewer: Viewer, instrument: Instrument, **values: Any) -> object:
    """Say which rows of the current budgets answer required influence quantities.

    It replaces earlier answers, and the report prints it.
    """
    return submit_answers(viewer, instrument, **values)


@routes.get(
    "submissions/{submission_id}/budgets/",
    Action.SEE_SUBMISSIONS,
    gives=SubmittedBudgetCheckShape,
    **_VERSIONS,
)
def check_submitted_budgets(viewer: Viewer, budget: Submission) -> object:
    """Submitted budgets, recomputed and checked."""
    note_opening(viewer, budget)
    checked = vars(check(viewer, budget.instrument, contents.counted_budgets(budget)))
    accepted, doubt = contents.acceptance_of(budget), standing.doubt_about(viewer, budget)
    return checked | {
        "gap": "" if accepted else checked["gap"],
        "accepted_as_document": accepted,
        "reads_differently": bool(doubt and doubt.differs),
    }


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
