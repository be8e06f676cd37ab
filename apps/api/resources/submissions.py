from typing import Any

from django.db.models import Exists, OuterRef, QuerySet, prefetch_related_objects
from drf_spectacular.utils import extend_schema_field
from rest_framework.fields import (
    BooleanField,
    CharField,
    ChoiceField,
    DateTimeField,
    DictField,
    IntegerField,
    SerializerMethodField,
    UUIDField,
)

from apps.api.designs import API_DESIGNS
from apps.api.fields import Texts, name_of
from apps.api.operations import Download, Page, Routes
from apps.api.resources.mappings import MappingField
from apps.api.shapes import FileShape, Shape, shape_of
from apps.comparisons import audit
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer
from apps.formats.mapping import write_mapping
from apps.metrology.artefact.snapshot import Result
from apps.metrology.budget import Budget
from apps.metrology.network.snapshot import Observation
from apps.records.downloads import attachment, download
from apps.submissions import contents, receipts, sources
from apps.submissions.differences import Difference, differences
from apps.submissions.models import Kind, Occasion, Submission, SubmittedFile
from apps.submissions.results import results_in

routes = Routes("Submissions and receipts")
# The field that holds a design's rows of results.
ROWS_KEY = {key: design.rows_key for key, design in API_DESIGNS.items()}
_HISTORY: dict[str, Any] = {"among": lambda viewer: Submission.objects.history_for(viewer)}


class ReceiptShape(Shape):
    id = UUIDField(help_text="The submission's.")
    comparison = CharField(source="names.comparison")
    participant = CharField(source="names.institute")
    instrument = CharField(source="names.instrument")
    kind = ChoiceField(Kind.choices)
    version = IntegerField()
    received_at = DateTimeField(source="created_at")
    author = CharField(source="names.author")
    sha256 = CharField(help_text="Of the submission's record.")
    late = BooleanField()
    occasion = ChoiceField(Occasion.choices)
    after_sealing = BooleanField()


class SubmittedShape(ReceiptShape):
    repeated = BooleanField(help_text="The same was in already, and this is its receipt.")


class DeliveryReceiptShape(Shape):
    participant = CharField(source="institute")
    instrument = CharField()
    kind = ChoiceField(Kind.choices)
    received_at = DateTimeField(source="received")
    author = CharField()
    sha256 = CharField()
    late = BooleanField()
    imported = BooleanField()


class SubmissionShape(Shape):
    id = UUIDField()
    kind = ChoiceField(Kind.choices)
    participant_id = UUIDField()
    participant = name_of("participant")
    instrument_id = UUIDField()
    instrument = name_of("instrument")
    is_current = BooleanField(help_text="The version that counts.")
    receipt = SerializerMethodField(help_text="Null for an organiser, who sees no history.")

    @extend_schema_field(ReceiptShape(allow_null=True))
    def get_receipt(self, submission: Any) -> object:
        return ReceiptShape(submission).data if submission.shows_history else None


class OriginalShape(Shape):
    id = UUIDField()
    file = FileShape()


class HistoryShape(Shape):
    reason = CharField(allow_blank=True)
    warnings = Texts(help_text="Those that the author acknowledged.")
    differences = shape_of(Difference)(many=True, help_text="From the version that it replaced.")


class SubmissionContentShape(SubmissionShape):
    """By its kind, it has answers, observations, results, budgets or withdrawn."""

    answers = DictField(child=CharField(), required=False)
    observations = shape_of(Observation)(many=True, required=False)
    results = shape_of(Result)(many=True, required=False)
    budgets = shape_of(Budget)(many=True, required=False)
    withdrawn = BooleanField(required=False)
    originals = OriginalShape(many=True, source="files")
    mapping = MappingField(allow_null=True, help_text="How the originals were read, if they were.")
    history = HistoryShape(allow_null=True)


class SubmissionQuery(Shape):
    kind = ChoiceField(Kind.choices, required=False)
    instrument_id = UUIDField(required=False)
    participant_id = UUIDField(required=False)
    is_current = BooleanField(required=False)


