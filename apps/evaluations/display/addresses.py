"""The addresses that a run's rows lead to."""

from dataclasses import dataclass, field
from urllib.parse import urlencode

from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.evaluations.models import Run
from apps.metrology.artefact.consensus import OUTSIDE_SUBSET
from apps.metrology.result import DegreeOfEquivalence

Link = tuple[str, str]


def query(**choices: object) -> str:
    given = {name: value for name, value in choices.items() if value not in (None, "")}
    return f"?{urlencode(given)}" if given else ""


@dataclass(frozen=True)
class Addresses:
    viewer: Viewer
    run: Run
    # Reversing an address for each of a hundred rows would take longer than the rest.
    _paths: dict[str, str] = field(default_factory=dict)

    def page(self, name: str, **choices: object) -> str:
        return self._path(name, self.run.pk) + query(**choices)

    def decide(self, text: str, name: str, **choices: object) -> list[Link]:
        """No link where no decision is possible any more."""
        if not self.viewer.can(Action.EVALUATE):
            return []
        return [(text, self._path(name) + query(**choices, run=self.run.pk))]

    def about(self, result: DegreeOfEquivalence, **place: object) -> list[Link]:
        place["participant"] = result.participant
        eligible = result.reason in ("", OUTSIDE_SUBSET) and self.run.method != "assigned"
        take_out = self.decide("Take out", "take_out", **place) if eligible else []
        return take_out + self.decide("Floor", "floor", **place)

    def _path(self, name: str, *arguments: object) -> str:
        if name not in self._paths:
            self._paths[name] = self.viewer.url(f"evaluations:{name}", *arguments)
        return self._paths[name]
