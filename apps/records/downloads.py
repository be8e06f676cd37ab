"""Files leave the site only as attachments, so a browser never runs one."""

from django.core.files.storage import default_storage
from django.http import FileResponse, HttpResponse
from django.utils.http import content_disposition_header

from apps.records.models import StoredFile

_BYTES = "application/octet-stream"


def download(stored: StoredFile) -> FileResponse:
    file = default_storage.open(stored.path)
    return FileResponse(file, as_attachment=True, filename=stored.name, content_type=_BYTES)


def attachment(name: str, data: bytes) -> HttpResponse:
    """A file made for this request."""
    name = "".join(c if c.isprintable() and c not in "/\\" else "_" for c in name)
    disposition = str(content_disposition_header(True, name))
    return HttpResponse(data, content_type=_BYTES, headers={"Content-Disposition": disposition})
