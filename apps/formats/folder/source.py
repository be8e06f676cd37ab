"""The files of a folder, wherever they are, and the problems found in them so far."""

import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import TypeVar

from apps.formats.archive import Archive, is_zip
from apps.formats.limits import MAX_FOLDER_ZIP_BYTES, check_file_size
from apps.formats.mapping import SheetMapping
from apps.formats.problems import Problem, ReadError, refusal
from apps.formats.reading import Reading
from apps.formats.tables import SUFFIXES, Table, read_file, read_tables

T = TypeVar("T")

SETTINGS = "comparison.toml"

_SUBFOLDERS = ("results", "budgets", "mappings")


@dataclass(frozen=True)
class Original:
    """A file of results or of budgets, as it was in the folder."""

    owner: str  # the instrument, or in an artefact comparison the participant
    name: str
    data: bytes
    mapping: SheetMapping | None = None  # the one with which it was read


class Source:
    def __init__(self, files: Mapping[str, Callable[[], bytes]]) -> None:
        self._files = {
            unicodedata.normalize("NFC", path): load
            for path, load in sorted(files.items())
            if not PurePosixPath(path).name.startswith((".", "~$"))
        }
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []
        self.questions: list[Problem] = []
        self.results: list[Original] = []
        self.budgets: list[Original] = []
        self.mappings: dict[str, SheetMapping] = {}  # the caller's, by folded path

    def give_mappings(self, mappings: Mapping[str, SheetMapping]) -> None:
        known = {path.casefold() for path in (*self.inside("results"), *self.inside("budgets"))}
        for path, mapping in mappings.items():
            if (folded := unicodedata.normalize("NFC", path).casefold()) not in known:
                raise refusal(
                    path,
                    "a mapping is given for this file, but there is no such file in results/ or "
                    "budgets/",
                )
            self.mappings[folded] = mapping

    def read(self, path: str) -> bytes:
        return self._files[path]()

    def inside(self, subfolder: str) -> list[str]:
        return [
            path for path in self._files if str(PurePosixPath(path).parent).lower() == subfolder
        ]

    def find(self, stem: str, suffixes: Sequence[str] = SUFFIXES) -> str | None:
        """`sites.csv`, or else the one other table that is named `sites`."""
        found = [p for suffix in suffixes for p in self._files if p.lower() == stem + suffix]
        if len(found) > 1:
            self.warn(found[1], f"not read, since there is also {found[0]}")
        return found[0] if found else None

    def error(self, path: str, cause: str) -> None:
        self.errors.append(Problem(file=path, cause=cause))

    def warn(self, path: str, cause: str) -> None:
        self.warnings.append(Problem(file=path, cause=cause))

    def tables(self, path: str) -> list[Table]:
        try:
            return read_tables(self.read(path), path)
        except ReadError as error:
            self.errors += error.problems
            return []

    def take(self, reading: Reading[T]) -> tuple[T, ...]:
        """The values; none if there is an error, so that it causes no others in later files."""
        self.errors += reading.errors
        self.warnings += reading.warnings
        self.questions += reading.questions
        if reading.needs_date_order and reading.errors:
            self.error(SETTINGS, 'add date_order = "day-first" or date_order = "month-first"')
        return () if reading.errors else reading.values

    def table(
        self, stem: str, reader: Callable[[list[Table]], Reading[T]], required: bool = False
    ) -> tuple[T, ...]:
        path = self.find(stem)
        if path is None and required:
            self.error(f"{stem}.csv", "the file is missing")
        tables = self.tables(path) if path else []
        return self.take(reader(tables)) if tables else ()

    def result_files(self) -> list[str]:
        paths = []
        for path in self.inside("results"):
            file = PurePosixPath(path.lower())
            if file.suffix in SUFFIXES and file.stem not in ("readme", "notes"):
                paths.append(path)
            else:
                self.warn(path, "not read: it is not a table of results")
        return paths


def from_path(path: Path) -> Source:
    if not path.is_dir():
        return from_zip(read_file(path, limit=MAX_FOLDER_ZIP_BYTES), str(path))
    try:
        entries = list(path.iterdir())
        folders = [each for each in entries if each.name.lower() in _SUBFOLDERS and each.is_dir()]
        entries += [each for folder in folders for each in folder.iterdir()]
        inner = [e for e in entries if e.parent in folders and e.parent.name.lower() == "mappings"]
        entries += [each for folder in inner if folder.is_dir() for each in folder.iterdir()]
        files = {each.relative_to(path).as_posix(): each for each in entries if each.is_file()}
    except OSError as error:
        raise refusal(str(path), f"cannot be read: {error.strerror}") from None
    if SETTINGS not in files:
        raise refusal(str(path), f"is not a comparison folder: it has no {SETTINGS}")
    return Source({name: partial(read_file, file, name) for name, file in files.items()})


def from_zip(data: bytes, name: str) -> Source:
    check_file_size(len(data), name, MAX_FOLDER_ZIP_BYTES)
    if not is_zip(data):
        raise refusal(name, "is neither a comparison folder nor a zip of one")
    archive = Archive(data, name)
    roots = [p.removesuffix(SETTINGS) for p in archive.members if p.split("/")[-1] == SETTINGS]
    depth = min((root.count("/") for root in roots), default=0)
    roots = [root for root in roots if root.count("/") == depth]
    if len(roots) != 1:
        raise refusal(name, f"must hold one {SETTINGS}, and holds {len(roots) or 'none'}")

    def load(path: str) -> bytes:
        check_file_size(archive.members[path].file_size, path)
        return archive.read(path)

    inside = (path for path in archive.members if path.startswith(roots[0]))
    return Source({path.removeprefix(roots[0]): partial(load, path) for path in inside})
