"""What submissions/mapping/ shows of a sheet: its questions, and one page of its blocks."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.safestring import SafeString

from apps.formats.mapping import (
    UNUSED,
    BlockView,
    Line,
    Question,
    SheetMapping,
    Use,
    Vocabulary,
    views,
)
from apps.formats.problems import Problem, column_letters
from apps.formats.reading import Reading
from apps.formats.tables import Table
from apps.submissions.mapping.cells import Cells, menu
from apps.submissions.mapping.paging import Page, is_on, pages_of
from apps.submissions.mapping.state import SheetState, key_of, lines_of
from apps.submissions.views.sheets import problems_of, remarks_of

_MOST_QUESTIONS = 8
_MOST_EDITABLE_ROWS = 100
_OPTIONS = {
    "name": ("Name", ""),
    "unit": ("Unit", "%, 10^-8 m/s², …"),
    "k": ("Coverage factor k", "of these figures"),
    "band": ("Band", "10 - 500 Hz, …"),
    "series": ("Series", ""),
}
# Where an option means something else, by the kind of sheet and the role; "" is any role.
_OTHER_OPTIONS = {
    ("results", "", "name"): ("Point", ""),
    ("annex-b", "results", "name"): ("Gravimeter", "if no column has it"),
    ("annex-b", "corrections", "name"): ("Gravimeter", "if no column has it"),
    **{("annex-b", role, "unit"): ("Time zone", "UTC+8, …") for role in ("time", "start", "end")},
}
_TONES = {
    "label": "names and labels",
    "figure": "figures that count",
    "factor": "factors and corrections",
    "total": "stated totals",
    "unused": "not counted",
}


@dataclass
class Grid:
    """`tables` have the state's changed cells, and `reading` is of them."""

    tables: Sequence[Table]
    vocabulary: Vocabulary
    state: SheetState
    reading: Reading[Any]
    series: Sequence[str] = ()  # the protocol's, to suggest

    def __post_init__(self) -> None:
        self.mapping = self.state.mapping or SheetMapping(self.vocabulary.kind)
        self.pages = pages_of(self.mapping)
        wanted = self.state.focus
        holding = (at for at, page in enumerate(self.pages) if wanted and is_on(page, wanted))
        self.state.page = min(self.state.page, len(self.pages) - 1)
        if wanted and not is_on(self.page, wanted):
            self.state.page = next(holding, self.state.page)
        self._remarks = remarks_of(self.reading)

    @cached_property
    def _lines(self) -> set[Line]:
        return set(lines_of(self.mapping).values())

    @property
    def page(self) -> Page:
        return self.pages[self.state.page]

    @property
    def legend(self) -> list[tuple[str, str]]:
        roles = (*self.vocabulary.items.values(), *self.vocabulary.fields.values())
        used = [each for each in _TONES.items() if any(role.tone == each[0] for role in roles)]
        return [*used, ("none", "no role yet")]

    @property
    def page_links(self) -> list[int | None]:
        """From 0: the first, the last and those near this one. None stands for the rest."""
        last, here = len(self.pages) - 1, self.state.page
        links: list[int | None] = []
        for at in range(last + 1):
            if at in (0, last) or abs(at - here) <= 3:
                links.append(at)
            elif links[-1] is not None:
                links.append(None)
        return links

    @cached_property
    def questions(self) -> list[dict[str, Any]]:
        return [self._question(each) for each in self.reading.questions[:_MOST_QUESTIONS]]

    @property
    def more_questions(self) -> int:
        return len(self.reading.questions) - len(self.questions)

    def _line_of(self, question: Problem) -> Line | None:
        is_placed = isinstance(question, Question) and question.line in self._lines
        return question.line if is_placed and isinstance(question, Question) else None

    def _question(self, question: Problem) -> dict[str, Any]:
        if (line := self._line_of(question)) is None:
            return {"problem": question}
        use, block = self.mapping.use(line), self.mapping.blocks[line.block]
        return {
            "problem": question,
            "key": key_of(line),
            "axis": line.axis,
            "label": use.label if line.axis == "row" else "",
            "role": self.vocabulary.roles(block, line.axis).get(use.role),
            "is_shown": is_on(self.page, line),
        }

    @cached_property
    def blocks(self) -> list[dict[str, Any]]:
        asked: dict[Line, str] = {}
        for number, question in enumerate(self.reading.questions, 1):
            if line := self._line_of(question):
                asked.setdefault(line, f"question-{number}" * (number <= _MOST_QUESTIONS))
        self._editable = _MOST_EDITABLE_ROWS
        return [
            self._block(view, self.page[view.number], asked)
            for view in views(self.tables, self.mapping)
            if view.number in self.page
        ]

    def _block(self, view: BlockView, rows: list[int], asked: dict[Line, str]) -> dict[str, Any]:
        block, table, key = view.block, view.table, key_of(view.line)
        cells = Cells(view, self.vocabulary, self.state, asked, block.use.role != UNUSED)
        columns = [Line(view.number, "column", at) for at in sorted(block.columns)]
        above = self.mapping.blocks[view.number - 1] if view.number else None
        first, last = (pick(block.rows, default=0) + table.first_row for pick in (min, max))
        more = " autofocus" * (self.state.focus == view.line)
        items, title = self.vocabulary.items, f"table {view.number + 1}"
        usual = next((name for name, role in items.items() if role.tone == "figure"), UNUSED)
        return {
            "key": key,
            "number": view.number + 1,
            "place": f"{table.problem('').place}, rows {first} to {last}",
            "is_used": cells.has_roles,
            "is_asked": view.line in asked,
            "is_cut": len(rows) < len(block.rows),
            "across": block.across,
            "may_join": above is not None and above.table == block.table,
            "menu": SafeString(
                menu(key, f"Role of {title}", self.vocabulary.tables, block.use.role, more)
            ),
            "several": SafeString(
                menu(f"{key}-several-role", f"Their role in {title}", items, usual)
            ),
            "options": self._options(view.line, block.use),
            "heads": [cells.head(line) for line in columns],
            "opened": self._opened(cells) if self.state.opened in columns else None,
            "rows": [self._row(cells, at) for at in rows],
            "span": len(columns) + 1,
        }

    def _row(self, cells: Cells, at: int) -> dict[str, Any]:
        table, line = cells.view.table, Line(cells.view.number, "row", at)
        remarks = self._remarks.get((table.file, table.sheet, at + table.first_row), {})
        self._editable -= bool(remarks)
        html = cells.row(at, sorted(cells.view.block.columns), remarks, self._editable >= 0)
        # A template takes far longer over a key that is missing than over an empty one.
        row: dict[str, Any] = {"html": html, "problems": (), "opened": None}
        if remarks:
            names = [f"Column {column_letters(c + 1)}" for c in range(max(remarks))]
            row |= {"key": key_of(line), "problems": problems_of(remarks, names)}
        if line == self.state.opened:
            row["opened"] = self._opened(cells)
        return row

    def _opened(self, cells: Cells) -> dict[str, Any] | None:
        if (line := self.state.opened) is None or not cells.has_roles:
            return None
        return {
            "key": key_of(line),
            "name": cells.name_of(line),
            "options": self._options(line, cells.use(line)),
            "is_row": line.axis == "row",
            "may_split": line.axis == "row" and line.at > min(cells.view.block.rows),
            "has_focus": line == self.state.focus,
        }

    def _options(self, line: Line, use: Use) -> list[tuple[str, str, str, str]]:
        role = self.vocabulary.roles(self.mapping.blocks[line.block], line.axis).get(use.role)
        offered = role.options if role else ()
        kind, other = self.vocabulary.kind, _OTHER_OPTIONS.get
        return [
            (key, *other((kind, use.role, key), other((kind, "", key), words)), getattr(use, key))
            for key, words in _OPTIONS.items()
            if key in offered or getattr(use, key)
        ]
