"""Which items of a table are components, and which are sums of others.

A beam search scores each reading: a log-likelihood, raised by every sum that holds and lowered by
every choice against a label. So its cost grows only with the number of items.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from apps.formats.budgets.checksum import SLACK

# What an item is taken for. A SUM follows its components, and a HEAD stands above them.
COMPONENT, PART, SUM, HEAD, LABELLED, COVERAGE, STRAY, PASSED = range(8)
_WIDTH = 16
_LONG = 500  # items, beyond which fewer readings are kept
_HOPELESS = 14
_SECTIONS = 6
_MOST_PARTS = 12
_MOST_EVIDENCE = 14
_KEYS = {"u": ("u",), "U": ("U",), "variance": ("variance",), "subtotal": ("u", "variance")}


class Size(NamedTuple):
    value: float
    half_unit: float


@dataclass(frozen=True, kw_only=True)
class Item:
    """One item, as each of the table's budgets has it."""

    at: int
    sizes: Sequence[Size | None]  # as a component; negative for a negative covariance
    as_total: Callable[[int, str], Size | None]  # by the budget's number and the total's key
    label: str = ""
    factors: Callable[[], Sequence[float]]  # that it may be expanded by
    # How much more likely than any other item it is a sum, going by its words and empty cells.
    leaning: float = 0
    is_passed: bool = False  # it has no figure, or its label alone settles it
    is_aside: bool = False
    is_expanded: bool = False  # its name gives a coverage factor
    is_indented: bool = False
    among_variances: bool = False
    lacks_result: bool = False  # it has an input, where the others have a contribution too


class Match(NamedTuple):
    key: str
    start: int  # among the components
    end: int
    evidence: float
    is_whole: bool  # every budget has the figure


@dataclass(frozen=True, slots=True)
class State:
    score: float
    sums: tuple[float, ...]
    choices: tuple[int, ...] = ()
    counted: tuple[int, ...] = ()
    sections: tuple[tuple[int, tuple[float, ...]], ...] = ()
    matches: tuple[tuple[int, Match], ...] = ()
    is_closed: bool = False  # a total follows the last component

    @property
    def totals(self) -> list[tuple[int, Match]]:
        """The matches that sum all the components."""
        return [(at, m) for at, m in self.matches if (m.start, m.end) == (0, len(self.counted))]


def best_states(items: Sequence[Item], budgets: int) -> list[State]:
    """The likeliest readings, best first."""
    zeros = (0.0,) * budgets
    beam = [State(0, zeros, sections=((0, zeros),))]
    figures = [index for index, item in enumerate(items) if not item.is_passed]
    search = _Search(items, set(figures[-3:]))
    width = _WIDTH if len(items) < _LONG else 3
    for index in range(len(items)):
        following = [
            each
            for state in beam
            for each in ((state,) if len(state.choices) > index else search.steps(state, index))
        ]
        following.sort(key=lambda state: -state.score)
        beam = [each for each in following[:width] if each.score > following[0].score - _HOPELESS]
    return sorted(map(search.finished, beam), key=lambda state: -state.score)


