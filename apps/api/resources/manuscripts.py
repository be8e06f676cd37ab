from typing import Any

from rest_framework.fields import BooleanField, CharField, ChoiceField, UUIDField

from apps.api.fields import Text, Upload
from apps.api.operations import Download, Page, Routes
from apps.api.shapes import Shape
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.records.downloads import download
from apps.reports import manuscript
from apps.reports.models import Document, Illustration
from apps.submissions.entry import File

routes = Routes("The pilot's text")


class SectionShape(Shape):
    section = CharField(source="section.key")
    title = CharField(source="section.title")
    text = CharField(allow_blank=True, help_text="Markdown. A <!-- note --> is printed nowhere.")
    is_written = BooleanField(help_text="If not, the text is the default.")
    with_marks = BooleanField(help_text="If not, its $, [^1] and {{…}} are ordinary text.")
    revision = CharField()


class SectionTextShape(Shape):
    section = CharField()
    text = CharField(allow_blank=True, allow_null=True, help_text="Null goes back to the default.")
    revision = Text(help_text="Of the text that this replaces, so as to overwrite nobody's.")


class FigureShape(Shape):
    id = UUIDField(read_only=True)
    document = ChoiceField(Document.choices, read_only=True)
    section = CharField()
    caption = CharField(max_length=500)
    file = Upload(write_only=True, help_text="PNG or JPEG. Its metadata is not kept.")


def _write(viewer: Viewer, document: Document, section: str, **values: Any) -> object:
    manuscript.write(viewer, document, section, **values)
    return manuscript.parts(viewer, document)[section]


@routes.get("text/report/", Document.REPORT.seen_with, gives=Page(SectionShape))
def list_report_sections(viewer: Viewer) -> object:
    """The parts of the report that the pilot writes."""
    return list(manuscript.parts(viewer, Document.REPORT).values())


@routes.post(
    "text/report/",
    Document.REPORT.written_with,
    takes=SectionTextShape,
    gives=SectionShape,
    status=200,
)
def write_report_section(viewer: Viewer, **values: Any) -> object:
    """Save one part of the report."""
    return _write(viewer, Document.REPORT, **values)


@routes.post(
    "text/report/figures/", Document.REPORT.written_with, takes=FigureShape, gives=FigureShape
)
def add_report_figure(viewer: Viewer, section: str, caption: str, file: File) -> object:
    """Add a figure after the pilot's text in a section of the report."""
    return manuscript.add_figure(viewer, Document.REPORT, section, caption, *file)


@routes.get("text/protocol/", Document.PROTOCOL.seen_with, gives=Page(SectionShape))
def list_protocol_sections(viewer: Viewer) -> object:
    """The parts of the generated protocol that the pilot writes."""
    return list(manuscript.parts(viewer, Document.PROTOCOL).values())


@routes.post(
    "text/protocol/",
    Document.PROTOCOL.written_with,
    takes=SectionTextShape,
    gives=SectionShape,
    status=200,
)
def write_protocol_section(viewer: Viewer, **values: Any) -> object:
    """Save one part of the protocol."""
    return _write(viewer, Document.PROTOCOL, **values)


@routes.post(
    "text/protocol/figures/", Document.PROTOCOL.written_with, takes=FigureShape, gives=FigureShape
)
def add_protocol_figure(viewer: Viewer, section: str, caption: str, file: File) -> object:
    """Add a figure after the pilot's text in a section of the protocol."""
    return manuscript.add_figure(viewer, Document.PROTOCOL, section, caption, *file)


@routes.get("text/figures/", Action.SEE_EVALUATION_INPUTS, gives=Page(FigureShape))
def list_figures(viewer: Viewer) -> object:
    """The figures that the pilot has added."""
    return Illustration.objects.visible_to(viewer)


@routes.get("text/figures/{illustration_id}/", Action.SEE_EVALUATION_INPUTS, gives=Download)
def download_figure(viewer: Viewer, figure: Illustration) -> object:
    """A figure's picture."""
    return download(figure.file)


@routes.delete("text/figures/{illustration_id}/", Action.SEE_EVALUATION_INPUTS)
def remove_figure(viewer: Viewer, figure: Illustration) -> None:
    """Remove a figure, while its document can be written. Released versions keep it."""
    manuscript.remove_figure(viewer, figure)
