from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any
from uuid import UUID

from apps.comparisons import audit, people
from apps.comparisons.extensions import Duty
from apps.comparisons.models import Audience, Instrument, Role, Station
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.planning.due import DueDates
from apps.planning.events import Event
from apps.planning.milestones import Milestone
from apps.planning.models import (
    Availability,
    DraftSlot,
    Entrant,
    MeasurementSession,
    TimetableVersion,
)
from apps.planning.timetable import sessions, slots


class TimetablePlanner:
    label = "Timetable"
    url_name = "planning:timetable"
    task = "Publish the timetable"
    needless: tuple[str, ...] = ()

    def fields(self, viewer: Viewer) -> dict[str, Any]:
        return {"schedule": slots.published(viewer, slots.latest_version(viewer))}

    def adopt(self, viewer: Viewer, snapshot: NetworkSnapshot) -> None:
        if snapshot.schedule:
            slots.store_draft(viewer, snapshot.schedule)
            sessions.cover(viewer, snapshot.schedule)
            slots.store_version(viewer, snapshot.schedule, "")
            audit.record(viewer, "timetable", "Imported the timetable.", Audience.MEMBERS)

    def note_withdrawal(self, viewer: Viewer, instrument: Instrument, withdrawn: bool) -> None:
        """Its slots stay in the draft, as conflicts, until the organiser plans again."""
        comparison = viewer.comparison
        Entrant.objects.update_or_create(
            comparison=comparison, instrument=instrument, defaults={"dropped_out": withdrawn}
        )
        # Nothing of the draft reaches the participant, who may not see it.
        coming = DraftSlot.objects.filter(
            comparison=comparison, night__gte=sessions.first_open_night(viewer)
        )
        if coming.exists():
            told = people.addresses(comparison, Role.ORGANISER, Role.PILOT)
            template = "planning/mail/withdrawal.txt"
            people.notify(comparison, told, template, instrument=instrument, withdrawn=withdrawn)

    def duties(self, viewers: Sequence[Viewer], dues: Mapping[UUID, DueDates]) -> Iterator[Duty]:
        asked = {
            viewer.comparison.pk: viewer
            for viewer in viewers
            if viewer.can(Action.TAKE_PART) and viewer.comparison.stage == Stage.REGISTRATION
        }
        published, with_sessions = (
            set(rows.filter(comparison__in=list(asked)).values_list("comparison_id", flat=True))
            for rows in (TimetableVersion.objects.all(), MeasurementSession.objects.all())
        )
        answers = Availability.objects.filter(comparison__in=list(asked))
        answered = set(answers.values_list("participant_id", flat=True))
        for key, viewer in asked.items():
            period = (Milestone.MEASUREMENTS_START, Milestone.MEASUREMENTS_END)
            has_weeks = key in with_sessions or all(map(dues[key].common.get, period))
            if has_weeks and key not in published and viewer.institute.pk not in answered:
                url = viewer.url("planning:availability")
                yield Duty(viewer.comparison, "Say in which weeks you can come", url)

    def events(
        self, viewers: Sequence[Viewer], dues: Mapping[UUID, DueDates]
    ) -> Iterator[tuple[Viewer, Event]]:
        own = {viewer.participant.pk: viewer for viewer in viewers if viewer.participant}
        stations = Station.objects.filter(comparison__in=[v.comparison for v in own.values()])
        places = dict(stations.values_list("comparison_id", "name"))
        # An instrument's nth occupation stays one event, wherever it is moved.
        seen: Counter[UUID] = Counter()
        for row in slots.of_institutes([viewer.institute for viewer in own.values()]):
            seen[row.instrument_id] += 1
            key = f"slot:{row.instrument_id}:{seen[row.instrument_id]}"
            summary, place = f"{row.instrument} on site {row.site}", places[row.comparison_id]
            event = Event(key, summary, row.night, row.night, self.url_name, place)
            yield own[row.instrument.participant_id], event
