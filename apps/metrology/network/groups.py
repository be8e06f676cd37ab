"""The parts into which a network falls where no instrument ties its sites together."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple, Protocol


class Occupation(Protocol):
    @property
    def instrument(self) -> str: ...

    @property
    def site(self) -> str: ...


class Group(NamedTuple):
    instruments: tuple[str, ...]
    sites: frozenset[str]


def separate_groups(occupations: Iterable[Occupation]) -> list[Group]:
    """One for a connected network. Groups and instruments are in the order of the occupations."""
    occupied: dict[str, set[str]] = defaultdict(set)
    for occupation in occupations:
        occupied[occupation.instrument].add(occupation.site)
    tied: list[frozenset[str]] = []
    for sites in occupied.values():
        joined = frozenset(sites).union(*(group for group in tied if group & sites))
        tied = [*(group for group in tied if not group & sites), joined]
    members = defaultdict(list)
    for name, sites in occupied.items():
        members[next(group for group in tied if group & sites)].append(name)
    return [Group(tuple(names), group) for group, names in members.items()]
