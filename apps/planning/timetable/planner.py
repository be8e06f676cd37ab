from typing import Any

from apps.comparisons import audit
from apps.comparisons.models import Audience
from apps.comparisons.viewer import Viewer
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.planning.timetable import slots


class TimetablePlanner:
    def fields(self, viewer: Viewer) -> dict[str, Any]:
        return {"schedule": slots.published(viewer, slots.latest_version(viewer))}

    def adopt(self, viewer: Viewer, snapshot: NetworkSnapshot) -> None:
        if snapshot.schedule:
            slots.store_draft(viewer, snapshot.schedule)
            slots.store_version(viewer, snapshot.schedule, "")
            audit.record(viewer, "timetable", "Imported the timetable.", Audience.MEMBERS)
