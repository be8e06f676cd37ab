"""The budgets in one block: which of its fields and items hold for each series and band."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from apps.formats.budgets.bands import holds, pieces, read_band
from apps.formats.budgets.figures import Figure, figure_in
from apps.formats.budgets.wording import root_unit, usual_unit
from apps.formats.cells import CellError, fold, is_missing
from apps.formats.mapping import HEADING, NOTE, UNUSED, BlockView, Line
from apps.formats.problems import ReadError, column_letters, quote
from apps.metrology.budget import Band
from apps.metrology.budget.units import kind, split_power
from apps.metrology.errors import InputError

INPUT_ROLES = ("type-a", "type-b", "standard", "variance", "input")
RESULT_ROLES = ("contribution", "variance-contribution")
FIGURE_ROLES = (*INPUT_ROLES, *RESULT_ROLES)
COUNTED = ("component", "covariance")

MAX_BANDS = 250
_MOST_ROWS = 100_000
_REPEATABLE = ("", UNUSED, "name", "remark", "share", "estimate", "correlation")


@dataclass(frozen=True)
class Scope:
    """One budget's share of a block."""

    view: BlockView
    fields: tuple[int, ...]
    own: frozenset[int]  # those of the fields that no budget for another series or band has
    items: tuple[int, ...]
    series: str = ""
    band: Band | None = None
    by_role: dict[str, int] = field(init=False)

    def __post_init__(self) -> None:
        uses = self.view.block.fields
        ranked = sorted(self.fields, key=lambda at: (at in self.own, -at))
        object.__setattr__(self, "by_role", {uses[at].role: at for at in ranked})

    @cached_property
    def decimal_mark(self) -> str:
        return self.view.table.decimal_mark

    def text(self, item: int, role: str) -> str:
        at = self.by_role.get(role)
        return "" if at is None else self.view.text(item, at)

    def figure(self, item: int, role: str) -> Figure | None:
        text = self.text(item, role)
        return figure_in(text, self.decimal_mark) if text else None

    def name(self, item: int) -> str:
        uses = self.view.block.fields
        named = [at for at in self.fields if uses[at].role == "name"]
        texts = (self.view.text(item, at) for at in [a for a in named if a in self.own] or named)
        return self.view.block.items[item].name or ", ".join(dict.fromkeys(filter(None, texts)))

    def unit(self, item: int, role: str, own: str = "") -> str:
        """The unit of a figure: the cell's own, its item's, its field's, or its unit column's.

        Of a variance, it is the unit of the root.
        """
        is_result = role not in INPUT_ROLES
        has_input = is_result and any(self.text(item, each) for each in INPUT_ROLES)
        is_alone = self.by_role.keys().isdisjoint((*INPUT_ROLES, "contribution-unit", "estimate"))
        beside = self.text(item, "contribution-unit" if is_result and not is_alone else "unit")
        unit = own or ("" if has_input else self.view.block.items[item].unit)
        unit = unit or self.view.block.fields[self.by_role[role]].unit
        unit = unit or ("" if is_missing(beside) else beside)
        unit = (root_unit(unit) if "variance" in role else "") or usual_unit(unit)
        whole = usual_unit(self.view.block.use.unit)
        if split_power(whole)[0]:
            return unit or whole
        is_bare_power = split_power(unit)[0] and split_power(unit)[1] == "1"
        return f"{unit} {whole}" if is_bare_power and whole and kind(whole) != "relative" else unit


def scopes(view: BlockView) -> list[Scope]:
    """Raises `ReadError` for a band that cannot be read, or two fields with one role."""
    items = [at for at, use in view.block.items.items() if use.role not in (HEADING, NOTE, UNUSED)]
    found = [each for scope in _by_fields(view, tuple(sorted(items))) for each in _by_items(scope)]
    _check_count(view, len(found), len(items))
    return found


def _check_count(view: BlockView, budgets: int, rows: int) -> None:
    if budgets > MAX_BANDS or (budgets > 1 and budgets * rows > _MOST_ROWS):
        cause = f"a table may hold {MAX_BANDS} budgets, with {_MOST_ROWS:,} rows in all"
        raise ReadError(view.question(view.line, cause))


