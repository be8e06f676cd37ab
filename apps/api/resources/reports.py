from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework.fields import (
    BooleanField,
    CharField,
    ChoiceField,
    DateTimeField,
    IntegerField,
    ListField,
    SerializerMethodField,
    UUIDField,
)

from apps.api.fields import Reference, Text, Texts, name_of
from apps.api.operations import Download, Page, Routes
from apps.api.resources.comparisons import StageChangeShape
from apps.api.resources.jobs import JobShape
from apps.api.resources.runs import EVALUATION, as_evaluated
from apps.api.shapes import FileShape, Shape, shape_of
from apps.comparisons import audit
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.evaluations.models import Run
from apps.evaluations.published import figures_of
from apps.pages.routes import Site
from apps.records.downloads import download
from apps.reports import amendments, plans, published, readiness, releases
from apps.reports.models import Kind, PublishedResult, ReportFile, ReportVersion

routes = Routes("Reports")
_KINDS = [
    (kind.value, kind.label) for kind in Kind if kind not in (Kind.PROTOCOL, Kind.CORRIGENDUM)
]


class ReportShape(Shape):
    id = UUIDField()
    kind = ChoiceField(Kind.choices)
    number = IntegerField()
    is_preview = BooleanField()
    created_at = DateTimeField()
    method = CharField(allow_blank=True)
    candidates = Texts(help_text="The methods that it shows.")
    is_public = BooleanField()
    doi = CharField(source="current_doi", allow_blank=True)
    audit_head = CharField(allow_blank=True, help_text="The head of the audit trail's chain.")


class ReportFileShape(Shape):
    id = UUIDField()
    format = ChoiceField(releases.FILES)
    participant = name_of("participant", allow_null=True, help_text="Whose statement it is.")
    file = FileShape()


class ReportInFullShape(ReportShape):
    changes = Texts()
    confidential_changes = Texts(help_text="Against a confidential version, so not printed.")
    warnings = Texts()
    files = ReportFileShape(many=True)


class ReportQuery(Shape):
    kind = ChoiceField(Kind.choices, required=False)
    is_preview = BooleanField(required=False)


class FormatsShape(Shape):
    formats = ListField(
        child=ChoiceField(releases.DOWNLOADS),
        default=list(releases.DOWNLOADS),
        help_text="By default all. A public report always has all.",
    )


class ReportPlanShape(FormatsShape):
    kind = ChoiceField(_KINDS)
    run_ids = ListField(
        child=Reference(Run),
        source="runs",
        default=list,
        max_length=100,
        help_text="For Draft A, one of each candidate method; its tables follow the first. "
        "For Draft B for approval, one. The public reports inherit theirs.",
    )
    note = Text(help_text="What has changed, one change on each line.")
    doi = Text(help_text="Of the final report, if it is known. It can be added later.")


class DoiShape(Shape):
    doi = CharField()


class CorrigendumShape(Shape):
    text = CharField(help_text="What is wrong and what is right, in Markdown.")


class ReleaseOutlookShape(Shape):
    kind = ChoiceField(_KINDS)
    change = StageChangeShape()
    lacks_authors = BooleanField(help_text="A warning: it would name no authors.")


class PublishedResultShape(Shape):
    slug = CharField(source="comparison.slug")
    identifier = CharField(source="comparison.identifier")
    simulated = BooleanField(source="comparison.simulated")
    participant = CharField(source="institute")
    instrument = CharField()
    in_pilot_study = BooleanField()
    degrees_of_equivalence = SerializerMethodField()

    @extend_schema_field(shape_of(published.Degree)(many=True))
    def get_degrees_of_equivalence(self, result: PublishedResult) -> object:
        return published.degrees_of(result)


class PublishedQuery(Shape):
    participant = CharField(source="institute__iexact", required=False)
    instrument = CharField(source="instrument__iexact", required=False)


def _downloads(viewer: Viewer) -> QuerySet[ReportFile]:
    return ReportFile.objects.visible_to(viewer).filter(format__in=releases.FILES)


