from typing import Any

from rest_framework.fields import BooleanField, ChoiceField, DateTimeField, UUIDField

from apps.api.fields import name_of
from apps.api.operations import Page, Routes
from apps.api.refusals import ProblemShape
from apps.api.resources.instruments import ReasonShape
from apps.api.resources.mappings import MappingField, QuestionShape, given_mapping, questions_of
from apps.api.resources.submissions import ROWS_KEY, SubmittedShape, note_opening
from apps.api.shapes import Shape, shape_of
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.formats.mapping import SheetMapping
from apps.metrology.artefact.snapshot import Result
from apps.metrology.budget import Budget
from apps.metrology.network.snapshot import Observation
from apps.submissions.models import Kind, Rereading
from apps.submissions.rereading import answering, standing
from apps.submissions.rereading.checking import read_again

routes = Routes("Files read again")


class RereadingShape(Shape):
    """A submission whose originals now read differently from what is stored."""

    id = UUIDField()
    submission_id = UUIDField()
    kind = ChoiceField(Kind.choices, source="submission.kind")
    participant = name_of("submission.participant")
    instrument = name_of("submission.instrument")
    kept_at = DateTimeField(allow_null=True, help_text="When its institute kept what is stored.")


class NewReadingShape(RereadingShape):
    """By its kind, it has observations, results or budgets, as they read now."""

    observations = shape_of(Observation)(many=True, required=False)
    results = shape_of(Result)(many=True, required=False)
    budgets = shape_of(Budget)(many=True, required=False)
    problems = ProblemShape(many=True)
    questions = QuestionShape(many=True)
    mapping = MappingField(allow_null=True)


class NewReadingConfirmationShape(ReasonShape):
    mapping = given_mapping()
    acknowledged = BooleanField(default=False, help_text="Submit in spite of the warnings.")


@routes.get("rereadings/", Action.SEE_HISTORY, gives=Page(RereadingShape))
def list_rereadings(viewer: Viewer) -> object:
    """The submissions whose originals now read differently, and that wait for their institute."""
    return standing.open_to(viewer)


@routes.get("rereadings/{rereading_id}/", Action.SEE_HISTORY, gives=NewReadingShape)
def get_rereading(viewer: Viewer, rereading: Any) -> object:
    """How the originals read now. Stores nothing."""
    submission = rereading.submission
    note_opening(viewer, submission)
    reading = read_again(submission).reading
    key = "budgets" if submission.kind == Kind.BUDGET else ROWS_KEY[viewer.comparison.design]
    found = {key: reading.values, "problems": reading.errors, "mapping": reading.mapping}
    return vars(rereading) | found | {"submission": submission, "questions": questions_of(reading)}


@routes.post(
    "rereadings/{rereading_id}/confirmation/",
    Action.SEE_OWN_SUBMISSIONS,
    takes=NewReadingConfirmationShape,
    gives=SubmittedShape,
)
def confirm_rereading(
    viewer: Viewer, rereading: Rereading, mapping: SheetMapping | None, **terms: Any
) -> object:
    """Submit the new reading of the stored originals as a new version, and get the receipt.

    If no value or uncertainty that the evaluation uses changes, that needs no notice and nobody's
    agreement. Otherwise it is a replacement, a correction or a proposal, as the stage has it.
    """
    return answering.confirm(viewer, rereading, mapping, **terms)


@routes.post("rereadings/{rereading_id}/keep/", Action.SEE_OWN_SUBMISSIONS)
def keep_stored_figures(viewer: Viewer, rereading: Rereading) -> None:
    """Answer that the stored figures are the ones meant, as after changing them by hand."""
    answering.keep_stored(viewer, rereading)
