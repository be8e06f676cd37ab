"""What differs between designs in planning."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Protocol
from uuid import UUID

from apps.comparisons.extensions import Duty
from apps.comparisons.models import Comparison, Instrument
from apps.comparisons.viewer import Viewer
from apps.planning.circulation.planner import CirculationPlanner
from apps.planning.due import DueDates
from apps.planning.events import Event
from apps.planning.timetable.planner import TimetablePlanner


class Planner(Protocol):
    label: str
    url_name: str
    # What the organiser must do before the measurements start.
    task: str
    # The milestones that mean nothing in this design.
    needless: tuple[str, ...]

    def fields(self, viewer: Viewer) -> dict[str, Any]:
        """The fields of the design's snapshot that hold its plan."""

    def adopt(self, viewer: Viewer, snapshot: Any) -> None:
        """The inverse of `fields`. The caller is `writing`."""

    def note_withdrawal(self, viewer: Viewer, instrument: Instrument, withdrawn: bool) -> None:
        """Its institute has withdrawn it, or entered it again. The caller is `writing`."""

    def duties(self, viewers: Sequence[Viewer], dues: Mapping[UUID, DueDates]) -> Iterator[Duty]:
        """In a fixed number of queries."""

    def events(
        self, viewers: Sequence[Viewer], dues: Mapping[UUID, DueDates]
    ) -> Iterator[tuple[Viewer, Event]]:
        """When each viewer's institute measures, in a fixed number of queries."""


PLANNERS: dict[str, Planner] = {"network": TimetablePlanner(), "artefact": CirculationPlanner()}


def planner_of(comparison: Comparison) -> Planner:
    return PLANNERS[comparison.design]
