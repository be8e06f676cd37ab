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


@dataclass(frozen=True, kw_only=True)
class Design:
    key: str
    label: str
    snapshot_type: type[Snapshot]
    result_type: type[Evaluation]
    methods: tuple[Method, ...]
    default_method: str
    # Takes a snapshot of `snapshot_type` and the key of one of `methods`.
    evaluate: Callable[[Any, str, Progress], Evaluation]
    # What such a snapshot states beyond the fields that all designs share.
    facts: Callable[[Any], Iterable[Fact]]
    # Those of `methods` that can evaluate such a snapshot. None: all can.
    usable: Callable[[Any], Iterable[Method]] | None = None

    def methods_for(self, snapshot: Snapshot) -> tuple[Method, ...]:
        return tuple(self.usable(snapshot)) if self.usable else self.methods

    def method(self, key: str) -> Method:
        for method in self.methods:
            if method.key == key:
                return method
        known = ", ".join(method.key for method in self.methods)
        raise InputError(f"“{key}” is not a method of the {self.key} design. Choose from: {known}.")
