"""Budgets that are not submitted yet. They travel in the page's form; nothing is stored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath

import msgspec
from django.core import signing

from apps.comparisons.viewer import Viewer
from apps.formats.budgets import read_budgets
from apps.formats.problems import ReadError
from apps.formats.tables import SUFFIXES
from apps.metrology.budget import Budget
from apps.metrology.errors import InputError
from apps.submissions import holding
from apps.submissions.budgets.checking import check_size
from apps.submissions.budgets.designs import BudgetDesign, design_of
from apps.submissions.budgets.lines import COLUMNS, Line
from apps.submissions.budgets.sheets import Sheet, sheet_of
from apps.submissions.entry import File

# With this and MAX_BUDGETS, a form stays within Django's limits on the number and size of fields.
MAX_LINES = 1000
_MOST_PROBLEMS = 200
_SALT = "budget draft"


@dataclass(frozen=True)
class Original:
    name: str
    key: str  # of `holding`
    is_read: bool
    problems: tuple[str, ...] = ()  # none for a document, which nobody expected to be read


@dataclass
class Draft:
    sheets: list[Sheet]
    originals: list[Original] = field(default_factory=list)

    @property
    def sealed(self) -> str:
        """What no field shows, for one hidden field."""
        state = msgspec.to_builtins(([sheet.was for sheet in self.sheets], self.originals))
        return signing.dumps(state, salt=_SALT, compress=True)

    @property
    def warnings(self) -> list[str]:
        return [
            f"{each.name} is kept only as a document: none of its figures are read."
            for each in self.originals
            if not each.is_read
        ]

    @property
    def size(self) -> int:
        return sum(len(each.was.rows if each.lines is None else each.lines) for each in self.sheets)

    def open_rows(self) -> None:
        if self.size > MAX_LINES:
            raise InputError(f"The editor takes {MAX_LINES} rows. Edit these in a spreadsheet.")
        may_chain = any(sheet.was.role == "instrument" for sheet in self.sheets)
        for sheet in self.sheets:
            sheet.open_rows(may_chain)


def draft_of(budgets: Sequence[Budget], design: BudgetDesign) -> Draft:
    check_size(budgets)
    return Draft([sheet_of(budget, design) for budget in budgets])


def uploaded(viewer: Viewer, files: Sequence[File], kept: Sequence[Budget] = ()) -> Draft:
    """The budgets of the files that can be read, after those `kept`. All the files are held."""
    budgets, originals = list(kept), []
    for (name, data), key in zip(files, holding.hold(viewer, files), strict=True):
        try:
            budgets += read_budgets(data, name)
            originals.append(Original(name, key, is_read=True))
        except ReadError as error:
            has_cells = any(problem.row for problem in error.problems)
            is_table = has_cells or PurePath(name).suffix.lower() in SUFFIXES
            problems = error.messages if is_table else ()
            if (more := len(problems) - _MOST_PROBLEMS) > 0:
                problems = (*problems[:_MOST_PROBLEMS], f"… and {more} more.")
            originals.append(Original(name, key, is_read=False, problems=problems))
    return Draft(draft_of(budgets, design_of(viewer.comparison)).sheets, originals)


def posted(form: Mapping[str, str], design: BudgetDesign) -> Draft:
    """The draft in the fields of the review or the editor."""
    try:
        state = signing.loads(form.get("draft", ""), salt=_SALT)
    except signing.BadSignature:
        raise InputError("This form is not one of ours, or is too old. Start again.") from None
    budgets, originals = msgspec.convert(state, tuple[list[Budget], list[Original]])
    draft = Draft(draft_of(budgets, design).sheets, originals)
    for index, sheet in enumerate(draft.sheets):
        prefix = f"b{index}"
        sheet.head = {key: form.get(f"{prefix}-{key}", was) for key, was in sheet.head.items()}
        if rows := form.get(f"{prefix}-rows"):
            sheet.lines, sheet.chained = _lines(form, prefix, sheet.was), rows == "chained"
    return draft


def _lines(form: Mapping[str, str], prefix: str, was: Budget) -> list[Line]:
    origins = {str(index): index for index in range(len(was.rows))}
    lines: list[Line] = []
    while f"{(row := f'{prefix}-{len(lines)}')}-name" in form:
        typed = {key: form.get(f"{row}-{key}", "").strip() for key in COLUMNS}
        lines.append(Line(typed, origins.get(form.get(f"{row}-origin", ""))))
    return lines
