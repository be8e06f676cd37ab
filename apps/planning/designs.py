"""What differs between designs in planning."""

from typing import Any, Protocol

from apps.comparisons.models import Comparison
from apps.comparisons.viewer import Viewer
from apps.planning.circulation.planner import CirculationPlanner
from apps.planning.timetable.planner import TimetablePlanner


class Planner(Protocol):
    def fields(self, viewer: Viewer) -> dict[str, Any]:
        """The fields of the design's snapshot that hold its plan."""

    def adopt(self, viewer: Viewer, snapshot: Any) -> None:
        """The inverse of `fields`. The caller is `writing`."""


PLANNERS: dict[str, Planner] = {"network": TimetablePlanner(), "artefact": CirculationPlanner()}


def planner_of(comparison: Comparison) -> Planner:
    return PLANNERS[comparison.design]
