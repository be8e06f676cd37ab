"""Uploaded PDFs: published as they are, or appended as a copy of their pages."""

import base64
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from apps.formats.limits import MEGABYTE, check_file_size
from apps.formats.problems import refusal
from apps.reports.contents.wording import listed
from apps.reports.uploads.inspection import Inspection, disclosures

MAX_REPORT_BYTES, MAX_REPORT_PAGES = 45 * MEGABYTE, 2000
MAX_APPENDIX_BYTES, MAX_APPENDIX_PAGES = 10 * MEGABYTE, 200

_SCRIPT = Path(__file__).with_name("pdf_process.py")
_SECONDS = 100  # by the clock; the process limits its own CPU time
_PROPERTIES = ("Author", "Title", "Subject", "Keywords")


def inspect_pdf(data: bytes, name: str) -> Inspection:
    """For a file that will be published byte for byte. Refuses one that could act."""
    found = _read(data, name, MAX_REPORT_BYTES, MAX_REPORT_PAGES)
    if found["active"]:
        raise refusal(name, f"holds {listed(found['active'])}; print it to a new PDF")
    properties = {key.lower(): found["properties"].get(key, "") for key in _PROPERTIES}
    extras = {"comment": found["comments"], "attached_file": found["attachments"]}
    said = tuple(disclosures(found["text"], properties, **extras))
    return Inspection(content=data, text=found["text"], disclosures=said, pages=found["pages"])


def copy_pages(data: bytes, name: str) -> Inspection:
    """A new PDF of the pages alone: no properties, attached files, scripts, links or old drafts."""
    found = _read(data, name, MAX_APPENDIX_BYTES, MAX_APPENDIX_PAGES, "pages")
    content = base64.b64decode(found["copy"])
    check_file_size(len(content), name, MAX_APPENDIX_BYTES)
    said = list(disclosures(found["text"], {}))
    if found["comments"]:
        said.append("Its comments and stamps are drawn on the pages, over text that stays.")
    if found["attachments"]:
        said.append("The files that were attached to it are left out.")
    return Inspection(
        content=content, text=found["text"], disclosures=tuple(said), pages=found["pages"]
    )


def _read(data: bytes, name: str, most_bytes: int, most_pages: int, *options: str) -> Any:
    check_file_size(len(data), name, most_bytes)
    if not data.startswith(b"%PDF-"):
        raise refusal(name, "this is not a PDF; save or print the document as one")
    command = [sys.executable, "-P", str(_SCRIPT), str(most_pages), *options]
    try:
        done = subprocess.run(  # noqa: S603 (our own script; the file is only its input)
            command, input=data, capture_output=True, timeout=_SECONDS, check=True
        )
    except subprocess.SubprocessError:
        cause = "it is damaged or protected, or over the limit of memory or time"
        raise refusal(name, f"cannot be read as a PDF: {cause}; print it to a new one") from None
    found = json.loads(done.stdout)
    if found.get("encrypted"):
        raise refusal(name, "is protected by a password; save it without one")
    if not 0 < found["pages"] <= most_pages:
        raise refusal(name, f"has {found['pages']} pages, and must have from 1 to {most_pages}")
    return found
