from typing import Any

from rest_framework.fields import CharField, IntegerField, ListField, UUIDField

from apps.api.fields import Text, Texts, Upload
from apps.api.operations import Page, Routes
from apps.api.shapes import Shape
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.reports import citing, edited, layout
from apps.reports.models import Document, ReportVersion
from apps.reports.uploads.pdf import MAX_REPORT_BYTES
from apps.submissions.entry import File

routes = Routes("Finishing the report")
_REPORT, _PROTOCOL = Document.REPORT, Document.PROTOCOL


class CitableShape(Shape):
    mark = CharField(help_text="What to type in the text.")
    printed = CharField(help_text="What it prints now.")
    description = CharField(allow_blank=True)


class CitableQuery(Shape):
    q = Text(help_text="Words that each must have.")


class AuthorShape(Shape):
    name = CharField()
    affiliation = CharField()


class ArrangementShape(Shape):
    order = ListField(child=CharField(), default=list, help_text="Empty for the usual order.")
    left_out = ListField(child=CharField(), default=list)


class ArrangementInFullShape(ArrangementShape):
    optional = Texts(help_text="What can be left out.")


class LogoShape(Shape):
    file = Upload(help_text="PNG or JPEG. Its metadata is not kept.")


class EditedFilesShape(Shape):
    pdf = Upload(MAX_REPORT_BYTES)
    word = Upload(MAX_REPORT_BYTES, required=False)


class MissingFigureShape(Shape):
    table = CharField()
    place = CharField()
    figure = CharField()
    remark = CharField(allow_blank=True)


class FindingsShape(Shape):
    format = CharField()
    warnings = Texts()
    disclosures = Texts(help_text="What its readers get besides the text.")
    sought = IntegerField(help_text="How many reference values and DoE were looked for.")
    missing = MissingFigureShape(many=True)


class EditedPreviewShape(Shape):
    id = UUIDField(help_text="Of the preview to release.")
    findings = FindingsShape(many=True)


@routes.get("text/report/citable/", _REPORT.seen_with, takes=CitableQuery, gives=Page(CitableShape))
def list_citable(viewer: Viewer, q: str = "") -> object:
    """The tables, figures and computed values that the report's text can cite."""
    return citing.catalogue(viewer, _REPORT).search(q)


@routes.get("text/report/authors/", _REPORT.written_with, gives=Page(AuthorShape))
def list_offered_authors(viewer: Viewer) -> object:
    """The people who act for the institutes, for the section "authors"."""
    return citing.offered_authors(viewer, _REPORT)


@routes.get("text/report/sections/", _REPORT.seen_with, gives=ArrangementInFullShape)
def get_arrangement(viewer: Viewer) -> object:
    """The order of the report's numbered sections, and what is left out."""
    optional = list(layout.optional_titles(viewer))
    left_out = [key for key in layout.layout_of(viewer, _REPORT).left_out if key in optional]
    return {"order": [*layout.ordered_titles(viewer)], "left_out": left_out, "optional": optional}


@routes.put("text/report/sections/", _REPORT.written_with, takes=ArrangementShape)
def arrange_report(viewer: Viewer, **values: Any) -> None:
    """Reorder the report's sections, and leave out optional ones."""
    layout.arrange(viewer, **values)


@routes.post("text/report/logo/", _REPORT.written_with, takes=LogoShape)
def set_report_logo(viewer: Viewer, file: File) -> None:
    """Put a logo on the report's title page."""
    layout.set_logo(viewer, _REPORT, file)


@routes.delete("text/report/logo/", _REPORT.written_with)
def remove_report_logo(viewer: Viewer) -> None:
    """Released versions keep it."""
    layout.set_logo(viewer, _REPORT, None)


@routes.post("text/protocol/logo/", _PROTOCOL.written_with, takes=LogoShape)
def set_protocol_logo(viewer: Viewer, file: File) -> None:
    """Put a logo on the generated protocol's title page."""
    layout.set_logo(viewer, _PROTOCOL, file)


@routes.delete("text/protocol/logo/", _PROTOCOL.written_with)
def remove_protocol_logo(viewer: Viewer) -> None:
    """Issued versions keep it."""
    layout.set_logo(viewer, _PROTOCOL, None)


def _previews(viewer: Viewer) -> Any:
    return ReportVersion.objects.visible_to(viewer).filter(is_preview=True, run__isnull=False)


@routes.post(
    "reports/previews/{reportversion_id}/edited/",
    Action.WRITE_REPORT,
    takes=EditedFilesShape,
    gives=EditedPreviewShape,
    among=_previews,
)
def add_edited_files(viewer: Viewer, preview: ReportVersion, **files: File) -> object:
    """Check the pilot's own PDF and Word file. Gives a new preview that holds them."""
    made = edited.attach(viewer, preview, **files)
    return {"id": made.pk, "findings": edited.findings(viewer, made)}


@routes.get(
    "reports/previews/{reportversion_id}/edited/",
    Action.SEE_EVALUATION,
    gives=EditedPreviewShape,
    among=_previews,
)
def get_findings(viewer: Viewer, preview: ReportVersion) -> object:
    """What a preview's edited files hold and lack. Empty if it has none."""
    return {"id": preview.pk, "findings": edited.findings(viewer, preview)}
