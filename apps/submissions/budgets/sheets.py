"""One budget on its way to being submitted: as it was opened, and what was typed over it."""

from dataclasses import dataclass, field, replace

from apps.formats.budgets.wording import usual_unit
from apps.formats.cells import CellError, read_text
from apps.metrology.budget import Budget, BudgetRow, StatedTotals, chain, chain_warnings
from apps.metrology.budget.chain import names_instrument_result
from apps.metrology.errors import InputError
from apps.submissions.budgets.designs import BudgetDesign
from apps.submissions.budgets.lines import COLUMNS, Line, row_from, texts_of
from apps.submissions.budgets.pairs import Pair, correlated, pairs_of


@dataclass
class Sheet:
    was: Budget
    head: dict[str, str]  # the text of its name, unit and scope
    lines: list[Line] | None = None  # None: the rows are not being edited
    chained: bool = False  # its first row is the instrument's result, and not among the lines
    pairs: list[Pair] = field(default_factory=list)  # its correlations, while its rows are edited

    def open_rows(self, may_chain: bool) -> None:
        rows = self.was.rows
        has_first = bool(rows) and names_instrument_result(rows[0].name)
        unfilled = all(row == BudgetRow(name=row.name) for row in rows)
        self.chained = may_chain and self.was.role == "site" and (has_first or unfilled)
        lines = [Line(texts_of(row, self.was.unit), index) for index, row in enumerate(rows)]
        self.lines = lines[self.chained and has_first :]
        self.pairs = pairs_of(self.was)
        self.add_lines(1 if self.lines else 5)

    def start_chain(self) -> None:
        """A row that held the instrument's result gives way, or it would count twice."""
        if self.lines and names_instrument_result(self.lines[0].typed["name"]):
            del self.lines[0]
        self.chained = True

    def add_lines(self, count: int) -> None:
        blank = [Line(dict.fromkeys(COLUMNS, "")) for _ in range(count)]
        self.lines = [*(self.lines or []), *blank]


@dataclass
class Read:
    """`budget` has only the rows that could be read."""

    budget: Budget
    problems: list[str] = field(default_factory=list)
    line_problems: dict[int, tuple[str, ...]] = field(default_factory=dict)
    read_lines: list[int] = field(default_factory=list)  # the line of each of the last rows

    @property
    def is_sound(self) -> bool:
        return not self.problems and not self.line_problems


def sheet_of(budget: Budget, design: BudgetDesign) -> Sheet:
    return Sheet(budget, {"name": budget.name, "unit": budget.unit, **design.scope_of(budget)})


def read_sheets(sheets: list[Sheet], design: BudgetDesign) -> list[Read]:
    reads = [_read(sheet, design) for sheet in sheets]
    instruments = [at for at, read in enumerate(reads) if read.budget.role == "instrument"]
    for index, (sheet, read) in enumerate(zip(sheets, reads, strict=True)):
        if sheet.chained and read.budget.role == "site" and instruments:
            at = max((at for at in instruments if at < index), default=instruments[0])
            _chain(reads[at], sheets[at], read, sheet)
        was, now = sheet.was, read.budget
        figures = (now.rows, now.correlations, now.unit)
        if figures != (was.rows, was.correlations, was.unit or now.unit):
            read.budget = replace(read.budget, stated=StatedTotals(), notes=())
    return reads


def _read(sheet: Sheet, design: BudgetDesign) -> Read:
    was, read = sheet.was, Read(sheet.was)
    try:
        read.budget = _headed(sheet, design)
    except InputError as error:
        read.problems += error.messages
    if sheet.lines is None:
        return read
    rows = [row for row in was.rows[: sheet.chained] if names_instrument_result(row.name)]
    for index, line in enumerate(sheet.lines):
        if not line.is_blank:
            before = None if line.origin is None else was.rows[line.origin]
            try:
                rows.append(row_from(line.typed, before, was.unit))
                read.read_lines.append(index)
            except InputError as error:
                read.line_problems[index] = error.messages
    read.budget = replace(read.budget, rows=tuple(rows), correlations=())
    try:
        if not read.line_problems:
            read.budget = correlated(read.budget, sheet.pairs)
    except InputError as error:
        read.problems += error.messages
    return read


def _headed(sheet: Sheet, design: BudgetDesign) -> Budget:
    budget, head = sheet.was, sheet.head
    try:
        name, unit = (read_text(" ".join(head[key].split())) for key in ("name", "unit"))
    except CellError as error:
        raise InputError(f"{error}.") from None
    if not name:
        raise InputError("Give the budget a name.")
    if any(head[key] != text for key, text in design.scope_of(budget).items()):
        budget = design.scoped(budget, head)
    return replace(budget, name=name, unit=unit if unit == budget.unit else usual_unit(unit))


def _chain(instrument: Read, its_sheet: Sheet, site: Read, sheet: Sheet) -> None:
    """The first row stays as it was stated for as long as it is the instrument's result."""
    has_first = len(site.budget.rows) > len(site.read_lines)
    if not instrument.is_sound:
        site.problems.append("Its first row waits for the instrument's budget to be corrected.")
    elif not has_first and site.budget.rows and names_instrument_result(site.budget.rows[0].name):
        site.problems.append("The instrument's result is filled in for you: remove your own row.")
    elif (
        not has_first
        or instrument.budget.rows != its_sheet.was.rows
        or instrument.budget.correlations != its_sheet.was.correlations
        or chain_warnings((instrument.budget, site.budget))
    ):
        try:
            site.budget = chain(instrument.budget, site.budget)
        except InputError as error:
            site.problems += error.messages
