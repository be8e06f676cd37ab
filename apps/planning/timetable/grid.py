"""The site × night grid and the design's figures, laid out for a page."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from urllib.parse import urlencode

from django.utils.safestring import SafeString, mark_safe

from apps.comparisons.models import Instrument, Site
from apps.comparisons.viewer import Viewer
from apps.metrology.network.snapshot import Slot
from apps.metrology.timetable import design
from apps.metrology.timetable.rules import Conflict
from apps.planning.models import Closure
from apps.planning.timetable.sessions import sessions_of


@dataclass
class Cell:
    night: date
    site: str
    is_closed: bool
    instruments: list[str] = field(default_factory=list)
    # Any of "own", "pinned", "conflict" and "changed".
    marks: set[str] = field(default_factory=set)

    @property
    def text(self) -> str:
        return ", ".join(self.instruments) or ("closed" if self.is_closed else "–")

    @property
    def classes(self) -> str:
        empty = [] if self.instruments else ["closed" if self.is_closed else "free"]
        return " ".join([*sorted(self.marks), *empty])

    @property
    def description(self) -> str:
        return ", ".join([f"{self.site} on {self.night}: {self.text}", *sorted(self.marks)])

    @cached_property
    def query(self) -> str:
        return urlencode({"night": self.night, "site": self.site})


@dataclass(frozen=True)
class Block:
    """One session's table."""

    title: str
    nights: Sequence[date]
    rows: list[tuple[str, list[Cell]]]
    conflicts: list[str]


def blocks(
    viewer: Viewer,
    slots: Sequence[Slot],
    *,
    pinned: Collection[Slot] = (),
    changed: Collection[Slot] = (),
    conflicts: Sequence[Conflict] = (),
) -> list[Block]:
    groups = {f"Session {session}": session.nights for session in sessions_of(viewer)}
    if outside := {slot.night for slot in slots}.difference(*groups.values()):
        groups["Other nights"] = tuple(sorted(outside))
    closures = defaultdict(list)
    for closure in Closure.objects.visible_to(viewer):
        closures[closure.site_id].append(closure)
    sites = list(Site.objects.visible_to(viewer))
    cells = {
        (night, site.name): Cell(night, site.name, any(c.covers(night) for c in closures[site.pk]))
        for nights in groups.values()
        for night in nights
        for site in sites
    }
    instruments = Instrument.objects.visible_to(viewer).filter(participant=viewer.participant)
    own = set(instruments.values_list("name", flat=True))
    for slot in slots:
        cells[slot.night, slot.site].instruments.append(slot.instrument)
    for mark, marked in (
        ("own", [slot for slot in slots if slot.instrument in own]),
        ("pinned", pinned),
        ("changed", changed),
        ("conflict", [slot for conflict in conflicts for slot in conflict.slots]),
    ):
        for slot in marked:
            if cell := cells.get((slot.night, slot.site)):
                cell.marks.add(mark)
    return [
        Block(
            title=title,
            nights=nights,
            rows=[(site.name, [cells[night, site.name] for night in nights]) for site in sites],
            conflicts=[c.message for c in conflicts if any(s.night in nights for s in c.slots)],
        )
        for title, nights in groups.items()
    ]


@dataclass(frozen=True)
class Quality:
    overlaps: design.Overlaps
    rows: list[tuple[str, SafeString]]
    # Each site, its occupations, and its u for occupations of u = 1.
    sites: list[tuple[str, int, float | None]]
    problem: str


def quality(viewer: Viewer, slots: Sequence[Slot]) -> Quality:
    """From the slots alone: submitted uncertainties are blind, and play no part."""
    placed = {slot.instrument for slot in slots}
    names = Instrument.objects.visible_to(viewer).values_list("name", flat=True)
    overlaps = design.overlaps(slots, [name for name in names if name in placed])
    precision = design.precision(slots)
    rows = zip(overlaps.instruments, overlaps.matrix, strict=True)
    return Quality(
        overlaps=overlaps,
        rows=[(name, _cells(row, n)) for n, (name, row) in enumerate(rows)],
        sites=[
            (site, sum(slot.site == site for slot in slots), precision.u.get(site))
            for site in Site.objects.visible_to(viewer).values_list("name", flat=True)
        ],
        problem=precision.problem,
    )


def _cells(row: Sequence[int], diagonal: int) -> SafeString:
    """Joined here, since a template is too slow for tens of thousands of cells."""
    cells = [f"<td>{n:d}</td>" if n else '<td class="shaded">0</td>' for n in row]
    cells[diagonal] = '<td class="muted">·</td>'
    return mark_safe("".join(cells))  # noqa: S308