def _visible(viewer: Viewer) -> QuerySet[Any]:
    visible = Submission.objects.visible_to(viewer)
    return visible.select_related("participant", "instrument").annotate(
        is_current=Exists(visible.current().filter(pk=OuterRef("pk"))),
        shows_history=Exists(Submission.objects.history_for(viewer).filter(pk=OuterRef("pk"))),
    )


def note_opening(viewer: Viewer, submission: Submission, part: str = "") -> None:
    """In the pages' words, so that one visit makes one entry."""
    what = (
        f"the uncertainty budget of {submission.instrument}"
        if submission.kind == Kind.BUDGET
        else submission
    )
    audit.record_opening(viewer, f"{part}{what}", submission.participant)


@routes.get(
    "submissions/", Action.SEE_SUBMISSIONS, takes=SubmissionQuery, gives=Page(SubmissionShape)
)
def list_submissions(viewer: Viewer, **filters: Any) -> object:
    """The versions that the caller may open, without their values. A participant gets its own."""
    rows = _visible(viewer).filter(**filters).defer("content", "source", "warnings")
    return rows.order_by("participant__name", "instrument__name", "kind", "-version")


@routes.get(
    "submissions/{submission_id}/",
    Action.SEE_SUBMISSIONS,
    gives=SubmissionContentShape,
    among=_visible,
)
def get_submission(viewer: Viewer, submission: Any) -> object:
    """One version, with its values. Opening another institute's is recorded."""
    note_opening(viewer, submission)
    prefetch_related_objects([submission], "files__file")
    submission.mapping = sources.mapping_of(submission)
    match submission.kind:
        case Kind.ANNEX_A | Kind.INFLUENCES:
            submission.answers = contents.answers_in(submission)
        case Kind.RESULTS:
            setattr(submission, ROWS_KEY[viewer.comparison.design], results_in(submission))
        case Kind.BUDGET:
            submission.budgets = contents.budgets_in(submission)
        case Kind.WITHDRAWAL:
            submission.withdrawn = contents.withdraws(submission)
    if submission.shows_history:
        changes = differences(submission) if submission.version > 1 else []
        submission.history = vars(submission) | {"differences": changes}
        if contents.acceptance_of(submission):  # its warnings quote what was recomputed
            submission.history["warnings"] = []
    return submission


@routes.get(
    "submissions/{submission_id}/receipt/", Action.SEE_HISTORY, gives=ReceiptShape, **_HISTORY
)
def get_receipt(viewer: Viewer, submission: Submission) -> object:
    """The receipt of one version."""
    return submission


@routes.get("submissions/{submission_id}/record/", Action.SEE_HISTORY, gives=Download, **_HISTORY)
def download_record(viewer: Viewer, submission: Submission) -> object:
    """The text whose SHA-256 is on the receipt."""
    note_opening(viewer, submission, "the record of ")
    name = f"{submission.instrument}-{submission.kind}-v{submission.version}.json"
    return attachment(name, submission.record(submission.originals))


@routes.get("submissions/{submission_id}/mapping/", Action.SEE_SUBMISSIONS, gives=Download)
def download_mapping(viewer: Viewer, submission: Submission) -> object:
    """The roles with which its originals were read, as the command line takes them."""
    if (mapping := sources.mapping_of(submission)) is None:
        raise Hidden
    note_opening(viewer, submission, "a file of ")
    return attachment(sources.file_name(submission), write_mapping(mapping))


@routes.get("originals/{submittedfile_id}/", Action.SEE_SUBMISSIONS, gives=Download)
def download_original(viewer: Viewer, original: SubmittedFile) -> object:
    """A file as it was uploaded."""
    note_opening(viewer, original.submission, "a file of ")
    return download(original.file)


@routes.get("receipts/", Action.SEE_RECEIPTS, gives=Page(DeliveryReceiptShape))
def list_receipts(viewer: Viewer) -> object:
    """The last delivery of each kind before the closing. A participant gets its own."""
    return receipts.receipts_seen_by(viewer)