@dataclass
class _Search:
    items: Sequence[Item]
    last: set[int]

    def steps(self, state: State, index: int) -> Iterator[State]:
        item = self.items[index]
        if item.is_passed:
            is_closed = state.is_closed and bool(item.label)
            yield self._step(state, PASSED, 0, sections=self._opened(state), is_closed=is_closed)
            return
        has_size = any(item.sizes)
        against = (
            max(item.leaning, 0) + 1.5 * state.is_closed + 3 * (item.is_aside and state.is_closed)
        )
        against += 3 * (state.is_closed and state.choices[-1] in (STRAY, COVERAGE))
        against += 2 * (state.is_closed and any(m.key == "U" for _, m in state.totals))
        yield self._counting(state, index, -against - 0.5 * (not has_size))
        yield from self._sums(state, index)
        if item.label:
            closes = state.is_closed or bool(state.counted)
            yield self._step(state, LABELLED, -0.5, is_closed=closes, sections=self._opened(state))
        if (state.is_closed or self._follows_total(state)) and not item.label:
            yield self._step(state, STRAY, -0.5 if item.is_aside else -2.5 + min(item.leaning, 0))
        if state.is_closed and not item.label and self._is_coverage(item):
            yield self._step(state, COVERAGE, -0.5)
        if item.lacks_result and state.counted and not state.is_closed:
            yield self._step(state, PART, 0)
        if has_size and not item.label:
            yield from self._with_parts(state, index)

    def finished(self, state: State) -> State:
        """With the labelled totals that matched nothing above them tried against all the rows."""
        score, matches = state.score, list(state.matches)
        for index, choice in enumerate(state.choices):
            if choice == LABELLED:
                found = (
                    self._match(state, index, key, state.sections[0]) for key in self._keys(index)
                )
                if match := next(filter(None, found), None):
                    score += match.evidence
                    matches.append((index, match))
        state = replace(state, score=score, matches=tuple(sorted(matches)))
        is_labelled = any(
            item.label in ("u", "U", "variance", "sum") and not item.is_passed
            for item in self.items
        )
        is_summed = any(match.end == len(state.counted) for _, match in matches)
        return replace(state, score=score - 3 * (is_labelled and not is_summed))

    @staticmethod
    def _step(state: State, choice: int, gain: float, **changes: object) -> State:
        changes |= {"score": state.score + gain, "choices": (*state.choices, choice)}
        return replace(state, **changes)  # type: ignore[arg-type]

    @staticmethod
    def _opened(state: State) -> tuple[tuple[int, tuple[float, ...]], ...]:
        if state.sections[-1][0] == len(state.counted):
            return state.sections
        return (
            state.sections[0],
            *state.sections[1:][-_SECTIONS:],
            (len(state.counted), state.sums),
        )

    def _counting(self, state: State, index: int, gain: float) -> State:
        sums = tuple(
            total + size.value * abs(size.value) if size else total
            for total, size in zip(state.sums, self.items[index].sizes, strict=True)
        )
        choices, counted = (*state.choices, COMPONENT), (*state.counted, index)
        return State(state.score + gain, sums, choices, counted, state.sections, state.matches)

    def _follows_total(self, state: State) -> bool:
        return any(match.end == len(state.counted) for _, match in state.totals)

    def _keys(self, index: int) -> tuple[str, ...]:
        if self.items[index].is_expanded:
            return ("U",)
        return _KEYS.get(self.items[index].label, ("u", "variance", "U"))

    def _prior(self, index: int) -> float:
        item = self.items[index]
        if item.label:
            return 0
        return min(item.leaning, 1.5) - (1.5 if index in self.last or item.leaning > 1 else 3.5)

    def _sums(self, state: State, index: int) -> Iterator[State]:
        item = self.items[index]
        for key in self._keys(index):
            if key == "variance" and not (item.label or item.leaning > 0 or item.among_variances):
                continue
            if key == "U" and not (
                item.label or item.leaning > 0 or state.is_closed or index in self.last
            ):
                continue
            for section in state.sections:
                count = len(state.counted) - section[0]
                if count and (match := self._match(state, index, key, section)):
                    ended = [m for _, m in state.matches if m.end == match.end]
                    is_next = state.is_closed and all(
                        m[:2] != match[:2] or not m.is_whole for m in ended
                    )
                    prior = max(self._prior(index), -0.5) if is_next else self._prior(index)
                    if not item.label and not is_next:
                        prior -= 3 * (count == 1 and item.leaning < 1) + 1.5 * (
                            key != "u" or (match.start > 0 and not state.matches)
                        )
                    yield self._step(
                        state,
                        SUM,
                        prior + match.evidence,
                        matches=(*state.matches, (index, match)),
                        sections=self._opened(state),
                        is_closed=True,
                    )
                    break

    def _match(
        self, state: State, index: int, key: str, section: tuple[int, tuple[float, ...]]
    ) -> Match | None:
        item, (start, before) = self.items[index], section
        evidence: dict[tuple[float, float], float] = {}
        for budget, (total, earlier) in enumerate(zip(state.sums, before, strict=True)):
            if not (stated := item.as_total(budget, key)) or stated.value <= 0:
                continue
            if key == "variance":
                stated = Size(
                    math.sqrt(stated.value), stated.half_unit / 2 / math.sqrt(stated.value)
                )
            root = math.sqrt(max(total - earlier, 0))
            k = (
                min((abs(k * root - stated.value), k) for k in item.factors())[1]
                if key == "U"
                else 1
            )
            stated = Size(stated.value / k, stated.half_unit / k)
            if abs(stated.value - root) > 0.1 * root + 2 * stated.half_unit or not root:
                return None
            parts = [size for at in state.counted[start:] if (size := self.items[at].sizes[budget])]
            if (found := _evidence(stated, root, parts, bool(item.label))) is None:
                return None
            evidence[stated.value, round(root / stated.value, 6)] = found
        present = (
            [bool(item.as_total(budget, key)) for budget in range(len(before))] if evidence else []
        )
        if not evidence or (not item.label and sum(present) < sum(map(bool, item.sizes))):
            return None
        weight = min(sum(evidence.values()), _MOST_EVIDENCE)
        return Match(key, start, len(state.counted), weight, all(present))

    def _is_coverage(self, item: Item) -> bool:
        found = [size for budget in range(len(item.sizes)) if (size := item.as_total(budget, "k"))]
        return bool(found) and all(1.9 <= size.value <= 3.2 for size in found)

    def _with_parts(self, state: State, index: int) -> Iterator[State]:
        """The item as the sum of the next few."""
        item = self.items[index]
        budgets = [at for at, size in enumerate(item.sizes) if size and size.value > 0]
        parts: list[Item] = []
        for part in self.items[index + 1 : index + 1 + _MOST_PARTS] if budgets else ():
            own, whole = part.sizes[budgets[0]], item.sizes[budgets[0]]
            if (
                part.is_passed
                or part.label
                or not own
                or not whole
                or own.value > 1.02 * whole.value
            ):
                return
            parts.append(part)
            following = self.items[index + 1 + len(parts) :][:1]
            is_marked = not item.is_indented and all(each.is_indented for each in parts)
            is_marked = is_marked and not any(each.is_indented for each in following)
            if len(parts) + is_marked > 1 and all(_is_made_of(item, parts, at) for at in budgets):
                gain = 3 if is_marked else 1.5 * max(item.leaning, 0) - 4
                headed = self._step(state, HEAD, gain - 1.5 * state.is_closed)
                for at in range(index + 1, index + 1 + len(parts)):
                    headed = self._counting(headed, at, 0)
                yield headed


