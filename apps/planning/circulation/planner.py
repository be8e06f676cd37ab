from typing import Any

from apps.comparisons.viewer import Viewer
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.planning.circulation import visits
from apps.planning.journey import journey


class CirculationPlanner:
    def fields(self, viewer: Viewer) -> dict[str, Any]:
        return {"circulation": tuple(stay.expected for stay in journey(viewer.comparison))}

    def adopt(self, viewer: Viewer, snapshot: ArtefactSnapshot) -> None:
        if snapshot.circulation:
            visits.set_visits(viewer, snapshot.circulation, tell=False)
