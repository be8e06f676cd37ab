"""What a participant changed in the grid's form, applied to its state."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

from apps.formats.cells import CellError, read_text
from apps.formats.limits import MAX_COLUMNS
from apps.formats.mapping import (
    UNUSED,
    Line,
    SheetMapping,
    Use,
    Vocabulary,
    changed,
    completed,
    confirmed,
    joined,
    split,
    turned,
    with_labels,
)
from apps.formats.mapping.model import OPTIONS
from apps.formats.problems import quote
from apps.formats.tables import Table
from apps.metrology.errors import InputError
from apps.submissions.entry import fixed
from apps.submissions.mapping.state import FIELD, SheetState, key_of, lines_of

BUTTON = "grid"
LONGEST_OPTION = 200

_CELL = re.compile(r"cell-([0-9]{1,6})-([0-9]{1,6})-([0-9]{1,3})")
_RUN = re.compile(r"([0-9]{1,6}|[A-Z]{1,2})(?:-([0-9]{1,6}|[A-Z]{1,2}))?")

Form = Mapping[str, str]


def one_line(text: str) -> str:
    """As an input shows it, and sends it back if nothing is changed."""
    return " ".join(text.replace("\0", "�").split())


def posted(form: Form, tables: Sequence[Table], vocabulary: Vocabulary) -> SheetState:
    """The state in the form, with its changes. `tables` are as in the files."""
    state = SheetState.unsealed(form.get(FIELD, ""))
    verb, _, key = form.get(BUTTON, "").partition(" ")
    has_new_cells = _fix_cells(state, form, tables)
    if state.mapping is None or verb == "propose":
        return SheetState(fixes=state.fixes)
    tables = fixed(tables, state.fixes)
    mapping = completed(tables, state.mapping, vocabulary)
    state.mapping = with_labels(tables, mapping) if has_new_cells else mapping
    lines = lines_of(state.mapping)
    try:
        chosen = _chosen(form, state.mapping, lines, vocabulary)
        state.mapping = _assigned(tables, state.mapping, chosen)
        if line := lines.get(key):
            state.mapping = _pressed(verb, line, state, state.mapping, tables, form, vocabulary)
        elif verb == "page" and re.fullmatch("[0-9]{1,6}", key):
            state.page, state.opened = int(key), None
    except InputError as error:
        state.refusals = error.messages
    return state


def _fix_cells(state: SheetState, form: Form, tables: Sequence[Table]) -> bool:
    before = dict(state.fixes)
    for name, typed in form.items():
        if match := _CELL.fullmatch(name):
            table, row, column = map(int, match.groups())
            if table < len(tables) and row < len(tables[table].grid) and column < MAX_COLUMNS:
                state.fixes[table, row, column] = text = one_line(typed)
                if text == one_line(tables[table].cell(row, column).text):
                    del state.fixes[table, row, column]
    return state.fixes != before


def _chosen(
    form: Form, mapping: SheetMapping, lines: Mapping[str, Line], vocabulary: Vocabulary
) -> dict[Line, Use]:
    chosen, with_options = {}, {name.rpartition("-")[0] for name in form}
    for key, line in lines.items():
        if (role := form.get(key)) is None:
            continue
        was = mapping.use(line)
        if role == was.role and key not in with_options:
            continue
        shown = {each: one_line(getattr(was, each)) for each in OPTIONS}
        typed = {each: form.get(f"{key}-{each}", text) for each, text in shown.items()}
        options = {each: _option(text) for each, text in typed.items() if text != shown[each]}
        if role != was.role or options:
            use = replace(was, **options)  # type: ignore[arg-type]
            chosen[line] = _with_role(use, role, mapping, line, vocabulary)
    return chosen


def _option(typed: str) -> str:
    try:
        text = read_text(one_line(typed))
    except CellError as error:
        raise InputError(f"{error}.") from None
    if len(text) > LONGEST_OPTION:
        raise InputError(f"{quote(text)} is longer than {LONGEST_OPTION} characters.")
    return text


def _with_role(
    use: Use, role: str, mapping: SheetMapping, line: Line, vocabulary: Vocabulary
) -> Use:
    """Without the options that the role lacks: no field would show them."""
    roles = vocabulary.roles(mapping.blocks[line.block], line.axis)
    if role and role not in roles:
        raise InputError(f"There is no role {quote(role)} for this {line.axis}.")
    lacking = [each for each in OPTIONS if not role or each not in roles[role].options]
    return replace(use, role=role, **dict.fromkeys(lacking, ""))  # type: ignore[arg-type]


def _assigned(
    tables: Sequence[Table], mapping: SheetMapping, uses: Mapping[Line, Use]
) -> SheetMapping:
    """As `changed` for each line, but with one pass over each block."""
    for (number, axis), group in groupby(sorted(uses), lambda line: line[:2]):
        *others, last = group
        if others:
            blocks, name = list(mapping.blocks), f"{axis}s"
            own = {
                line.at: replace(uses[line], question="", confirmed=bool(uses[line].role))
                for line in others
            }
            blocks[number] = replace(
                blocks[number], **{name: {**getattr(blocks[number], name), **own}}
            )
            mapping = replace(mapping, blocks=tuple(blocks))
        mapping = changed(tables, mapping, last, uses[last])
    return mapping


def _pressed(
    verb: str,
    line: Line,
    state: SheetState,
    mapping: SheetMapping,
    tables: Sequence[Table],
    form: Form,
    vocabulary: Vocabulary,
) -> SheetMapping:
    if verb in ("split", "join", "turn", "close"):
        state.opened = None
    match verb:
        case "confirm":
            return confirmed(tables, mapping, line)
        case "ignore":
            return changed(tables, mapping, line, Use(UNUSED))
        case "document":
            file = tables[mapping.blocks[line.block].table].file
            own = [at for at, each in enumerate(mapping.blocks) if tables[each.table].file == file]
            return _assigned(tables, mapping, {Line(at, "table"): Use(UNUSED) for at in own})
        case "assign":
            return _assigned(tables, mapping, _several(form, mapping, line, vocabulary))
        case "split" if line.axis == "row":
            state.focus = line._replace(block=line.block + 1)
            return split(tables, mapping, line)
        case "join":
            state.focus = Line(max(line.block - 1, 0), "table")
            return joined(tables, mapping, line.block)
        case "turn":
            return turned(tables, mapping, line.block)
        case "open":
            state.opened = state.focus = line
        case "show" | "close":
            state.focus = line
    return mapping


def _several(
    form: Form, mapping: SheetMapping, table: Line, vocabulary: Vocabulary
) -> dict[Line, Use]:
    """One role for the items that are named, such as `4-19, 23`; or for those that have none."""
    block, key = mapping.blocks[table.block], key_of(table)
    items = [Line(table.block, "column" if block.across else "row", at) for at in block.items]
    typed = re.sub(r"\s*[-–]\s*", "-", form.get(f"{key}-several", "")).upper()
    runs = [_run(text, block.across) for text in re.split(r"[\s,;]+", typed[:1000]) if text]
    if runs:
        lines = [line for line in items if any(line.at in run for run in runs)]
    else:
        lines = [line for line in items if not mapping.use(line).role]
    what, example = ("columns", "C-H, K") if block.across else ("rows", "4-19, 23")
    if not lines or not all(runs):
        raise InputError(f"Name the {what} of this table like “{example}”. No role was given.")
    role = form.get(f"{key}-several-role", "")
    return {line: _with_role(mapping.use(line), role, mapping, line, vocabulary) for line in lines}


def _run(text: str, across: bool) -> range:
    def index(name: str) -> int:
        if name.isalpha() != across:
            raise ValueError
        return (
            sum(26**n * (ord(c) - 64) for n, c in enumerate(name[::-1])) if across else int(name)
        ) - 1

    with suppress(ValueError):
        if match := _RUN.fullmatch(text):
            return range(index(match[1]), index(match[2] or match[1]) + 1)
    return range(0)