def _is_made_of(whole: Item, parts: Sequence[Item], budget: int) -> bool:
    stated = whole.sizes[budget]
    sizes = [size for part in parts if (size := part.sizes[budget])]
    root = math.hypot(*(size.value for size in sizes))
    if not stated or not root or abs(root - stated.value) > 0.1 * root + stated.half_unit:
        return False
    return _evidence(stated, root, sizes, is_labelled=False) is not None


def _evidence(stated: Size, root: float, parts: Sequence[Size], is_labelled: bool) -> float | None:
    """−ln of the chance that a figure lies this near the root sum of squares; None if it is off."""
    of_parts = min(sum(abs(part.value) * part.half_unit for part in parts) / root, 0.08 * root)
    tolerance = stated.half_unit + max(of_parts, (SLACK if is_labelled else 0.003) * root)
    miss = stated.value - root
    rounded_up = min(stated.half_unit, 0.2 * root if is_labelled else 0.05 * root) * (miss > 0)
    if abs(miss) > tolerance + rounded_up:
        return None
    if not is_labelled and any(
        math.isclose(part.value, stated.value) or part.value > 0.99 * root for part in parts
    ):
        return 1.0  # equal components are common, and one that dwarfs the rest equals their sum
    return -math.log(min(max(max(2 * abs(miss), tolerance / 3) / root / 2.5, 0.002), 0.5))
