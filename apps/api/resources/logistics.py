from typing import Any

from rest_framework.fields import CharField, UUIDField

from apps.api.fields import Text, Upload, name_of
from apps.api.operations import Download, Page, Routes
from apps.api.shapes import FileShape, RowShape, Shape
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.planning import deadlines, logistics
from apps.planning.models import LogisticsDocument, Needs
from apps.records.downloads import download
from apps.submissions.entry import File

routes = Routes("Logistics")
_DOCUMENT = "logistics/documents/{logisticsdocument_id}/"


class NotesShape(Shape):
    text = CharField(allow_blank=True)


class DocumentShape(Shape):
    id = UUIDField()
    title = CharField()
    file = FileShape()


class DocumentUploadShape(Shape):
    file = Upload()
    title = Text(max_length=200, help_text="By default, the file's name.")


class NeedsShape(RowShape):
    participant_id = UUIDField(read_only=True)
    participant = name_of("participant")

    class Meta:
        model = Needs
        fields = ["participant_id", "participant", *Needs.KINDS, "remarks"]


@routes.get("logistics/notes/", Action.SEE_LOGISTICS, gives=NotesShape)
def get_logistics_notes(viewer: Viewer) -> object:
    """The travel and shipping notes."""
    return {"text": deadlines.plan_of(viewer).logistics}


@routes.put("logistics/notes/", Action.PLAN, takes=NotesShape)
def write_logistics_notes(viewer: Viewer, text: str) -> None:
    """Replace the notes."""
    logistics.write_notes(viewer, text)


@routes.get("logistics/documents/", Action.SEE_LOGISTICS, gives=Page(DocumentShape))
def list_documents(viewer: Viewer) -> object:
    """Maps, customs forms, packing instructions and the like."""
    return LogisticsDocument.objects.visible_to(viewer).select_related("file")


@routes.post("logistics/documents/", Action.PLAN, takes=DocumentUploadShape, gives=DocumentShape)
def add_document(viewer: Viewer, file: File, title: str) -> object:
    """Add a document, which every participant can download."""
    return logistics.add_document(viewer, title, *file)


@routes.get(_DOCUMENT, Action.SEE_LOGISTICS, gives=Download)
def download_document(viewer: Viewer, document: LogisticsDocument) -> object:
    """A document's file."""
    return download(document.file)


@routes.delete(_DOCUMENT, Action.PLAN)
def remove_document(viewer: Viewer, document: LogisticsDocument) -> None:
    """Remove a document."""
    logistics.remove_document(viewer, document)


@routes.get("logistics/needs/", Action.SEE_LOGISTICS, gives=Page(NeedsShape))
def list_needs(viewer: Viewer) -> object:
    """What the institutes ask of the organiser. A participant gets its own."""
    return Needs.objects.visible_to(viewer).select_related("participant")


@routes.post("logistics/needs/", Action.TAKE_PART, takes=NeedsShape, gives=NeedsShape, status=200)
def state_needs(viewer: Viewer, **values: Any) -> object:
    """Say what the caller's institute needs. What is left out stays as it was."""
    logistics.state_needs(viewer, **values)
    return logistics.own_needs(viewer)
