"""What a design of comparison provides. A new design is a package with one `Design`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from apps.metrology.differences import Fact
from apps.metrology.errors import InputError
from apps.metrology.result import Evaluation
from apps.metrology.snapshot import Snapshot

# Told the share of the work that is done, from 0 to 1, and what is being done now.
Progress = Callable[[float, str], None]


@dataclass(frozen=True, kw_only=True)
class Method:
    key: str
    label: str
    description: str
    purpose: str = ""  # the heading under which a long list has it


@dataclass(frozen=True, kw_only=True)
class Design:
    key: str
    label: str
    snapshot_type: type[Snapshot]
    result_type: type[Evaluation]
    methods: tuple[Method, ...]  # those that need nothing more than results, however few
    default_method: str
    # Takes a snapshot of `snapshot_type` and the key of one of `all_methods`.
    evaluate: Callable[[Any, str, Progress], Evaluation]
    # What such a snapshot states beyond the fields that all designs share.
    facts: Callable[[Any], Iterable[Fact]]
    # Those of `all_methods` that can evaluate such a snapshot. None: all can.
    usable: Callable[[Any], Iterable[Method]] | None = None
    # Evaluates such a snapshot by the rules of the release that gave this result. None: the same.
    repeat: Callable[[Any, Any], Evaluation] | None = None
    purposes: tuple[str, ...] = ()  # of its methods, in the order of a list
    # The keys of the methods that such a snapshot's protocol puts forward; none if it names none.
    candidates: Callable[[Any], tuple[str, ...]] = lambda snapshot: ()
    # Every method, where some need more: assigned values, or three results.
    with_conditions: tuple[Method, ...] = ()

    @property
    def all_methods(self) -> tuple[Method, ...]:
        return self.with_conditions or self.methods

    def methods_for(self, snapshot: Snapshot) -> tuple[Method, ...]:
        return tuple(self.usable(snapshot)) if self.usable else self.all_methods

    def by_purpose(self, methods: Iterable[Method] | None = None) -> dict[str, list[Method]]:
        """Its methods, or some of them, under their headings."""
        groups: dict[str, list[Method]] = {purpose: [] for purpose in self.purposes}
        for method in self.all_methods if methods is None else methods:
            groups.setdefault(method.purpose, []).append(method)
        return {purpose: own for purpose, own in groups.items() if own}

    def method(self, key: str) -> Method:
        for method in self.all_methods:
            if method.key == key:
                return method
        known = ", ".join(method.key for method in self.all_methods)
        raise InputError(f"“{key}” is not a method of the {self.key} design. Choose from: {known}.")
