"""Who has delivered what, and when. It never touches a measured value."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from enum import StrEnum
from uuid import UUID

from apps.comparisons import extensions
from apps.comparisons.extensions import Deliverable
from apps.comparisons.models import Comparison, Participant
from apps.comparisons.once import once_a_page
from apps.comparisons.policy import Action
from apps.comparisons.stages import PUBLISHED
from apps.comparisons.viewer import Viewer
from apps.planning.due import DueDates, due_dates_of, today

SOON = timedelta(days=14)


class State(StrEnum):
    DONE = "done"
    LATE = "late"
    OPEN = "not yet"
    DUE_SOON = "due soon"
    OVERDUE = "overdue"


_BADGES = {State.DONE: "good", State.LATE: "info", State.DUE_SOON: "warn", State.OVERDUE: "bad"}


@dataclass(frozen=True)
class Delivery:
    """One deliverable of one institute."""

    deliverable: Deliverable
    participant: Participant
    due: date | None
    is_extended: bool
    delivered_at: datetime | None
    state: State
    # Missing, and the stage lets the institute deliver it.
    is_owed: bool
    # Missing, and the comparison has reached Draft B without it.
    is_lapsed: bool = False

    @property
    def label(self) -> str:
        return "not given" if self.is_lapsed else self.state

    @property
    def badge(self) -> str:
        return "" if self.is_lapsed else _BADGES.get(self.state, "")


@once_a_page
def measuring_in(comparisons: Sequence[Comparison]) -> list[Participant]:
    return list(Participant.objects.filter(comparison__in=comparisons, measures=True))


def deliveries(dues: Mapping[UUID, DueDates]) -> Iterator[Delivery]:
    """Of all these comparisons, in a fixed number of queries. The caller decides who sees them."""
    comparisons = [dates.comparison for dates in dues.values()]
    institutes = measuring_in(comparisons)
    for deliverable in _in_order():
        yield from _deliveries_of(deliverable, comparisons, institutes, dues)


def owed_by(institutes: Sequence[Participant], dues: Mapping[UUID, DueDates]) -> Iterator[Delivery]:
    """What these can deliver now, and have not. It asks nothing of the other stages."""
    for deliverable in _in_order():
        now = [
            one.comparison for one in dues.values() if one.comparison.stage in deliverable.stages
        ]
        if now:
            found = _deliveries_of(deliverable, now, institutes, dues)
            yield from (delivery for delivery in found if delivery.is_owed)


def _in_order() -> list[Deliverable]:
    return sorted(extensions.DELIVERABLES, key=lambda one: one.order)


def _deliveries_of(
    deliverable: Deliverable,
    comparisons: Sequence[Comparison],
    institutes: Sequence[Participant],
    dues: Mapping[UUID, DueDates],
) -> Iterator[Delivery]:
    status = deliverable.status(comparisons)
    for institute in institutes:
        if institute.pk in status:
            dates = dues[institute.comparison_id]
            yield _delivery(dates, deliverable, institute, status[institute.pk])


def _delivery(
    dates: DueDates, deliverable: Deliverable, institute: Participant, when: datetime | None
) -> Delivery:
    comparison, due = dates.comparison, dates.day(institute, deliverable.milestone)
    if when:
        state = State.LATE if dates.is_late(institute, deliverable.milestone, when) else State.DONE
    elif due is None or due > today(comparison) + SOON:
        state = State.OPEN
    else:
        state = State.OVERDUE if due < today(comparison) else State.DUE_SOON
    return Delivery(
        deliverable=deliverable,
        participant=institute,
        due=due,
        is_extended=due != dates.unextended(institute, deliverable.milestone),
        delivered_at=when,
        state=state,
        is_owed=when is None and comparison.stage in deliverable.stages,
        is_lapsed=when is None
        and comparison.stage in PUBLISHED
        and comparison.stage not in deliverable.stages,
    )


@dataclass(frozen=True)
class Row:
    participant: Participant
    cells: list[Delivery | None]  # None: this institute does not owe it

    @property
    def owed(self) -> list[Delivery]:
        return [cell for cell in self.cells if cell and cell.is_owed]

    @property
    def is_overdue(self) -> bool:
        return any(cell.state == State.OVERDUE for cell in self.owed)


@dataclass(frozen=True)
class Matrix:
    columns: list[Deliverable]
    rows: list[Row]

    @property
    def totals(self) -> list[str]:
        columns = zip(*(row.cells for row in self.rows), strict=True)
        owing = ([cell for cell in column if cell] for column in columns)
        return [f"{sum(bool(c.delivered_at) for c in cells)} of {len(cells)}" for cells in owing]


def matrix(viewer: Viewer, dates: DueDates | None = None) -> Matrix:
    """Institute × deliverable. A participant gets its own row."""
    viewer.require(Action.SEE_SETUP)
    dues = {viewer.comparison.pk: dates or due_dates_of(viewer.comparison)}
    everyone = viewer.can(Action.SEE_PROGRESS)
    institutes = [
        each for each in measuring_in([viewer.comparison]) if everyone or each == viewer.participant
    ]
    seen = [
        one
        for deliverable in _in_order()
        for one in _deliveries_of(deliverable, [viewer.comparison], institutes, dues)
    ]
    columns = list({one.deliverable.key: one.deliverable for one in seen}.values())
    cells = {(one.participant.pk, one.deliverable.key): one for one in seen}
    rows = [
        Row(institute, [cells.get((institute.pk, column.key)) for column in columns])
        for institute in institutes
    ]
    return Matrix(columns, rows)
