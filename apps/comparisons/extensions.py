"""Where the apps further down the layers plug into a comparison, each from its `hooks.py`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from uuid import UUID

from apps.comparisons.models import Comparison, Instrument
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer
from apps.records.models import StoredFile


@dataclass(frozen=True)
class Tab:
    """Shown to those who may do `action`. It is current on every address below its own."""

    order: int
    label: str
    url_name: str
    action: Action
    when: Callable[[Viewer], bool] = lambda viewer: True


@dataclass(frozen=True)
class Panel:
    """A part of the overview. Its template gets `panel`, and is left out if that is None."""

    order: int
    template: str
    content: Callable[[Viewer], object]


@dataclass(frozen=True)
class Duty:
    """Something that a person should do next."""

    comparison: Comparison
    text: str
    url: str
    due: date | None = None
    overdue: bool = False


@dataclass(frozen=True)
class Deliverable:
    """What each measuring institute owes by a milestone: a column of the organiser's matrix."""

    order: int
    key: str
    label: str  # "Annex A"
    task: str  # "Register your instruments"
    milestone: str
    url_name: str
    # The stages at which it can be delivered.
    stages: frozenset[Stage]
    # For all the comparisons at once: participant id → when it delivered, or None if it still
    # owes. An institute that is absent owes nothing. Organisers see this: no hidden value, notice
    # or correction may move it.
    status: Callable[[Sequence[Comparison]], Mapping[UUID, datetime | None]]


@dataclass(frozen=True)
class Missing:
    """What is not ready for a stage. The pilot may go on without it unless it `blocks`."""

    text: str
    url: str = ""
    blocks: bool = False
    # Going on without it is recorded; for the pilot's eyes only, unless this says otherwise.
    known_to_members: bool = False


@dataclass(frozen=True)
class Vouched:
    """Something stored that an audit entry vouches for, with its hash computed afresh."""

    id: UUID
    label: str
    sha256: str
    files: Sequence[StoredFile] = ()


TABS: list[Tab] = []
PANELS: list[Panel] = []
DELIVERABLES: list[Deliverable] = []
# Each takes one person's viewers of several comparisons, in a fixed number of queries.
DUTIES: list[Callable[[Sequence[Viewer]], Iterable[Duty]]] = []
# Each takes the pilot and the stage that it is about to enter.
STAGE_CHECKS: list[Callable[[Viewer, Stage], Iterable[Missing]]] = []
# The stages that begin with a release, and the name of the page that makes it.
RELEASE_PAGES: dict[Stage, str] = {}
VOUCHED: list[Callable[[Comparison], Iterable[Vouched]]] = []
# Each is called inside the transaction that opens a comparison.
ON_OPENING: list[Callable[[Comparison], None]] = []
# Each is called before the pilot removes an instrument or its institute, and may refuse.
ON_REMOVING: list[Callable[[Viewer, Instrument], None]] = []


def duties_of(viewers: Sequence[Viewer]) -> list[Duty]:
    duties = [duty for source in DUTIES for duty in source(viewers)]
    return sorted(duties, key=lambda duty: duty.due or date.max)