def _by_fields(view: BlockView, items: tuple[int, ...]) -> Iterator[Scope]:
    uses, whole = view.block.fields, view.block.use
    keys = dict.fromkeys(
        (use.series, use.band) for _, use in sorted(uses.items()) if use.role in FIGURE_ROLES
    )
    _check_count(view, len(keys), len(items))
    # A field for a whole series, or for all, serves each band and is no budget of its own.
    narrowest = [
        (series, band)
        for series, band in keys
        if not any(
            other != (series, band) and series in ("", other[0]) and band in ("", other[1])
            for other in keys
        )
    ]
    for series, band in narrowest:
        fields = [
            at
            for at, use in sorted(uses.items())
            if use.series in ("", series) and use.band in ("", band)
        ]
        own = [at for at in fields if (uses[at].series, uses[at].band) == (series, band)]
        _check_roles(view, fields)
        line = view.field_line(own[0]) if band else view.line
        yield Scope(
            view,
            tuple(fields),
            frozenset(own if len(narrowest) > 1 else fields),
            items,
            series or whole.series,
            _band(view, line, band or whole.band),
        )


def _check_roles(view: BlockView, fields: list[int]) -> None:
    seen: dict[tuple[str, str, str], int] = {}
    for at in fields:
        use = view.block.fields[at]
        first = seen.setdefault((use.role, use.series, use.band), at)
        if first != at and use.role not in _REPEATABLE:
            other = (
                f"row {first + 1}" if view.block.across else f"column {column_letters(first + 1)}"
            )
            cause = f"this and {other} hold the same thing; give each a band or series, or keep one"
            raise ReadError(view.question(view.field_line(at), cause))


def _band(view: BlockView, line: Line, text: str, mark: str = "", unit: str = "") -> Band | None:
    try:
        return read_band(text, mark, unit) if text else None
    except (CellError, InputError) as error:
        problem = view.question(line, f"{quote(text)}: {error}")
        if line.axis == "column" and view.block.rows:
            headings = [row for row, use in view.block.rows.items() if use.role == HEADING]
            problem = replace(problem, row=max(headings, default=0) + view.table.first_row)
        raise ReadError(problem) from None


def _by_items(scope: Scope) -> Iterator[Scope]:
    """Rows that name a series or a band hold for that alone; the others hold for all."""
    uses = scope.view.block.items
    series = {at: uses[at].series or scope.text(at, "series") for at in scope.items}
    names = dict.fromkeys(series[at] for at in scope.items if uses[at].role in COUNTED)
    _check_count(scope.view, len(names), len(scope.items))
    wanted = [scope.series] if scope.series and not names.keys() - {"", scope.series} else []
    for name in wanted or [name for name in names if name] or [""]:
        items = tuple(at for at in scope.items if fold(series[at]) in ("", fold(name)) or not name)
        yield from _by_bands(replace(scope, items=items, series=name))


def _by_bands(scope: Scope) -> Iterator[Scope]:
    view, uses = scope.view, scope.view.block.items
    bands = {at: band for at in scope.items if (band := _band_of(scope, at))}
    counted = [at for at in scope.items if uses[at].role in COUNTED]
    distinct = dict.fromkeys(bands[at] for at in counted if at in bands)
    _check_count(view, len(distinct), len(scope.items))
    if not distinct:
        own = scope.band
        items = (at for at in scope.items if not (own and at in bands) or holds(bands[at], own))
        yield replace(scope, items=tuple(items))
        return
    names, name = {}, ""
    for at in counted:
        names[at] = name = fold(scope.name(at)) or name
    divided = {name for name, count in Counter(names.values()).items() if count > 1}
    for piece in pieces(distinct):
        within = {band for band in set(bands.values()) if holds(band, piece)}
        items = (at for at in scope.items if at not in bands or bands[at] in within)
        narrowed = replace(scope, items=tuple(items), band=piece)
        # Between “10 - 500” and “630 - 8000” lies a gap, not a band of the other rows alone.
        is_own = piece in distinct and sum(holds(piece, band) for band in distinct) == 1
        if is_own or not divided or divided & {names.get(at) for at in narrowed.items}:
            yield narrowed


def _band_of(scope: Scope, item: int) -> Band | None:
    view, use = scope.view, scope.view.block.items[item]
    if use.band:
        return _band(view, view.item_line(item), use.band)
    text = scope.text(item, "band")
    if not any(map(str.isdigit, text)):
        return None
    unit = view.block.fields[scope.by_role["band"]].unit
    try:
        return _band(view, view.item_line(item), text, scope.decimal_mark, unit)
    except ReadError:
        if use.role in COUNTED:
            raise
        return None  # a total's label may stand in any column
