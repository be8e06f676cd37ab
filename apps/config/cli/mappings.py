"""`--mapping` and `--save-mapping`, for the commands that read one sheet."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from apps.formats.mapping import SheetMapping, read_mapping, write_mapping
from apps.formats.problems import refusal
from apps.formats.reading import Reading
from apps.formats.tables import read_file
from apps.metrology.errors import InputError

_HOW = (
    "write the roles of the rows and columns with --save-mapping FILE; correct them, or put "
    '"confirmed": true in place of a "question"; and read again with --mapping FILE'
)


def add_mapping_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--mapping", type=Path, metavar="FILE", help="the roles of the rows and columns, as JSON"
    )
    parser.add_argument(
        "--save-mapping", type=Path, metavar="FILE", help="write the roles that were used"
    )


def given_mapping(arguments: Namespace) -> SheetMapping | None:
    path = getattr(arguments, "mapping", None)
    return read_mapping(read_file(path), str(path)) if path else None


def finish_reading(arguments: Namespace, reading: Reading[Any], *advice: str) -> None:
    """Save the mapping if asked to, even of a sheet with errors; then raise those errors."""
    if (path := getattr(arguments, "save_mapping", None)) and reading.mapping:
        try:
            if path.exists() and path.samefile(arguments.file):
                raise refusal(str(path), "this is the sheet itself; give the mapping another name")
            path.write_bytes(write_mapping(reading.mapping))
        except OSError as error:
            raise refusal(str(path), f"cannot be written: {error.strerror}") from None
    if reading.errors:
        about_roles = reading.questions or any("role" in error.cause for error in reading.errors)
        raise InputError(
            *map(str, reading.errors),
            *(f"question: {question}" for question in reading.questions),
            *(f"warning: {warning}" for warning in reading.warnings),
            *advice,
            *([_HOW] if about_roles else []),
        )


def print_questions(questions: Iterable[object], how: str = _HOW) -> None:
    """What a command prints first, unless it prints JSON."""
    if lines := [f"Question: {question}" for question in questions]:
        print(*lines, f"Do not rely on the figures below yet: {how}.", "", sep="\n")
