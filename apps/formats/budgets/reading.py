"""From tables and a mapping to budgets. Nothing here guesses."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from apps.formats.budgets.blocks import check_size
from apps.formats.budgets.proposal import propose_budget_mapping
from apps.formats.budgets.roles import VOCABULARY
from apps.formats.budgets.runs import read_run, runs_of
from apps.formats.mapping import SheetMapping, completed, open_questions, views
from apps.formats.problems import Problem, ReadError
from apps.formats.reading import Reading
from apps.formats.tables import Table, read_tables
from apps.metrology.budget import Budget

_NO_BUDGET = (
    "no uncertainty budget was found: it needs a column of names, a column of uncertainties and "
    "rows below them. Headings are recognised in English, and in part in some other languages; "
    "for any others, give the rows and columns their roles"
)


def map_budgets(tables: Sequence[Table], mapping: SheetMapping | None = None) -> Reading[Budget]:
    """The budgets under this mapping, or under a proposed one. Never raises."""
    reading: Reading[Budget] = Reading()
    try:
        check_size(tables)
        mapping = completed(tables, mapping or propose_budget_mapping(tables), VOCABULARY)
    except ReadError as error:
        reading.errors += error.problems
        return reading
    reading.mapping = mapping
    for question in open_questions(tables, mapping):
        reading.ask(question)
    for run in runs_of(views(tables, mapping)):
        read_run(run, reading)
    if not reading.rows and not reading.errors:
        reading.error(Problem(file=tables[0].file if tables else "", cause=_NO_BUDGET))
    return reading


def read_budgets(data: bytes, name: str) -> tuple[Budget, ...]:
    """The budgets in a file, in its order, with any open question among their notes.

    Raises `ReadError` with all the file's errors. To settle questions, use `map_budgets`.
    """
    return budgets_from_tables(read_tables(data, name))


def budgets_from_tables(tables: Iterable[Table]) -> tuple[Budget, ...]:
    """The same for tables that were pasted, typed or already read."""
    reading = map_budgets(list(tables))
    if reading.errors:
        raise ReadError(*reading.errors)
    return tuple(_with_questions(reading))


def _with_questions(reading: Reading[Budget]) -> Iterator[Budget]:
    asked = tuple(f"Not certain: {question}." for question in reading.questions)
    for budget in reading.values:
        yield replace(budget, notes=(*asked, *budget.notes))
