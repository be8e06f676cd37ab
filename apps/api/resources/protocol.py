from rest_framework.fields import CharField, DateTimeField, IntegerField, UUIDField

from apps.api.fields import Text, Upload, name_of
from apps.api.operations import Download, Page, Routes
from apps.api.resources.jobs import JobShape
from apps.api.shapes import FileShape, Shape
from apps.comparisons import protocol
from apps.comparisons.models import ProtocolVersion
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.records.downloads import download
from apps.reports import protocol as generated
from apps.reports.models import ReportVersion
from apps.submissions.entry import File

routes = Routes("Protocol")


class ProtocolVersionShape(Shape):
    id = UUIDField()
    number = IntegerField()
    created_at = DateTimeField()
    changes = CharField(allow_blank=True)
    file = FileShape()


class ProtocolChangesShape(Shape):
    changes = Text(max_length=4000, help_text="What has changed; needed after the first version.")


class ProtocolUploadShape(ProtocolChangesShape):
    file = Upload(help_text="A PDF or Word file.")


class ApprovalShape(Shape):
    participant_id = UUIDField(source="participant.pk")
    participant = name_of("participant")
    approved_at = DateTimeField(allow_null=True)


@routes.get("protocols/", Action.SEE_PROTOCOL, gives=Page(ProtocolVersionShape))
def list_protocols(viewer: Viewer) -> object:
    """The versions of the protocol, newest first. The public sees the latest, if published."""
    return ProtocolVersion.objects.visible_to(viewer).select_related("file")


@routes.post(
    "protocols/", Action.WRITE_PROTOCOL, takes=ProtocolUploadShape, gives=ProtocolVersionShape
)
def issue_protocol(viewer: Viewer, file: File, changes: str) -> object:
    """Issue a file as the next version."""
    return protocol.issue(viewer, *file, changes)


@routes.get("protocols/{protocolversion_id}/file/", Action.SEE_PROTOCOL, gives=Download)
def download_protocol(viewer: Viewer, version: ProtocolVersion) -> object:
    """The file of a version."""
    return download(version.file)


@routes.post("protocols/{protocolversion_id}/approve/", Action.APPROVE_PROTOCOL)
def approve_protocol(viewer: Viewer, version: ProtocolVersion) -> None:
    """Approve the latest version for the caller's institute."""
    protocol.approve(viewer, version)


@routes.get("protocols/approvals/", Action.SEE_SETUP, gives=Page(ApprovalShape))
def list_protocol_approvals(viewer: Viewer) -> object:
    """Which institutes have approved the latest version."""
    return [
        {"participant": who, "approved_at": at} for who, at in protocol.approvals_seen_by(viewer)
    ]


@routes.post(
    "protocols/previews/",
    Action.WRITE_PROTOCOL,
    takes=ProtocolChangesShape,
    gives=JobShape,
    status=202,
)
def preview_protocol(viewer: Viewer, changes: str) -> object:
    """Generate the next version from the set-up and the pilot's text, for the pilot's eyes."""
    return generated.preview(viewer, changes)


@routes.post(
    "protocols/previews/{reportversion_id}/issue/",
    Action.WRITE_PROTOCOL,
    gives=ProtocolVersionShape,
)
def issue_previewed_protocol(viewer: Viewer, preview: ReportVersion) -> object:
    """Issue a generated protocol as it was previewed."""
    return generated.issue(viewer, preview)
