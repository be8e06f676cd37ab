"""What is accepted can be released: it must read back from the data package as it is."""

from collections.abc import Callable, Sequence
from dataclasses import fields, is_dataclass, replace
from itertools import zip_longest
from typing import Any

from apps.comparisons.models import Comparison
from apps.formats.budgets import map_budgets, write_budgets
from apps.formats.cells import fold
from apps.formats.folder import write_folder
from apps.formats.problems import ReadError, quote
from apps.formats.reading import Reading
from apps.formats.tables import read_tables
from apps.metrology.budget import Budget
from apps.metrology.errors import InputError
from apps.metrology.snapshot import Snapshot
from apps.submissions.designs import annexes_of

_REFUSAL = (
    "Nothing was submitted, because this would not read back unchanged from the report's data "
    "package."
)


def check_results(
    comparison: Comparison, snapshot: Snapshot, owner: str, rows: Sequence[Any]
) -> None:
    """`snapshot` is the institute's own. Raises `InputError`."""
    annexes = annexes_of(comparison)
    alone = annexes.fill(replace(snapshot, budgets=()), {}, rows)
    [data] = (data for path, data in write_folder(alone).items() if path.startswith("results/"))
    _check(rows, lambda: annexes.read(read_tables(data, ""), snapshot, owner, None))


def check_budgets(budgets: Sequence[Budget]) -> None:
    """Raises `InputError`."""
    if budgets:
        _check(budgets, lambda: map_budgets(read_tables(write_budgets(budgets), "")))


def _check(given: Sequence[Any], read_back: Callable[[], Reading[Any]]) -> None:
    try:
        found = read_back().checked()
    except ReadError as error:
        causes = dict.fromkeys(each.cause for each in error.problems)
        raise InputError(
            f"{_REFUSAL} When it is read back, {'; '.join(list(causes)[:3])}. Write it another way."
        ) from None
    if change := _change(tuple(given), found, "the row"):
        raise InputError(f"{_REFUSAL} When it is read back, {change}. Write it another way.")


def _change(given: Any, found: Any, what: str) -> str:
    """The first thing that is lost or altered. A text's case and spaces do not count."""
    if given == found:
        return ""
    if isinstance(given, tuple) and isinstance(found, tuple):
        changes = (_change(*pair, what) for pair in zip_longest(given, found))
    elif is_dataclass(given) and is_dataclass(found):
        names = (each.name for each in fields(given) if each.name != "notes")
        changes = (
            _change(getattr(given, name), getattr(found, name), f"the {name.replace('_', ' ')}")
            for name in names
        )
    elif isinstance(given, str) and isinstance(found, str) and fold(given) == fold(found):
        return ""
    else:
        was, now = (quote(str(getattr(each, "name", each))) for each in (given, found))
        if given is None:
            return f"{what} {now} would be added"
        return f"{what} {was} would {'be lost' if found is None else f'become {now}'}"
    return next(filter(None, changes), "")
