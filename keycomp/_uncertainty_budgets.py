"""Uncertainty budgets, read from a laboratory's own sheet and recomputed."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from apps.metrology import budget as core
from apps.presentation.wording import per
from keycomp import _display as display
from keycomp._display import Row
from keycomp._questions import FilePath, GivenMapping, as_mapping, settle, warn
from keycomp._results import extended


class Budget(core.Recomputed):
    """A budget's `u`, `dof`, `k`, `U` and `warnings`. `budget` is the sheet as it was stated."""

    @property
    def name(self) -> str:
        return self.budget.name

    @property
    def unit(self) -> str:
        return self.budget.unit

    def rows(self) -> list[Row]:
        """One for each influence quantity, unrounded, as `pandas.DataFrame` takes them."""
        return [
            {"name": part.row.name}
            | {key: getattr(part, key) for key in ("recomputed", "stated", "used", "u", "dof")}
            for part in self.contributions
        ]

    def _repr_html_(self) -> str:
        from apps.formats.budgets.display import figure, total_lines

        rows = (
            [part.row.name, figure(part.u), f"{100 * self.share(part):.1f} %"]
            for part in self.contributions
        )
        return (
            display.paragraphs(self.name, *(f"Warning: {each}" for each in self.warnings))
            + display.table(["Influence quantity", f"u{per(self.unit)}", "Share"], rows)
            + display.table(["Total", "Recomputed", "Stated"], total_lines(self))
        )


class Budgets(list[Budget]):
    """A list that a notebook shows as the tables of all its budgets."""

    def _repr_html_(self) -> str:
        return "".join(each._repr_html_() for each in self)


def read_budget(
    path: FilePath, mapping: "GivenMapping | None" = None, *, allow_questions: bool = False
) -> list[Budget]:
    """The budgets in a .csv, .tsv, .xlsx, .xls, .ods or .docx file, in its order, recomputed.

    `mapping` gives the roles of its rows and columns. An open question raises QuestionError; with
    `allow_questions` it is an InputWarning, as the reader's warnings are.
    """
    from apps.formats.budgets import map_budgets
    from apps.formats.problems import ReadError
    from apps.formats.tables import read_file, read_tables

    tables = read_tables(read_file(Path(path)), str(path))
    reading = map_budgets(tables, None if mapping is None else as_mapping(mapping))
    if reading.errors:
        raise ReadError(*reading.errors, *reading.questions)
    settle(reading.questions, {str(path): reading.mapping}, allow_questions)
    warn(reading.warnings)
    return recompute_all(reading.values)


def recompute_all(budgets: Sequence[core.Budget]) -> list[Budget]:
    """Each is also checked against the instrument's budget in the same file."""
    instruments = [each for each in budgets if each.role == "instrument"]
    found = Budgets()
    for plain in map(core.recompute, budgets):
        chained = core.chain_warnings((*instruments, plain.budget))
        found.append(extended(Budget, replace(plain, warnings=plain.warnings + chained)))
    return found
