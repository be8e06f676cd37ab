"""Which file is whose, and in which order the results stand."""

import re
import unicodedata
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import TypeVar

from apps.formats.cells import fold

T = TypeVar("T")

_UNSAFE = re.compile(r"[^\w .+()-]|^[ .-]|[ .]$")
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d|readme|notes)(\.|$)", re.IGNORECASE)
_LONGEST_STEM = 50


@dataclass(frozen=True)
class Run:
    """So many results of one owner, one after the other."""

    owner: str
    rows: int


@dataclass(frozen=True)
class ListedBudgets:
    owner: str
    accepted_as_document: str = ""
    answers: dict[str, str] = field(default_factory=dict)  # a row's name, by influence quantity


@dataclass(frozen=True)
class FolderKeys:
    """The keys of comparison.toml that say how to read the other files."""

    date_order: str = ""
    file_names: dict[str, str] = field(default_factory=dict)  # by owner, where not its name
    result_order: tuple[Run, ...] = ()  # where the owners' results are not simply in turn
    budgets: tuple[ListedBudgets, ...] = ()


def file_stems(owners: Iterable[str]) -> dict[str, str]:
    """A name for each owner's files that is safe, and its own, on every system."""
    stems: dict[str, str] = {}
    taken: set[str] = set()
    for owner in dict.fromkeys(owners):
        base = _UNSAFE.sub("_", unicodedata.normalize("NFC", owner)[:_LONGEST_STEM]) or "_"
        stem = base = f"_{base}" if _RESERVED.match(base) else base
        number = 1
        while fold(stem) in taken:
            number += 1
            stem = f"{base}_{number}"
        stems[owner] = stem
        taken.add(fold(stem))
    return stems


def owner_of(stem: str, owners: Iterable[str], file_names: Mapping[str, str]) -> str | None:
    """The owner whose name is the file's, or the longest start of it before a hyphen."""
    stems = {fold(file_names.get(owner, owner)): owner for owner in owners}
    fitting = [start for start in stems if (fold(stem) + "-").startswith(start + "-")]
    return stems[max(fitting, key=len)] if fitting else None


def runs(results: Iterable[T], owner: Callable[[T], str]) -> tuple[Run, ...]:
    return tuple(Run(name, len(list(run))) for name, run in groupby(results, owner))


def in_order(
    results: Iterable[T],
    owner: Callable[[T], str],
    owners: Iterable[str],
    order: Sequence[Run] = (),
) -> tuple[T, ...]:
    """The results as `order` has them, and the rest owner by owner."""
    queues: dict[str, deque[T]] = defaultdict(deque, {name: deque() for name in owners})
    for result in results:
        queues[owner(result)].append(result)
    ordered: list[T] = []
    for run in order:
        queue = queues[run.owner]
        ordered += [queue.popleft() for _ in range(min(run.rows, len(queue)))]
    return (*ordered, *(result for queue in queues.values() for result in queue))
