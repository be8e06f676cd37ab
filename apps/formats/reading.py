"""What a reader returns: the rows it understood, beside everything it has to say about them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from apps.formats.cells import AmbiguousDateError, CellError
from apps.formats.mapping.model import SheetMapping
from apps.formats.problems import Problem, ReadError
from apps.formats.tables import Cell

T = TypeVar("T")
V = TypeVar("V")

MOST_PROBLEMS = 500


@dataclass(frozen=True)
class Row(Generic[T]):
    """A value, and the row it came from."""

    value: T
    file: str
    sheet: str
    row: int


@dataclass(frozen=True, kw_only=True)
class ColumnUse:
    """How one column was understood."""

    sheet: str
    column: int
    heading: str
    field: str = ""  # empty: the column is not used
    conversion: str = ""  # such as `cm → m`


@dataclass
class Reading(Generic[T]):
    """A preview shows all of it. Only one with no error or question may be used: see `checked`."""

    rows: list[Row[T]] = field(default_factory=list)
    columns: list[ColumnUse] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    # Notes and other rows passed over, which need no answer.
    skipped: list[Problem] = field(default_factory=list)
    # Ask whether the day or the month comes first, and read again with the answer.
    needs_date_order: bool = False
    # What a person must settle first. Each is a `Question` where a role settles it.
    questions: list[Problem] = field(default_factory=list)
    mapping: SheetMapping | None = None  # the one that was applied

    @property
    def values(self) -> tuple[T, ...]:
        return tuple(row.value for row in self.rows)

    def checked(self) -> tuple[T, ...]:
        """The values, or a `ReadError` with all the errors and open questions."""
        if self.errors or self.questions:
            raise ReadError(*self.errors, *self.questions)
        return self.values

    def cell(self, cell: Cell, reader: Callable[[str], V]) -> V | None:
        """The cell's value, or None and an error."""
        try:
            return reader(cell.text)
        except CellError as error:
            self.needs_date_order |= isinstance(error, AmbiguousDateError)
            self.error(cell.problem(str(error)))
            return None

    def error(self, problem: Problem) -> None:
        _add(self.errors, problem, "errors")

    def ask(self, problem: Problem) -> None:
        _add(self.questions, problem, "questions")

    def warn(self, problem: Problem) -> None:
        _add(self.warnings, problem, "warnings")

    def skip(self, problem: Problem) -> None:
        _add(self.skipped, problem, "rows passed over")


def _add(problems: list[Problem], problem: Problem, what: str) -> None:
    if len(problems) < MOST_PROBLEMS:
        if problem not in problems:
            problems.append(problem)
    elif len(problems) == MOST_PROBLEMS:
        cause = f"there are more {what}; only the first {MOST_PROBLEMS} are listed"
        problems.append(Problem(file=problem.file, cause=cause))
