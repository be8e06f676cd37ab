"""The bounded search for the roles of a table's fields under which it adds up."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, product

from apps.formats.budgets.figures import figure_in
from apps.formats.budgets.proposal import relations
from apps.formats.budgets.proposal.candidates import EXPANDED, UNDIVIDED_B, role_of
from apps.formats.budgets.proposal.doubts import MARGIN, Sorted, differ
from apps.formats.budgets.proposal.headings import Column
from apps.formats.budgets.proposal.slots import DERIVED, SCREENED_BUDGETS, Arrangement, Slots
from apps.formats.budgets.proposal.sorting import sort_items
from apps.formats.budgets.scopes import FIGURE_ROLES, RESULT_ROLES, scopes
from apps.formats.budgets.wording import root_unit
from apps.formats.mapping import UNUSED, BlockView, Use
from apps.formats.problems import ReadError
from apps.metrology.budget.units import kind, split_power

_WITH_UNIT = (*FIGURE_ROLES, "correction", "band")
_FOR_ALL = (UNUSED, "share", "remark", "correlation", "correlated-with")
_DIVIDING = ("divisor", "multiplier", "distribution", "sensitivity")
_MULTIPLES = {
    "relative": ("1", "%", "ppm"),
    "angle": ("°", "rad"),
    "acceleration": ("m/s²", "µGal", "nm/s²"),
}
_TWO_WAYS = "these figures can be read in two ways that give different totals; check the role"
_UNKNOWN = (
    "no total confirms this role, and the heading is not known (headings are recognised in "
    "English, and in part in some other languages); check the role"
)


class Search:
    def __init__(self, view: BlockView, columns: Sequence[Column], labels: dict[int, str]) -> None:
        self.view, self.columns, self.labels = view, columns, labels
        self.slots = Slots(view, columns, [at for at, label in labels.items() if not label])

    def best(self, limit: int) -> tuple[BlockView, Arrangement]:
        """The block with the best of at most `limit` arrangements, and questions where unsure."""
        tried: list[Arrangement] = []
        outcomes: dict[object, Sorted] = {}
        units = self._units()
        for stage in (self._by_headings(), self._by_routes()):
            for forced, unit in islice(product(stage, units), 2 * limit):
                found = self.slots.arranged(forced, unit)
                if tried and _is_needless(found, tried):
                    continue
                if found.outcome not in outcomes and len(outcomes) < limit:
                    outcomes[found.outcome] = self._sorted(found, SCREENED_BUDGETS)
                if found.outcome in outcomes:
                    tried.append(replace(found, items=outcomes[found.outcome]))
            best = max(tried, key=lambda each: each.score)
            if self._is_settled(best):
                break
        rivals = [each for each in tried if _is_rival(each, best)]
        rival = max(rivals, key=lambda each: each.score, default=None)
        if len(best.items.us) >= SCREENED_BUDGETS or best is not tried[0]:
            best = replace(best, items=self._sorted(best, None))
        if best.items.is_vouched:
            best = replace(best, roles=best.roles | dict.fromkeys(self._restated(best), UNUSED))
        view = self._view(best, self._questions(best, rival))
        return view.with_items({**view.block.items, **best.items.uses}), best

    def _restated(self, best: Arrangement) -> Iterator[int]:
        """Absolute uncertainties beside the relative ones that add up: known, and with no total."""
        totals = [at for at, use in best.items.uses.items() if use.role.startswith("total-u")]
        for at, column in enumerate(self.slots.first):
            is_known = column.meaning in ("standard", "standard-input") and not best.roles[at]
            if is_known and totals and not any(self.view.own(item, column.at) for item in totals):
                yield at

    def _units(self) -> list[str]:
        """Where the rows name no unit and the totals do, they may be in a multiple of it."""
        own, items = self.view.block.use.unit, self.view.block.items
        if any(each.unit and each.meaning in ("", *RESULT_ROLES) for each in self.slots.first):
            return [own]
        figures = (
            figure_in(each.cells[0], self.slots.mark) for each in self.slots.first if each.cells
        )
        if any(figure and figure.unit for figure in figures):
            return [own]
        totals = [at for at, label in self.labels.items() if label in ("u", "U", "sum")] or list(
            self.labels
        )[-4:]
        cells = (self.view.own(at, column.at) for at in totals for column in self.columns)
        beside = (figure.unit for text in cells if (figure := figure_in(text, self.slots.mark)))
        stated = next(filter(None, [*(items[at].unit for at in totals), *beside]), own)
        others = [stated, *_MULTIPLES.get(kind(stated), ())] if stated != own else []
        return list(dict.fromkeys([own, *others]))

    def _by_headings(self) -> Iterator[dict[int, str]]:
        yield {}
        for at in reversed(self.slots.unknown):
            yield from ({at: role} for role in RESULT_ROLES if self.slots.may_add(at, role))
        for at, column in enumerate(self.slots.first):
            yield from ({at: role} for role in column.costs)

    def _by_routes(self) -> Iterator[dict[int, str]]:
        """With no column of contributions: an input, perhaps a divisor, perhaps a coefficient."""
        slots = self.slots
        coefficients = [{}, *({at: "sensitivity"} for at in reversed(slots.unknown))]
        for c, d in product(coefficients, [{}, *({at: "divisor"} for at in slots.divisors)]):
            for x, role in product(range(len(slots.first)), ("input", "standard")[: 2 - len(d)]):
                if len({x, *c, *d}) == 1 + len(c) + len(d) and slots.allows(x, role):
                    yield {x: role} | c | d

    def _is_settled(self, best: Arrangement) -> bool:
        unknown = self.slots.unknown
        if any(role in RESULT_ROLES and at not in unknown for at, role in best.roles.items()):
            return True
        is_explained = best.is_derived or not best.guessed or len(best.roles) == 1
        return best.items.is_vouched and is_explained and all(best.roles[at] for at in unknown)

    def _sorted(self, found: Arrangement, most: int | None) -> Sorted:
        try:
            budgets = scopes(self._view(found, {}))[:most]
        except ReadError:
            return Sorted(0, (), {})  # applying the mapping will say why
        return sort_items(budgets, self.labels) if budgets else found.items

    def _questions(self, best: Arrangement, rival: Arrangement | None) -> dict[int, str]:
        questions = {}
        if rival:
            questions[next(at for at in best.roles if best.roles[at] != rival.roles[at])] = (
                _TWO_WAYS
            )
        is_bare = {*best.roles.values(), *(each.role for each in self.columns)}.isdisjoint(
            _DIVIDING
        )
        of_results = [
            self.slots.first[at].meaning for at, role in best.roles.items() if role in RESULT_ROLES
        ]
        for at, role in best.roles.items():
            column = self.slots.first[at]
            is_vague = column.meaning in ("value", "limit") or at in best.guessed
            if (
                is_vague
                and is_bare
                and role in FIGURE_ROLES
                and not (column.k or best.items.fixes_k)
            ):
                questions[at] = "nothing shows that these are standard uncertainties; if not, set k"
            if best.items.is_vouched:
                continue
            is_whole = column.unit == "%" and relations.sums_to(self.slots.values[at], 100)
            if at in best.guessed and not best.is_derived:
                questions[at] = _UNKNOWN
            elif role == "standard" and is_bare and column.meaning in of_results:
                questions[at] = (
                    "this is not used, since the next column is headed alike; confirm it"
                )
            elif column.meaning == "count" and is_bare:
                questions[at] = (
                    "this count is not used; if the figures are to be divided by its square "
                    "root, give that root as their k"
                )
            elif role == "contribution" and is_whole:
                questions[at] = "these sum to 100 %, as shares of the total do; check the role"
            elif _coverage(column, role, best) == "2" and not column.k:
                questions[at] = "no coverage factor is stated; k = 2 is proposed"
        return questions

    def _view(self, found: Arrangement, questions: dict[int, str]) -> BlockView:
        fields = {column.at: _use(column, column.role, found) for column in self.columns}
        for at, slot in enumerate(self.slots.columns):
            fields |= {column.at: _use(column, found.roles[at], found) for column in slot}
            fields[slot[0].at] = replace(fields[slot[0].at], question=questions.get(at, ""))
        return self.view.with_fields(fields).with_use(replace(self.view.block.use, unit=found.unit))


def _is_needless(found: Arrangement, tried: Sequence[Arrangement]) -> bool:
    """It was tried, or it goes against headings under which the table already adds up."""
    is_outdone = tried[0].items.is_vouched and tried[0].prior >= found.prior + DERIVED
    return is_outdone or any((each.roles, each.unit) == (found.roles, found.unit) for each in tried)


def _is_rival(other: Arrangement, best: Arrangement) -> bool:
    """Two that both add up differ only by the rounding of their columns, up to a point."""
    tolerance = 0.04 if other.items.adds_up and best.items.adds_up else 0.01
    is_close = other.score > best.score - MARGIN and other.roles != best.roles
    return is_close and differ(other.items.us, best.items.us, tolerance)


def _coverage(column: Column, candidate: str, found: Arrangement) -> str:
    if candidate == UNDIVIDED_B:
        return "1"
    is_alone = {"standard", "divisor", *RESULT_ROLES}.isdisjoint(found.roles.values())
    if candidate == EXPANDED or (
        candidate == "input" and column.meaning == "expanded" and is_alone
    ):
        return column.k or "2"
    return column.k if candidate in ("input", "type-b") else ""


def _use(column: Column, candidate: str, found: Arrangement) -> Use:
    role = role_of(candidate)
    unit = column.unit if role in _WITH_UNIT else ""
    if "variance" in role and kind(unit) and not root_unit(unit) and not split_power(unit)[0]:
        unit = f"({unit})²"
    series, band = ("", "") if role in _FOR_ALL else column.scope
    return Use(role, unit=unit, k=_coverage(column, candidate, found), band=band, series=series)
