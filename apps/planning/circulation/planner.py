from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta
from typing import Any
from uuid import UUID

from apps.comparisons.extensions import Duty
from apps.comparisons.models import Instrument, Role
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.planning.circulation import shipments, visits
from apps.planning.due import DueDates, dated_duty, today
from apps.planning.events import Event
from apps.planning.journey import by_loop, journey
from apps.planning.milestones import Milestone

_NOTICE = timedelta(days=14)


class CirculationPlanner:
    label = "Circulation"
    url_name = "planning:circulation"
    task = "Plan the circulation"
    needless: tuple[str, ...] = (Milestone.GRADIENTS,)

    def fields(self, viewer: Viewer) -> dict[str, Any]:
        return {"circulation": tuple(stay.expected for stay in journey(viewer.comparison))}

    def adopt(self, viewer: Viewer, snapshot: ArtefactSnapshot) -> None:
        if snapshot.circulation:
            visits.set_visits(viewer, snapshot.circulation, tell=False)

    def note_withdrawal(self, viewer: Viewer, instrument: Instrument, withdrawn: bool) -> None:
        """The artefacts may be with that laboratory, so its visit stays until it is removed."""

    def duties(self, viewers: Sequence[Viewer], dues: Mapping[UUID, DueDates]) -> Iterator[Duty]:
        """A person's next step, once it is the next of all or its day is near."""
        for viewer in viewers:
            comparison = viewer.comparison
            if comparison.stage not in (Stage.REGISTRATION, Stage.MEASUREMENT):
                continue
            for loop in by_loop(dues[comparison.pk].stays).values():
                _, coming = shipments.latest_and_coming(loop)
                step = next((one for one in coming if _falls_to(viewer, one)), None)
                if step and (step is coming[0] or step.expected <= today(comparison) + _NOTICE):
                    url = f"{viewer.url('planning:confirm', step.stay.visit.pk)}?step={step.step}"
                    yield dated_duty(comparison, step.task, url, step.expected)

    def events(
        self, viewers: Sequence[Viewer], dues: Mapping[UUID, DueDates]
    ) -> Iterator[tuple[Viewer, Event]]:
        for viewer in viewers:
            for event in self._visits(viewer, dues[viewer.comparison.pk]):
                yield viewer, event

    def _visits(self, viewer: Viewer, dates: DueDates) -> Iterator[Event]:
        seen: Counter[UUID] = Counter()
        for stay in dates.stays:
            laboratory, days = stay.laboratory, stay.expected
            seen[laboratory.pk] += 1
            key = f"{laboratory.pk}:{seen[laboratory.pk]}"
            if laboratory == viewer.participant:
                summary = f"{laboratory} measures{stay.visit.loop_note}"
                yield Event(
                    f"visit:{key}", summary, days.measure_from, days.measure_to, self.url_name
                )
            if Role.PILOT in viewer.roles and days.monitor_from and days.monitor_to:
                summary = f"Monitoring after {laboratory}{stay.visit.loop_note}"
                yield Event(
                    f"monitor:{key}", summary, days.monitor_from, days.monitor_to, self.url_name
                )


def _falls_to(viewer: Viewer, step: shipments.Handover) -> bool:
    if step.is_the_pilots:
        return Role.PILOT in viewer.roles
    return step.stay.laboratory == viewer.participant
