"""A script: a PDF on standard input, and what it holds as JSON on standard output.

PDF libraries build all that a file declares, so they run where memory and time are limited.
With the argument "pages", the answer also has a copy that holds the pages and nothing else.
"""

import base64
import io
import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pypdf
import pypdfium2
import typst
from pypdf.generic import IndirectObject

_MEMORY_BYTES = 2**30
_CPU_SECONDS = 40
_ACTIVE = {
    **dict.fromkeys(("/JavaScript", "/JS", "/XFA"), "a script"),
    **dict.fromkeys(("/Launch", "/GoToE", "/ImportData"), "an action that opens another file"),
    "/SubmitForm": "a form that sends data",
    **dict.fromkeys(("/RichMedia", "/Rendition", "/Movie", "/Sound"), "sound or video"),
}
# What only draws or describes a page, and holds no action.
_PASSIVE = ("/StructTreeRoot", "/Contents", "/Resources", "/AP", "/Metadata", "/EF")
_NO_COMMENTS = ("/Link", "/Popup", "/Widget")
_COPY = b"""
#set page(width: auto, height: auto, margin: 0pt)
#set document(date: none)
#for number in range(1, int(sys.inputs.pages) + 1) { page(image("source.pdf", page: number)) }
"""


def _limit() -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (_CPU_SECONDS, _CPU_SECONDS))
        resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_BYTES, _MEMORY_BYTES))


def _dictionaries(root: Any) -> Iterator[dict[str, Any]]:
    waiting, seen = [root], set()
    while waiting:
        if isinstance(item := waiting.pop(), IndirectObject):
            if item.idnum not in seen:
                seen.add(item.idnum)
                waiting.append(item.get_object())
        elif isinstance(item, dict):
            yield item
            waiting += (value for key, value in item.items() if key not in _PASSIVE)
        elif isinstance(item, list):
            waiting += item


def _structure(reader: pypdf.PdfReader) -> dict[str, Any]:
    active, attachments, comments = set(), 0, 0
    for item in _dictionaries(reader.root_object):
        kinds = [str(item[key]) for key in ("/S", "/Subtype") if key in item]
        active |= {_ACTIVE[name] for name in (*item, *kinds) if name in _ACTIVE}
        attachments += "/EF" in item
        comments += "/Rect" in item and "/Subtype" in item and kinds[-1] not in _NO_COMMENTS
    return {"active": sorted(active), "attachments": attachments, "comments": comments}


def _pages_alone(document: Any) -> bytes:
    """Form fields, signatures and comments are drawn into the page, as a printer would."""
    for page in document:
        pypdfium2.raw.FPDFPage_Flatten(page, pypdfium2.raw.FLAT_NORMALDISPLAY)
    with TemporaryDirectory(prefix="keycomp-") as root:
        document.save(Path(root, "source.pdf"))
        Path(root, "copy.typ").write_bytes(_COPY)
        copy: bytes = typst.compile(
            str(Path(root, "copy.typ")),
            root=root,
            ignore_system_fonts=True,
            sys_inputs={"pages": str(len(document))},
        )
    return copy


def _read(data: bytes, most_pages: int, copies: bool) -> dict[str, Any]:
    reader = pypdf.PdfReader(io.BytesIO(data))
    if reader.is_encrypted:
        return {"encrypted": True}
    document = pypdfium2.PdfDocument(data)
    if len(document) > most_pages:
        return {"pages": len(document)}
    found = _structure(reader) | {"pages": len(document)}
    found["properties"] = document.get_metadata_dict(skip_empty=True)
    if copies:
        copy = _pages_alone(document)
        found["copy"] = base64.b64encode(copy).decode()
        document = pypdfium2.PdfDocument(copy)
    found["text"] = "\n".join(page.get_textpage().get_text_range() for page in document)
    return found


def main() -> None:
    _limit()
    print(json.dumps(_read(sys.stdin.buffer.read(), int(sys.argv[1]), "pages" in sys.argv)))


if __name__ == "__main__":
    main()
