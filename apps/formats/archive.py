"""Zip files, opened within limits: comparison folders, workbooks and Word documents."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator

from apps.formats.limits import MAX_ARCHIVE_MEMBERS, MAX_UNPACKED_BYTES, MEGABYTE
from apps.formats.problems import quote, refusal

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError, OverflowError)
_ESCAPES = re.compile(r"^/|^[A-Za-z]:/|(^|/)\.\.(/|$)")


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


class Archive:
    """Nothing is ever unpacked to disk, and nothing beyond the size that a member declares."""

    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        # Counted before the directory is parsed, which takes far more memory than its bytes.
        if data.count(b"PK\x01\x02") > MAX_ARCHIVE_MEMBERS:
            raise refusal(name, f"holds more than the limit of {MAX_ARCHIVE_MEMBERS:,} files")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE:
            raise refusal(
                name, "the file is damaged or incomplete; save it again, and send the new copy"
            ) from None
        self.members: dict[str, zipfile.ZipInfo] = {}
        for member in self._zip.infolist():
            self._admit(member)
        if sum(member.file_size for member in self.members.values()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // MEGABYTE
            raise refusal(name, f"unpacks to more than the limit of {limit} MB")

    def _admit(self, member: zipfile.ZipInfo) -> None:
        path = _path(member)
        if _ESCAPES.search(path):
            raise refusal(
                self.name, f"{quote(path)} points outside the archive; make the zip file again"
            )
        if path.endswith("/"):
            return
        if path in self.members:
            raise refusal(self.name, f"holds {quote(path)} twice; make the zip file again")
        if member.flag_bits & 1:
            raise refusal(self.name, "is protected by a password; save it without one")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise refusal(self.name, "uses an unusual compression; make an ordinary zip file")
        self.members[path] = member

    def chunks(self, path: str) -> Iterator[bytes]:
        try:
            with self._zip.open(self.members[path]) as member:
                while chunk := member.read(MEGABYTE // 4):
                    yield chunk
        except _DAMAGE:
            raise refusal(
                self.name,
                f"the file is damaged in {quote(path)}; save it again, and send the new copy",
            ) from None

    def read(self, path: str) -> bytes:
        return b"".join(self.chunks(path))


def _path(member: zipfile.ZipInfo) -> str:
    path = member.filename
    if not member.flag_bits & 0x800:
        # Many programs write UTF-8 names without saying so.
        try:
            path = path.encode("cp437").decode()
        except UnicodeError:
            path = member.filename
    return path.replace("\\", "/").removeprefix("./")
