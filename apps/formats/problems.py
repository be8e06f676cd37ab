"""What is wrong with a file, and where."""

from dataclasses import dataclass

from apps.metrology.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Problem:
    """An error or a warning. Rows and columns count from 1, as a spreadsheet shows them."""

    cause: str
    file: str = ""
    sheet: str = ""
    row: int | None = None
    column: int | None = None
    heading: str = ""

    @property
    def place(self) -> str:
        column = f"column {column_letters(self.column)}" if self.column else ""
        if self.heading:
            column = f"{column or 'column'} ({shorten(self.heading)})"
        parts = (self.file, self.sheet, f"row {self.row}" if self.row else "", column)
        return ", ".join(part for part in parts if part)

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class ReadError(InputError):
    """All the problems of a file, or of a folder, at once."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*map(str, problems))
        self.problems = problems

    def __reduce__(self) -> tuple[type["ReadError"], tuple[Problem, ...]]:
        return type(self), self.problems


def refusal(file: str, cause: str) -> ReadError:
    """The error for a file that cannot be read at all."""
    return ReadError(Problem(file=file, cause=cause))


def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, digit = divmod(column - 1, 26)
        letters = chr(ord("A") + digit) + letters
    return letters


def shorten(text: str, width: int = 60) -> str:
    """A user's text on one short line, with nothing that a terminal would obey."""
    line = " ".join(text[: 4 * width].split())
    if not line.isprintable():
        line = "".join(character if character.isprintable() else "�" for character in line)
    return line if len(line) <= width else line[: width - 1] + "…"


def quote(text: str) -> str:
    return f"“{shorten(text)}”"