@routes.get("reports/", Action.SEE_SUMMARY, takes=ReportQuery, gives=Page(ReportShape))
def list_reports(viewer: Viewer, **filters: Any) -> object:
    """The releases that the caller may read, and the pilot's previews, newest first."""
    return ReportVersion.objects.visible_to(viewer).filter(**filters)


@routes.post("reports/", Action.RELEASE, takes=ReportPlanShape, gives=JobShape, status=202)
def release_report(viewer: Viewer, kind: str, **plan: Any) -> object:
    """Release the next version with no preview. What is released cannot be taken back."""
    return releases.release(viewer, Kind(kind), **plan)


@routes.get("reports/next/", Action.RELEASE, gives=Page(ReleaseOutlookShape))
def list_next_releases(viewer: Viewer) -> object:
    """What can be released next, what is missing for it, and who will see what afterwards."""
    return [
        {
            "kind": kind,
            "change": readiness.outlook(viewer, kind),
            "lacks_authors": readiness.lacks_authors(viewer, kind),
        }
        for kind in plans.kinds_on_offer(viewer)
    ]


@routes.post(
    "reports/previews/", Action.WRITE_REPORT, takes=ReportPlanShape, gives=JobShape, status=202
)
def preview_report(viewer: Viewer, kind: str, **plan: Any) -> object:
    """Make the next version for the pilot's eyes."""
    return releases.preview(viewer, Kind(kind), **plan)


@routes.post(
    "reports/previews/{reportversion_id}/release/",
    Action.RELEASE,
    takes=FormatsShape,
    gives=JobShape,
    status=202,
)
def release_previewed_report(viewer: Viewer, preview: ReportVersion, formats: list[str]) -> object:
    """Release exactly what was previewed."""
    return releases.release_previewed(viewer, preview, formats)


@routes.get("reports/{reportversion_id}/", Action.SEE_SUMMARY, gives=ReportInFullShape)
def get_report(viewer: Viewer, version: ReportVersion) -> object:
    """A release or a preview, with its files."""
    files = _downloads(viewer).filter(version=version).select_related("participant")
    derived = {"is_public": version.is_public, "current_doi": version.current_doi}
    return vars(version) | derived | {"files": files.order_by("format", "file__name")}


@routes.put("reports/{reportversion_id}/doi/", Action.AMEND_REPORT, takes=DoiShape)
def set_doi(viewer: Viewer, version: ReportVersion, doi: str) -> None:
    """Add the DOI of the published final report or of a corrigendum. No file changes."""
    amendments.add_doi(viewer, version, doi)


@routes.post(
    "corrigenda/previews/", Action.AMEND_REPORT, takes=CorrigendumShape, gives=JobShape, status=202
)
def preview_corrigendum(viewer: Viewer, text: str) -> object:
    """Make the next corrigendum to the final report, for the pilot's eyes."""
    return amendments.preview_corrigendum(viewer, text)


@routes.post(
    "corrigenda/previews/{reportversion_id}/publish/", Action.AMEND_REPORT, gives=ReportShape
)
def publish_corrigendum(viewer: Viewer, preview: ReportVersion) -> object:
    """Publish exactly what was previewed, beside the final report."""
    return amendments.publish_corrigendum(viewer, preview)


@routes.get("reports/files/{reportfile_id}/", Action.SEE_SUMMARY, gives=Download, among=_downloads)
def download_report_file(viewer: Viewer, row: ReportFile) -> object:
    """One file of a release or a preview."""
    if row.version.is_preview and row.version.kind != Kind.PROTOCOL:
        audit.record_opening(viewer, "a preview of the report")
    return download(row.file)


@routes.get("result/", Action.SEE_PUBLIC_REPORT, gives=EVALUATION)
def get_published_result(viewer: Viewer) -> object:
    """The result of the published report, as `keycomp evaluate --json` prints it."""
    return as_evaluated(*figures_of(viewer.comparison))


@routes.get(
    "published-results/", Site.PUBLIC, takes=PublishedQuery, gives=Page(PublishedResultShape)
)
def list_published_results(user: object, **filters: str) -> object:
    """Each instrument's degrees of equivalence, across the published comparisons."""
    rows = PublishedResult.objects.current().filter(**filters).select_related("comparison")
    return rows.order_by("created_at", "instrument")
