"""What a reader cannot settle alone, and the mappings that settle it."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from apps.metrology.errors import InputError

if TYPE_CHECKING:
    from apps.formats.mapping import SheetMapping

FilePath: TypeAlias = str | PathLike[str]
# A JSON file of roles, or its content.
GivenMapping: TypeAlias = "FilePath | Mapping[str, Any] | SheetMapping"

_HOW = (
    "Settle each question in a mapping: take this error's `mappings`, correct the roles or put "
    '"confirmed": True in place of a "question", and pass it back. Or see the figures meanwhile '
    "with allow_questions=True."
)


class InputWarning(UserWarning):
    """Something in a file that a person should look at."""


class QuestionError(InputError):
    """The reading is uncertain. `mappings` has the roles that were proposed, by file."""

    questions: tuple[str, ...] = ()
    mappings: Mapping[str, dict[str, Any]] = {}


def as_mapping(given: GivenMapping) -> "SheetMapping":
    from apps.formats.mapping import SheetMapping, load_mapping, read_mapping
    from apps.formats.tables import read_file

    if isinstance(given, SheetMapping):
        return given
    if isinstance(given, str | PathLike):
        return read_mapping(read_file(Path(given)), str(given))
    return load_mapping(given)


def settle(
    questions: Sequence[object], mappings: "Mapping[str, SheetMapping | None]", allowed: bool
) -> None:
    """Raises QuestionError if there are questions, or warns of each if that is allowed."""
    from apps.formats.mapping import dump_mapping

    if questions and not allowed:
        error = QuestionError(*(f"Question: {each}" for each in questions), _HOW)
        error.questions = tuple(map(str, questions))
        error.mappings = {name: dump_mapping(each) for name, each in mappings.items() if each}
        raise error
    warn((f"Question: {each}" for each in questions), stacklevel=4)


def warn(messages: Iterable[object], stacklevel: int = 3) -> None:
    """At the caller's line."""
    for message in messages:
        warnings.warn(str(message), InputWarning, stacklevel=stacklevel)
