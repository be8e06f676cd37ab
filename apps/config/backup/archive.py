"""The archive: a zip file whose manifest holds the SHA-256 of every other member."""

import hashlib
import lzma
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import IO

import msgspec

from apps.metrology.errors import InputError

FORMAT = 1
MANIFEST = "manifest.json"
TABLES, FILES = "tables/", "files/"
# What zipfile raises depends on which byte was changed.
_UNREADABLE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
)


class _Stamp(msgspec.Struct):
    """What the manifest of every format begins with."""

    keycomp_backup: int
    version: str


class Table(msgspec.Struct):
    columns: list[str]
    rows: int


class Manifest(_Stamp):
    created_at: datetime
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    sha256: dict[str, str]

    @property
    def files(self) -> list[str]:
        return [name.removeprefix(FILES) for name in self.sha256 if name.startswith(FILES)]

    def __str__(self) -> str:
        rows = sum(table.rows for table in self.tables.values())
        return f"{rows} rows and {len(self.files)} files as of {self.created_at:%Y-%m-%d %H:%M} UTC"


def table_member(table: str) -> str:
    return f"{TABLES}{table}.jsonl"


class Writer:
    def __init__(self, packed: zipfile.ZipFile) -> None:
        self._packed = packed
        self.sha256: dict[str, str] = {}

    def add(self, name: str, chunks: Iterable[bytes]) -> str:
        digest = hashlib.sha256()
        with self._packed.open(name, "w", force_zip64=True) as member:
            for chunk in chunks:
                digest.update(chunk)
                member.write(chunk)
        self.sha256[name] = digest.hexdigest()
        return self.sha256[name]

    def finish(self, manifest: Manifest) -> None:
        self._packed.writestr(MANIFEST, msgspec.json.format(msgspec.json.encode(manifest)))


@contextmanager
def creating(path: Path) -> Iterator[Writer]:
    """The file gets its name once it is whole and on the disk. Only its owner may read it."""
    if os.path.lexists(path):
        raise InputError(
            f"{path} exists already. A backup never replaces a file, so give it another name."
        )
    descriptor, partial = tempfile.mkstemp(".partial", f"{path.name}.", path.parent)
    try:
        with os.fdopen(descriptor, "wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed:
                yield Writer(packed)
            file.flush()
            os.fsync(file.fileno())
        Path(partial).replace(path)
    finally:
        Path(partial).unlink(missing_ok=True)
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


class Archive:
    """An archive whose every member has been checked against the manifest."""

    def __init__(self, path: Path, packed: zipfile.ZipFile) -> None:
        self._path, self._packed = path, packed
        self.manifest = self._read_manifest()
        listed = {MANIFEST, *self.manifest.sha256}
        needed = listed | set(map(table_member, self.manifest.tables))
        if missing := needed - (listed & set(packed.namelist())):
            raise self.damaged(f"{min(missing)} is missing")
        if extra := {name for name in packed.namelist() if not name.endswith("/")} - listed:
            raise self.damaged(f"{min(extra)} is not in its manifest")
        for name, expected in self.manifest.sha256.items():
            with self._reading(name) as member:
                if sha256_of(member) != expected:
                    raise self.damaged(f"{name} does not match its hash")

    def open(self, name: str) -> IO[bytes]:
        return self._packed.open(name)

    def size(self, name: str) -> int:
        return self._packed.getinfo(name).file_size

    def damaged(self, cause: str) -> InputError:
        return InputError(f"{self._path} is damaged: {cause}. Nothing was restored.")

    @contextmanager
    def _reading(self, name: str) -> Iterator[IO[bytes]]:
        try:
            with self.open(name) as member:
                yield member
        except InputError:
            raise
        except _UNREADABLE as error:
            raise self.damaged(f"{name} cannot be read ({error})") from None

    def _read_manifest(self) -> Manifest:
        text = b""
        if MANIFEST in self._packed.namelist():
            with self._reading(MANIFEST) as member:
                text = member.read()
        if b'"keycomp_backup"' not in text:
            raise InputError(f"{self._path} is not a KeyComp backup: it has no backup's manifest.")
        try:
            stamp = msgspec.json.decode(text, type=_Stamp)
            if stamp.keycomp_backup > FORMAT:
                raise too_new(stamp.version, f"format {stamp.keycomp_backup}")
            return msgspec.json.decode(text, type=Manifest)
        except msgspec.MsgspecError as error:
            raise self.damaged(f"{MANIFEST} cannot be read ({error})") from None


def too_new(version: str, unknown: str) -> InputError:
    return InputError(
        f"This backup is from KeyComp {version}, and this installation does not know its "
        f"{unknown}. Upgrade KeyComp, then restore."
    )


def sha256_of(file: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while chunk := file.read(1 << 20):
        digest.update(chunk)
    return digest.hexdigest()


@contextmanager
def opened(path: Path) -> Iterator[Archive]:
    try:
        file = path.open("rb")
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    with file:
        try:
            packed = zipfile.ZipFile(file)
        except _UNREADABLE as error:
            raise InputError(
                f"{path} is not a KeyComp backup, or is cut short or damaged ({error})."
            ) from None
        yield Archive(path, packed)
