"""A block while its roles are being proposed."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cached_property
from itertools import filterfalse, islice
from typing import Any

from apps.formats import cells
from apps.formats.mapped.roles import REMARK, RESULT
from apps.formats.mapping import HEADING, NOTE, UNUSED, Block, BlockView, Use, is_figure
from apps.formats.problems import quote
from apps.formats.proposals.language import NOTE_MARK, Language

_SAMPLE = 300
# A row whose figures stand in one cell, or in a line with another separator.
_UNSPLIT = re.compile(r"\d[.,]\d+[\s,;]+-?\d+[.,]\d|\w[\s;]+-?\d[\d.,]*[\s;]+\d{1,3}([.,]\d+)?$")


class Draft:
    """Starts with the roles that the headings name, and with hidden lines not used."""

    def __init__(self, view: BlockView, language: Language) -> None:
        self.view, self.language, self.use = view, language, Use()
        self.is_typed = view.table.first_row == 0
        self.items, self.fields = dict(view.block.items), dict(view.block.fields)
        self.lines = _heading_lines(view, language)
        self.headings = {at: language.parser.parse(lines) for at, lines in self.lines.items()}
        self._samples: dict[int, list[str]] = {}
        self.doubts: dict[int, int] = {}
        for at, heading in self.headings.items():
            role, self.doubts[at] = language.role_of(heading) if self.lines[at] else ("", 2)
            self.fields[at] = Use(self.fields[at].role or role)
        if not self.is_typed:
            self._set_aside()

    @property
    def block(self) -> Block:
        was = self.view.block
        rows, columns = (self.fields, self.items) if was.across else (self.items, self.fields)
        return replace(was, use=self.use, rows=rows, columns=columns)

    @property
    def roles(self) -> set[str]:
        return {use.role for use in self.fields.values()} - {"", REMARK, UNUSED}

    @property
    def results(self) -> list[int]:
        return [at for at, use in self.items.items() if use.role == RESULT]

    def with_role(self, *roles: str) -> list[int]:
        return [at for at, use in self.fields.items() if use.role in roles]

    def set(self, field: int, **changes: Any) -> None:
        self.fields[field] = replace(self.fields[field], **changes)

    def ask(self, field: int, question: str) -> None:
        if not self.fields[field].question and not self.is_typed:
            self.set(field, question=question)

    def texts(self, item: int) -> list[str]:
        return [text for at in self.fields if (text := self.view.own(item, at))]

    def sample(self, field: int) -> list[str]:
        """What the field holds in the first results."""
        if field not in self._samples:
            texts = (self.view.text(item, field) for item in self._first_results)
            self._samples[field] = [text for text in texts if not cells.is_missing(text)]
        return self._samples[field]

    def holds(self, field: int, test: Callable[[str], object]) -> bool:
        """Whether most of the field's cells pass the test."""
        texts = self.sample(field)
        may_fail = len(texts) // 3
        failing = islice(filterfalse(test, texts), may_fail, None)
        return bool(texts) and next(failing, None) is None

    @cached_property
    def _first_results(self) -> list[int]:
        return self.results[:_SAMPLE]

    @cached_property
    def notes(self) -> dict[int, str]:
        """The titles and notes, by the index of their row or column."""
        view = self.view
        if view.block.across:
            rows = view.fields_with(UNUSED)
            return {at: " ".join(filter(None, view.table.grid[at]))[:500] for at in rows}
        notes = [at for at, use in self.items.items() if use.role == NOTE][:_SAMPLE]
        return {at: " ".join(self.texts(at))[:500] for at in notes}

    @property
    def titles(self) -> list[str]:
        """The notes above the figures, the nearest first."""
        lines = self.fields if self.view.block.across else self.view.items_with(HEADING, RESULT)
        first = next((at for at in lines if at not in self.notes), 0)
        return [text for at, text in reversed(self.notes.items()) if at < first]

    def keep_one(self, role: str, among: Collection[int] | None = None) -> None:
        """Of rivals for a role, the surest keep it. If two are as sure, the reader says so."""
        rivals = [at for at in self.with_role(role) if among is None or at in among]
        filled = [at for at in rivals if self.sample(at)] or rivals[:1]
        surest = min((self.doubts[at] for at in filled), default=0)
        for at in rivals:
            if at not in filled or self.doubts[at] > surest:
                self.fields[at] = Use()

    def find(self, role: str, test: Callable[[str], object]) -> int | None:
        """Give a role that no field has to the only one without a role whose cells fit it."""
        found = [at for at in self.with_role("") if self.holds(at, test)]
        if role in self.roles or len(found) != 1:
            return None
        self.set(found[0], role=role)
        self.doubts[found[0]] = 1
        return found[0]

    def ask_about_doubts(self, *roles: str) -> None:
        for at in self.with_role(*roles):
            heading = self.headings[at]
            if self.doubts[at] > 1:
                cause = f"{quote(heading.name)} is understood only in part"
                self.ask(at, f"{cause}; confirm this role, or choose another")
            elif heading.unit_in_doubt:
                cause = f"{quote(heading.unit)} is taken for the unit, and may mean something else"
                self.ask(at, f"{cause}; confirm the unit, or change it")

    def pass_over_numbering(self) -> None:
        """A first column of 1, 2, 3… only counts the rows."""
        first = next(iter(self.fields))
        texts = self.sample(first)
        start = int(texts[:1] != ["0"])
        counts = texts[2:] and all(t.rstrip(".") == str(n) for n, t in enumerate(texts, start))
        if counts and not self.fields[first].role and self.language.is_complete(self.roles):
            self.set(first, role=REMARK)

    def _set_aside(self) -> None:
        view, table = self.view, self.view.table
        hidden = [table.hidden_rows, table.hidden_columns]
        items, fields = hidden[::-1] if view.block.across else hidden
        self.fields |= dict.fromkeys(fields.intersection(self.fields), Use(UNUSED))
        struck = {view.place(*at)[0] for at, text in table.struck.items() if is_figure(text)}
        for at in self.results:
            if at in items or (at in struck and self._is_struck_out(at)):
                self.items[at] = Use(UNUSED)
            elif not any(is_figure(view.own(at, field)) for field in self.fields):
                self._wordy(at)
        heading, results = min(view.items_with(HEADING), default=0), self.results
        for at, text in () if view.block.across else self.notes.items():
            among = results and results[0] < at < results[-1]
            if (at > heading and _UNSPLIT.search(text)) or (
                among and any(map(is_figure, self.texts(at)[1:]))
            ):
                question = "this is taken for a note, and has figures; confirm that, or correct it"
                self.items[at] = Use(NOTE, question=question)

    def _is_struck_out(self, item: int) -> bool:
        figures = [at for at in self.fields if is_figure(self.view.own(item, at))]
        struck = self.view.table.struck
        whole = [struck.get(self.view.place(item, at)) == self.view.own(item, at) for at in figures]
        return 2 * sum(whole) > len(whole)

    def _wordy(self, item: int) -> None:
        texts = self.texts(item)
        if not texts or self.language.is_name(texts[0]):
            return
        prose = len(texts[0].split()) > 2 and len(texts) < len(self.roles)
        if NOTE_MARK.match(texts[0]) or prose or not any(map(str.isalnum, "".join(texts))):
            self.items[item] = Use(NOTE)


def _heading_lines(view: BlockView, language: Language) -> dict[int, list[str]]:
    """A heading over a group also serves the empty cells after it, as a merged one would."""
    items = view.items_with(HEADING)
    lines: dict[int, list[str]] = {at: [] for at in view.block.fields}
    for order, item in enumerate(items):
        carried, previous = "", -1
        for at in lines:
            text = view.text(item, at)
            named = language.parser.parse(["x", *(view.own(i, at) for i in items[order + 1 :])])
            starts_anew = any(view.own(above, at) for above in items[:order]) or at > previous + 1
            if not text and not starts_anew and len(named.names) > 1:
                text = carried
            carried, previous = "" if view.block.fields[at].role else text, at
            if text and text not in lines[at]:
                lines[at].append(text)
    return lines
