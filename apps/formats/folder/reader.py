"""Reading a comparison folder into a snapshot."""

import dataclasses
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from pathlib import Path

from apps.formats.cells.dates import DATE_ORDERS
from apps.formats.folder import requirements, toml
from apps.formats.folder.designs import FOLDER_FORMATS
from apps.formats.folder.mappings import HOW_TO_SETTLE
from apps.formats.folder.owners import FolderKeys
from apps.formats.folder.source import SETTINGS, Original, Source, from_path, from_zip
from apps.formats.mapping import SheetMapping
from apps.formats.problems import Problem, ReadError, quote, refusal
from apps.metrology.evaluation import DESIGNS
from apps.metrology.snapshot import Snapshot

FORMAT = 1

_KINDS = ("key", "supplementary", "additional", "pilot-study")


@dataclass(frozen=True, kw_only=True)
class Folder:
    snapshot: Snapshot
    warnings: tuple[Problem, ...]
    # A file with the results of two instruments is here twice, once for each.
    result_files: tuple[Original, ...]
    budget_files: tuple[Original, ...]
    # What a person must settle before the figures can be trusted.
    questions: tuple[Problem, ...] = ()


def read_folder(path: Path | str) -> Snapshot:
    """The snapshot alone, with a Python warning for each open question.

    Wherever somebody can be shown the folder's warnings, use `open_folder`.
    """
    folder = open_folder(path, allow_questions=True)
    for question in folder.questions:
        warnings.warn(str(question), stacklevel=2)
    return folder.snapshot


def open_folder(
    path: PathLike[str] | str,
    *,
    allow_questions: bool = False,
    mappings: Mapping[str, SheetMapping] | None = None,
) -> Folder:
    """Read a folder, or a zip of one. Raises `ReadError` with the errors of all its files.

    An open question counts as an error, unless the caller allows questions and shows them.
    `mappings`, by paths such as "results/X.csv", stand in for the folder's own.
    """
    source = from_path(Path(path))
    source.give_mappings(mappings or {})
    return _read(source, allow_questions)


def open_folder_zip(data: bytes, name: str, *, allow_questions: bool = False) -> Folder:
    return _read(from_zip(data, name), allow_questions)


def open_folder_files(files: Mapping[str, bytes]) -> Folder:
    """Read what `write_folder` returns."""
    if SETTINGS not in files:
        raise refusal(SETTINGS, "the file is missing")
    return _read(Source({path: partial(files.__getitem__, path) for path in files}))


def _read(source: Source, allow_questions: bool = False) -> Folder:
    table, keys = toml.load(source), toml.Keys(source)
    version, design = table.pop("format", None), str(table.pop("design", ""))
    if isinstance(version, str) and version.strip() == str(FORMAT):
        keys.value(version, int, "format")
    elif type(version) is not int or version != FORMAT:
        keys.error("format", f"must be {FORMAT}, the format that this version of KeyComp reads")
    if design not in FOLDER_FORMATS:
        keys.error("design", f"must be {' or '.join(FOLDER_FORMATS)}, not {quote(design)}")
    own = {f.name: table.pop(f.name) for f in dataclasses.fields(FolderKeys) if f.name in table}
    folder_keys = FolderKeys(**keys.fields(own, FolderKeys))
    date_order = next((order for order in DATE_ORDERS if order == folder_keys.date_order), None)
    if folder_keys.date_order and not date_order:
        keys.error("date_order", f"must be {' or '.join(DATE_ORDERS)}")
    requirements.read_keys(keys, table)
    if source.errors:
        raise ReadError(*source.errors)
    table.setdefault("method", DESIGNS[design].default_method)
    snapshot = FOLDER_FORMATS[design].read(source, table, folder_keys, date_order)
    snapshot = requirements.with_answers(keys, snapshot, folder_keys)
    methods = [method.key for method in DESIGNS[design].all_methods]
    for key, value, allowed in (
        ("method", snapshot.method, methods),
        ("kind", snapshot.kind, _KINDS),
    ):
        if value not in allowed:
            keys.error(key, f"must be one of {', '.join(allowed)}, not {quote(value)}")
    if not snapshot.identifier.strip():
        keys.error("identifier", "cannot be empty")
    questions = tuple(dict.fromkeys(source.questions))
    if source.errors or (questions and not allow_questions):
        advice = [Problem(cause=f"To settle a question, {HOW_TO_SETTLE}.")] if questions else []
        raise ReadError(*dict.fromkeys(source.errors), *questions, *advice)
    if snapshot.identifier.upper().startswith("SIMULATED"):
        snapshot = replace(snapshot, simulated=True)
    return Folder(
        snapshot=snapshot,
        warnings=tuple(dict.fromkeys(source.warnings)),
        result_files=tuple(source.results),
        budget_files=tuple(source.budgets),
        questions=questions,
    )
