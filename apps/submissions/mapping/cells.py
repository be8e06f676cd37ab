"""A block's table as HTML. A template would be too slow for its thousands of cells."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from operator import attrgetter
from typing import NamedTuple

from django.utils.safestring import SafeString

from apps.formats.mapping import HEADING, BlockView, Line, Role, Use, Vocabulary, is_figure
from apps.formats.mapping.model import OPTIONS, PASSIVE
from apps.formats.problems import column_letters, shorten
from apps.submissions.mapping.changes import BUTTON, one_line
from apps.submissions.mapping.state import SheetState, key_of
from apps.submissions.views.sheets import Remarks

NO_ROLE = "No role yet"
_LONGEST_CELL = 300
_PLAIN_FIGURE = re.compile(r"-?[0-9][0-9.,]{0,20}")
_options_of = attrgetter(*OPTIONS)


def menu(name: str, label: str, roles: Mapping[str, Role], chosen: str, more: str = "") -> str:
    return _select(name, escape(label), more, _options(roles, chosen))


def _select(name: str, label: str, more: str, options: str) -> str:
    return f'<select id="{name}" name="{name}" aria-label="{label}"{more}>{options}</select>'


def _options(roles: Mapping[str, Role], chosen: str) -> str:
    titles = {key: role.title for key, role in roles.items()}
    listed = titles if chosen in titles else {"": NO_ROLE} | titles
    return "".join(
        f'<option value="{key}"{" selected" * (key == chosen)}>{escape(title)}</option>'
        for key, title in listed.items()
    )


class _Look(NamedTuple):
    """What all the lines of one role share."""

    tone: str
    title: str
    options: str


def options_in_words(use: Use) -> str:
    if not any(_options_of(use)):
        return ""
    given = {option: getattr(use, option) for option in OPTIONS}
    return " · ".join(f"k = {text}" if key == "k" else text for key, text in given.items() if text)


@dataclass(frozen=True)
class Cells:
    view: BlockView
    vocabulary: Vocabulary
    state: SheetState
    asked: Mapping[Line, str]  # the id of the element that holds each line's question
    has_roles: bool  # false for a block that is not used
    _looks: dict[tuple[str, str], _Look] = field(default_factory=dict)
    _tones_by_role: dict[str, dict[int, str]] = field(default_factory=dict)

    def name_of(self, line: Line) -> str:
        if line.axis == "row":
            return f"row {line.at + self.view.table.first_row}"
        return f"column {column_letters(line.at + 1)}"

    def use(self, line: Line) -> Use:
        return (self.view.block.rows if line.axis == "row" else self.view.block.columns)[line.at]

    def role(self, line: Line) -> Role | None:
        return self.vocabulary.roles(self.view.block, line.axis).get(self.use(line).role)

    def tone(self, line: Line) -> str:
        return self._look(line).tone

    def _look(self, line: Line) -> _Look:
        if (key := (line.axis, chosen := self.use(line).role)) not in self._looks:
            role, roles = self.role(line), self.vocabulary.roles(self.view.block, line.axis)
            tone = (role.tone if role else "none") if self.has_roles else "unused"
            title = escape(role.title if role else NO_ROLE)
            self._looks[key] = _Look(tone, title, _options(roles, chosen))
        return self._looks[key]

    def head(self, line: Line) -> SafeString:
        """The line's own cell: its number or letter, its role, and the way to its options."""
        table, key, name = self.view.table, key_of(line), self.name_of(line)
        is_row = line.axis == "row"
        marks = f'<span class="place">{name.split()[1]}</span>'
        controls = badges = ""
        if line.at in (table.hidden_rows if is_row else table.hidden_columns):
            badges += '<span class="badge">hidden</span>'
        if line in self.asked:
            badges += '<span class="badge warn">question</span>'
        if self.has_roles:
            controls = self._controls(line, key, name)
        if not is_row and (label := self.use(line).label):
            badges += f'<span class="heading-text">{escape(shorten(label, 40))}</span>'
        classes = f"tone-{self.tone(line)}{' asked' * (line in self.asked)}"
        return SafeString(
            f'<th scope="{"row" if is_row else "col"}" class="{classes}">'
            f'<div class="role">{marks}{controls}</div>{badges}</th>'
        )

    def _controls(self, line: Line, key: str, name: str) -> str:
        use, is_open = self.use(line), line == self.state.opened
        more = f' aria-describedby="{self.asked[line]}"' if self.asked.get(line) else ""
        more += " autofocus" * (line == self.state.focus and not is_open)
        look, words = self._look(line), options_in_words(use)
        return (
            f'<div class="menu"><span aria-hidden="true">{look.title}</span>'
            f"{_select(key, f'Role of {name}', more, look.options)}</div>"
            f'<button id="{key}-more" class="more" name="{BUTTON}" formnovalidate '
            f'value="{"close" if is_open else "open"} {key}" aria-label="Options of {name}" '
            f'aria-expanded="{str(is_open).lower()}">⋯</button>'
            + (f'<span class="options">{escape(words)}</span>' if words else "")
        )

    def row(
        self, at: int, columns: Sequence[int], remarks: Mapping[int, Remarks], editable: bool
    ) -> SafeString:
        """With `editable`, the cells of a row with an error can be typed over."""
        line = Line(self.view.number, "row", at)
        whole = line == self.state.opened or (editable and any(r.errors for r in remarks.values()))
        cells, tones, table = [], self._cell_tones(line), self.view.block.table
        for column in columns:
            own = remarks.get(column + 1)
            is_input = whole or bool(own and editable) or (table, at, column) in self.state.fixes
            cells.append(self._cell(line, column, tones[column], own, is_input and self.has_roles))
        return SafeString(f"<tr>{self.head(line)}{''.join(cells)}</tr>")

    def _place(self, row: int, column: int) -> tuple[int, int, int]:
        return self.view.block.table, row, column

    def _cell(
        self, line: Line, column: int, tone: str, remarks: Remarks | None, is_input: bool
    ) -> str:
        table, row = self.view.table, line.at
        text = table.grid[row][column] if column < len(table.grid[row]) else ""
        classes = " n" * (len(text) < 24 and is_figure(text))
        classes += " concealed" * (row in table.hidden_rows or column in table.hidden_columns)
        if remarks:
            classes += " shaded" if remarks.errors else " doubtful"
        struck = table.struck.get((row, column), "")
        if is_input:
            content = self._input(line, column, text, remarks)
        elif not text and (row, column) in table.spans:
            content = "↑" if table.spans[row, column][0] < row else "←"
            content = f'<span class="muted" role="img" aria-label="merged">{content}</span>'
        else:
            content = "" if struck == text else _text(text)
        if struck:
            content += f' <s><span class="visually-hidden">struck out: </span>{_text(struck)}</s>'
        return f'<td class="tone-{tone}{classes}">{content}</td>'

    def _cell_tones(self, row: Line) -> dict[int, str]:
        """By column. Rows of one role have the same."""
        if (role := self.use(row).role) not in self._tones_by_role:
            columns = (Line(row.block, "column", at) for at in self.view.block.columns)
            self._tones_by_role[role] = {each.at: self._cell_tone(row, each) for each in columns}
        return self._tones_by_role[role]

    def _cell_tone(self, row: Line, column: Line) -> str:
        """A heading, a total or an unused line colours all its cells; elsewhere the field does."""
        item, field = (column, row) if self.view.block.across else (row, column)
        own, other = self.tone(item), self.tone(field)
        if self.has_roles and self.use(item).role == HEADING:
            return "heading"
        if own in ("unused", "none") or self.use(item).role in PASSIVE:
            return own
        return other if own == "figure" or other in ("unused", "none") else own

    def _input(self, line: Line, column: int, text: str, remarks: Remarks | None) -> str:
        place = self._place(line.at, column)
        name, more = "cell-{}-{}-{}".format(*place), ""
        if remarks:
            more = f' aria-describedby="{key_of(line)}-problems"'
            more += ' aria-invalid="true"' * bool(remarks.errors)
        more += ' class="changed"' * (place in self.state.fixes)
        label = f"Cell {column_letters(column + 1)}{line.at + self.view.table.first_row}"
        return (
            f'<input type="text" id="{name}" name="{name}" value="{escape(one_line(text))}" '
            f'aria-label="{label}"{more}>'
        )


def _text(text: str) -> str:
    if _PLAIN_FIGURE.fullmatch(text):
        return text
    shown = escape(one_line(text[:_LONGEST_CELL])) + "…" * (len(text) > _LONGEST_CELL)
    return f'<div class="long" title="{shown}">{shown}</div>' if len(text) > 24 else shown
