"""The fields of figures in a table, and the roles that headings and arithmetic give them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from apps.formats.budgets import lexicon
from apps.formats.budgets.figures import figure_in
from apps.formats.budgets.proposal import relations
from apps.formats.budgets.proposal.candidates import add_costs, is_divisor, role_of
from apps.formats.budgets.proposal.doubts import MARGIN, Sorted
from apps.formats.budgets.proposal.headings import Column
from apps.formats.budgets.proposal.relations import Rounded, Values
from apps.formats.budgets.scopes import RESULT_ROLES
from apps.formats.budgets.wording import root_unit
from apps.formats.mapping import UNUSED, BlockView
from apps.metrology.budget.intervals import half_unit
from apps.metrology.budget.units import factor, kind

SCREENED_BUDGETS = 2  # arrangements are compared on the first bands or series alone
DERIVED = 3.0  # gained where the contributions follow from other columns

_UNEXPLAINED, _GUESSED = 2.0, 2.2  # lost for a column with no role, and for one with no heading
_EVICTED = 20  # lost where another column takes the role that this one is headed with
_SAMPLE = 40
_PASSIVE = ("", UNUSED, "share", "estimate", "remark", "correlation")
_NO_SIZES = ("share", "dof", "divisor", "factor", "sensitivity", "correlation", "remark")


@dataclass
class Arrangement:
    """A role for each slot, and how the items then sort."""

    roles: dict[int, str]
    unit: str
    prior: float = 0
    guessed: set[int] = field(default_factory=set)
    is_derived: bool = False
    items: Sorted = field(default_factory=lambda: Sorted(-math.inf, (), {}))

    @property
    def score(self) -> float:
        return self.prior + self.items.score

    @property
    def outcome(self) -> object:
        """The same for arrangements that give the same contributions."""
        roles = {(at, role) for at, role in self.roles.items() if role not in _PASSIVE}
        results = {(at, role) for at, role in roles if role_of(role) in RESULT_ROLES}
        return frozenset(results or roles), self.unit


class Slots:
    """A slot is the fields that must share a role: the same place under each band or series."""

    def __init__(self, view: BlockView, columns: Sequence[Column], items: Sequence[int]) -> None:
        self._view, self._items, self.mark = view, items[:_SAMPLE], view.table.decimal_mark
        open_ones = [column for column in columns if not column.role]
        self._find_shares(open_ones[: 3 * relations.MOST_COLUMNS])
        add_costs(columns, self.mark)
        self.columns = _matched(open_ones)
        self.first = [slot[0] for slot in self.columns]
        budgets = min(max(map(len, self.columns), default=1), SCREENED_BUDGETS)
        self.values = [self._figures((slot * budgets)[:budgets]) for slot in self.columns]
        self.unknown = [at for at, column in enumerate(self.first) if not column.costs]
        self.divisors = [at for at in self.unknown if is_divisor(self.first[at], self.mark)]

    def _figures(self, columns: Sequence[Column]) -> Values:
        texts = (self._view.text(item, column.at) for column in columns for item in self._items)
        sizes = (
            figure and abs(figure.number) for figure in (figure_in(t, self.mark) for t in texts)
        )
        return [
            None if n is None else Rounded(float(n), half_unit(n) / float(n or 1)) for n in sizes
        ]

    def _find_shares(self, columns: Sequence[Column]) -> None:
        """Whatever its heading, a column that sums to 100 beside the uncertainties is a share."""
        values = {column.at: self._figures([column]) for column in columns}
        for column in columns:
            own, scopes = values[column.at], (column.scope, ("", ""))
            beside = (c for c in columns if c is not column and c.scope in scopes)
            others = [values[each.at] for each in beside if each.meaning not in _NO_SIZES]
            if column.meaning in ("", *RESULT_ROLES) and others:
                is_percent = column.unit == "%" or column.share(lambda text: "%" in text) > 0.5
                is_whole = is_percent and relations.sums_to(own, 100)
                if is_whole or any(relations.is_share(own, other) for other in others):
                    column.meaning = "share"

    def may_add(self, at: int, role: str) -> bool:
        """Whether its figures could be added up: in one kind of unit, and no variance negative."""
        cells = self.first[at].cells[:_SAMPLE]
        figures = [figure for text in cells if (figure := figure_in(text, self.mark))]
        is_negative = "variance" in role and any(figure.number < 0 for figure in figures)
        return not is_negative and len({kind(each.unit) for each in figures if each.unit}) < 2

    def allows(self, at: int, role: str) -> bool:
        """Whether arithmetic alone may give the slot this role."""
        column = self.first[at]
        if column.costs:
            return column.costs.get(role, math.inf) <= DERIVED
        if role in ("input", "standard") and len(self.first) > 1:
            return at not in self.divisors or len(column.cells) < 4
        return at in self.divisors if role == "divisor" else role != "multiplier"

    def arranged(self, forced: dict[int, str], unit: str) -> Arrangement:
        """The forced roles, the cheapest for the other slots, and what the figures explain."""
        roles = dict(forced)
        offers = [
            (cost, at, role)
            for at, column in reversed(list(enumerate(self.first)))
            for role, cost in column.costs.items()
            if cost < MARGIN
        ]
        for _, at, role in sorted(offers, key=lambda offer: offer[0]):
            if role in _PASSIVE or role_of(role) not in map(role_of, roles.values()):
                roles.setdefault(at, role)
        found = Arrangement(roles, unit, -0.8 * (unit != self._view.block.use.unit))
        explained = self._explained(found)
        for at, column in enumerate(self.first):
            role = roles[at] = explained.get(at) or roles.get(at, "")
            if at in explained:
                continue
            if not role:
                by = {self.first[each].meaning for each in forced} - {"", column.meaning}
                is_evicted = by and column.meaning in (*RESULT_ROLES, "variance")
                found.prior -= _EVICTED if is_evicted else _UNEXPLAINED
            elif column.costs:
                found.prior -= column.costs[role]
            else:
                is_unsquared = "variance" in role and column.unit and not root_unit(column.unit)
                found.prior -= _GUESSED * (3 if is_unsquared else 1)
                # A coefficient's unit is a ratio, such as µm/K.
                found.prior -= _GUESSED * (
                    role == "sensitivity" and "/" not in (kind(column.unit) or "/")
                )
                found.guessed.add(at)
        return found

    def _explained(self, found: Arrangement) -> dict[int, str]:
        """The roles that follow from the arithmetic between the main column and the others."""
        by_role = {role_of(role): at for at, role in found.roles.items()}
        role = next((each for each in (*RESULT_ROLES, "standard", "input") if each in by_role), "")
        if not role:
            return {}
        main = by_role[role]
        result = relations.root(self.values[main]) if "variance" in role else self.values[main]
        explained: dict[int, str] = {}
        for at, values in enumerate(self.values):
            if found.roles.get(at):
                continue
            is_free = role == "contribution" and RESULT_ROLES[1] not in (
                *by_role,
                *explained.values(),
            )
            if is_free and relations.is_square(values, result):
                explained[at] = "variance-contribution"
            elif _is_copy(self.first[at], self.first[main], relations.ratio_of(values, result)):
                explained[at] = UNUSED
        if role in RESULT_ROLES:
            rest = {at: v for at, v in enumerate(self.values) if at != main and at not in explained}
            sources = relations.sources_of(result, rest, self.allows)
            held = {role_of(each) for at, each in found.roles.items() if at not in sources}
            if sources and held.isdisjoint(map(role_of, sources.values())):
                explained |= sources
                is_divided = "input" in sources.values() and role == "contribution"
                found.is_derived = len(sources) > 1 or is_divided
                found.prior += DERIVED * found.is_derived
        return explained


def _matched(columns: Sequence[Column]) -> list[list[Column]]:
    """Fields are matched across bands and series by their headings' meaning and their order."""
    slots: dict[object, list[Column]] = defaultdict(list)
    seen: dict[object, int] = defaultdict(int)
    for column in columns:
        key = (any(column.scope), column.meaning, tuple(column.costs.items()))
        seen[column.scope, key] += 1
        slots[key, seen[column.scope, key]].append(column)
    return sorted(slots.values(), key=lambda slot: slot[0].at)


def _is_copy(column: Column, main: Column, ratio: float | None) -> bool:
    """Whether a column holds the contributions again, in another unit or expanded."""
    if ratio is None:
        return False
    if column.meaning == "expanded" or column.k:
        return 1.9 < ratio < 3.1
    if _is_relative(column) != _is_relative(main):
        return True
    scale = factor(main.unit, column.unit)
    return column.unit != main.unit and math.isclose(ratio, scale or 0, rel_tol=0.1)


def _is_relative(column: Column) -> bool:
    return kind(column.unit) == "relative" or lexicon.says_relative(column.heading)
