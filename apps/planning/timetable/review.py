"""What is wrong with the draft, and how it differs from what is published."""

from collections import defaultdict
from dataclasses import dataclass

from apps.comparisons.viewer import Viewer
from apps.metrology.network.snapshot import Slot
from apps.metrology.timetable import rules
from apps.planning.models import TimetableVersion
from apps.planning.timetable import slots
from apps.planning.timetable.request import Wishes, wishes_of


@dataclass(frozen=True)
class Review:
    wishes: Wishes
    # These stand in the way of publishing; the warnings do not.
    conflicts: tuple[rules.Conflict, ...]
    warnings: list[str]
    version: TimetableVersion | None
    added: tuple[Slot, ...]
    removed: tuple[Slot, ...]

    @property
    def slots(self) -> tuple[Slot, ...]:
        return self.wishes.request.previous


def review(viewer: Viewer) -> Review:
    wishes = wishes_of(viewer)
    request, version = wishes.request, slots.latest_version(viewer)
    draft, published = set(request.previous), set(slots.published(viewer, version))
    gone = (
        rules.Conflict(
            rule=rules.Rule.KNOWN_NAMES,
            cause=f"{slot.instrument}, on {slot.site} on {slot.night}, has dropped out",
            slots=(slot,),
        )
        for slot in request.previous
        if slot.instrument in wishes.dropped_out and slot.night >= request.plan_from
    )
    return Review(
        wishes=wishes,
        conflicts=(*rules.conflicts(request, draft), *gone),
        warnings=_warnings(wishes) if draft else [],
        version=version,
        added=rules.in_order(draft - published),
        removed=rules.in_order(published - draft),
    )


def _warnings(wishes: Wishes) -> list[str]:
    request = wishes.remaining()
    by_gap = defaultdict(list)
    for name, gap in rules.unplanned(request, request.previous).items():
        by_gap[gap].append(name)
    warnings = [
        f"{abs(gap)} {'occupation' if abs(gap) == 1 else 'occupations'} "
        f"{'short' if gap > 0 else 'more than asked for'}: {', '.join(names)}."
        for gap, names in sorted(by_gap.items())
    ]
    institutes = {entrant.name: entrant.institute for entrant in request.instruments}
    visits = defaultdict(set)
    for slot in request.previous:
        if slot.instrument in institutes and slot.night in request.session_of_night:
            visits[institutes[slot.instrument]].add(request.session_of_night[slot.night])
    if split := [institute for institute, sessions in visits.items() if len(sessions) > 1]:
        warnings.append(
            f"These institutes would have to come to more than one session: {', '.join(split)}."
        )
    return warnings
