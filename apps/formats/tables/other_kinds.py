"""Files that hold no table that can be read, and what to tell their senders."""

import re
import struct

from apps.formats.archive import Archive

COMPOUND_FILE = b"\xd0\xcf\x11\xe0"

_SAVE = "save it as .xlsx, .docx or CSV"
_OLD_WORD = "this is an old Word file (.doc); open it in Word, and save it as .docx"
_SLIDES = "this is a presentation; copy its table into a workbook or a Word document"
_MARKUP = re.compile(
    rb"(?:\xef\xbb\xbf)?\s{0,100}"
    rb"(?:(?P<PDF>%PDF-)|(?P<RTF>\{\\rtf)|(?P<XML><\?xml)|(?P<HTML><(?:!doctype|html|table)))",
    re.IGNORECASE,
)
_SIGNATURES = {
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|....ftyphei": (
        "this is a picture; send the table itself as .xlsx, .docx or CSV"
    ),
    rb"\x1f\x8b\x08|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ": "this is a packed archive; unpack it first",
    rb"\x09[\x00\x02\x04]\x06\x00": "this is a workbook of Excel 4 or older; save it as .xlsx",
}
# The first four bytes of the class that a compound file's root names ([MS-CFB] 2.6).
_CLASSES = {0x00020906: _OLD_WORD, 0x00020900: _OLD_WORD, 0x64818D10: _SLIDES}
_STREAMS = {"WordDocument": _OLD_WORD, "PowerPoint Document": _SLIDES}


def cause_for_bytes(data: bytes) -> str:
    """Why a file that is no zip cannot be read; empty if it may be text or an .xls workbook."""
    if data.startswith(COMPOUND_FILE):
        return _cause_for_compound_file(data)
    if markup := _MARKUP.match(data):
        return f"tables are not read from {markup.lastgroup}; {_SAVE}"
    return next((cause for start, cause in _SIGNATURES.items() if re.match(start, data, re.S)), "")


def _cause_for_compound_file(data: bytes) -> str:
    def has(stream: str) -> bool:
        return f"{stream}\0".encode("utf-16-le") in data

    if has("EncryptedPackage"):
        return "is protected by a password; save it without one"
    if len(data) >= 512:  # by its class first, since a document may embed a workbook
        (power,), (directory,) = (
            struct.unpack_from("<H", data, 30),
            struct.unpack_from("<I", data, 48),
        )
        root = (directory + 1) << min(power, 12)
        if cause := _CLASSES.get(int.from_bytes(data[root + 80 : root + 84], "little")):
            return cause
    if has("Workbook") or has("Book"):
        return ""
    return next((cause for stream, cause in _STREAMS.items() if has(stream)), "")


def cause_for_archive(archive: Archive) -> str:
    """Why a zip that is no workbook and no Word document cannot be read."""
    names, ending = "\n".join(archive.members), archive.name.lower().rpartition(".")[2]
    if re.search(r"\.iwa$|(^|/)Index\.zip$|^index\.xml(\.gz)?$", names, re.MULTILINE):
        return {
            "numbers": "this is an Apple Numbers file; export it to Excel, as .xlsx",
            "pages": "this is an Apple Pages file; export it to Word, as .docx",
            "key": _SLIDES,
        }.get(ending, "this is an Apple Numbers or Pages file; export it as .xlsx or .docx")
    if re.search(r"^xl/.*workbook\.bin$", names, re.MULTILINE):
        return "this is a binary Excel workbook (.xlsb); save it as .xlsx"
    if re.search("^ppt/", names, re.MULTILINE):
        return _SLIDES
    cause = "this is an archive, but not an .xlsx, .ods or .docx file"
    holds_tables = re.search(r"\.(csv|xlsx?|ods|docx)$", names, re.MULTILINE | re.IGNORECASE)
    return f"{cause}; unpack it, and send the file that is in it" if holds_tables else cause
