"""Confirming that the artefacts have left or arrived, and so knowing where they are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.utils import timezone

from apps.comparisons import audit, people
from apps.comparisons.extensions import Missing
from apps.comparisons.models import Audience, Participant, Role
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden, Viewer
from apps.metrology.errors import InputError
from apps.planning.circulation.visits import changing
from apps.planning.journey import Stay, by_loop, journey
from apps.planning.models import Confirmation, Step, Visit

_EASTERNMOST = timedelta(hours=14)
_TASKS = {
    Step.SENT: "Send the artefacts{1} to {0}, and confirm it",
    Step.ARRIVED: "Confirm that the artefacts{1} have arrived at {0}",
    Step.DISPATCHED: "Dispatch the artefacts{1} from {0}, and confirm it",
    Step.RETURNED: "Confirm that the artefacts{1} are back from {0}",
}


@dataclass(frozen=True)
class Handover:
    """One step on the artefacts' way."""

    stay: Stay
    step: Step
    expected: date
    # The laboratory that the artefacts then travel to. None: the pilot, or they do not travel.
    bound_for: Participant | None

    @property
    def confirmation(self) -> Confirmation | None:
        return self.stay.confirmed.get(self.step)

    @property
    def is_the_pilots(self) -> bool:
        return self.step in (Step.SENT, Step.RETURNED)

    @property
    def task(self) -> str:
        return _TASKS[self.step].format(self.stay.laboratory, self.stay.visit.loop_note)

    @property
    def artefacts(self) -> str:
        return f"artefacts{self.stay.visit.loop_note}"

    @property
    def place(self) -> str:
        """Where the artefacts are after this step."""
        if self.step == Step.ARRIVED:
            return f"at {self.stay.laboratory}"
        if self.step == Step.RETURNED:
            return "at the pilot laboratory"
        origin = "the pilot laboratory" if self.step == Step.SENT else self.stay.laboratory
        return f"on their way from {origin} to {self.bound_for or 'the pilot laboratory'}"

    def is_open_to(self, viewer: Viewer) -> bool:
        """The pilot and the organiser may also confirm for a laboratory."""
        own = not self.is_the_pilots and viewer.participant == self.stay.laboratory
        return viewer.can(Action.CONFIRM_SHIPMENT) and (own or viewer.can(Action.PLAN))


def handovers(stays: Sequence[Stay]) -> Iterator[Handover]:
    """Loop by loop, in order. What is confirmed stays, even if the plan no longer has that step."""
    for loop in by_loop(stays).values():
        yield from _of_one_loop(loop)


def _of_one_loop(stays: Sequence[Stay]) -> Iterator[Handover]:
    with_pilot = True
    for stay, following in zip(stays, [*stays[1:], None], strict=False):
        dates, away = stay.expected, not stay.laboratory.is_pilot
        monitored = bool(dates.monitor_from)
        leaves = away or (bool(dates.ship_back) and not monitored)
        onward = following.laboratory if following and not monitored else None
        for step, happens, day, bound_for in (
            (Step.SENT, away and with_pilot, dates.ship_out, stay.laboratory),
            (Step.ARRIVED, away or not with_pilot, dates.measure_from, None),
            (Step.DISPATCHED, leaves, dates.ship_back or dates.measure_to, onward),
            (Step.RETURNED, away and monitored, dates.monitor_from, None),
        ):
            if happens or step in stay.confirmed:
                yield Handover(stay, step, day or dates.measure_from, bound_for)
        with_pilot = monitored or not leaves


def latest_and_coming(stays: Sequence[Stay]) -> tuple[Handover | None, list[Handover]]:
    """Of one loop's stays: the last step that is confirmed, and all after it."""
    steps = list(handovers(stays))
    done = max((n + 1 for n, one in enumerate(steps) if one.confirmation), default=0)
    return (steps[done - 1] if done else None), steps[done:]


def missing_for(viewer: Viewer, stage: Stage) -> Iterator[Missing]:
    """A report prints the circulation as what happened, so the closing points out what may not."""
    if stage != Stage.EVALUATION:
        return
    loops = by_loop(journey(viewer.comparison)).values()
    coming = [step for loop in loops for step in latest_and_coming(loop)[1]]
    if names := dict.fromkeys(one.stay.laboratory.name for one in coming):
        text = (
            f"The shipments of {', '.join(names)} are not all confirmed, so the report will "
            "print the expected dates."
        )
        yield Missing(text, viewer.url("planning:circulation"))


def find(viewer: Viewer, steps: Sequence[Handover], visit: Visit, step: str) -> Handover:
    for one in steps:
        if (one.stay.visit, one.step) == (visit, step) and one.is_open_to(viewer):
            return one
    raise Hidden


def confirm(viewer: Viewer, visit: Visit, step: str, day: date, **details: Any) -> None:
    """Confirm a step, or correct it. Takes `condition`, `tracking` and `remarks`."""
    if day > (timezone.now() + _EASTERNMOST).date():
        raise InputError(f"{day} has not come yet. Confirm a shipment once it has happened.")
    with changing(viewer, Action.CONFIRM_SHIPMENT) as viewer:
        comparison = viewer.comparison
        steps = list(handovers(journey(comparison)))
        handover = find(viewer, steps, visit, step)
        loop = [one for one in steps if one.artefacts == handover.artefacts]
        _check_order(loop, loop.index(handover), day)
        row = Confirmation(comparison=comparison, visit=visit, step=step, day=day, **details)
        if handover.confirmation:
            handover.confirmation.delete()
        row.save_valid()
        where = f"the {handover.artefacts} are {handover.place}"
        text = f"Since {day}, {where}. {row.get_condition_display()}."
        audit.record(viewer, "shipment", f"{text} {row.tracking}".strip(), Audience.MEMBERS)
        told = set(people.addresses(comparison, Role.PILOT, Role.ORGANISER))
        if handover.bound_for:
            told.update(people.addresses(comparison, participant=handover.bound_for))
        told.discard(viewer.person.email)
        people.notify(comparison, told, "planning/mail/shipment.txt", handover=handover, row=row)


def _check_order(steps: Sequence[Handover], position: int, day: date) -> None:
    for n, other in enumerate(steps):
        if (known := other.confirmation) is None:
            continue
        if (n < position and day < known.day) or (n > position and day > known.day):
            raise InputError(
                f"The artefacts were {other.place} from {known.day}, so this cannot be "
                f"{'earlier' if n < position else 'later'}. Check the date, or correct that "
                "confirmation first."
            )


def withdraw(viewer: Viewer, visit: Visit, step: str) -> None:
    """Take back a confirmation that was made in error, and with it any delay that it caused."""
    with changing(viewer, Action.CONFIRM_SHIPMENT) as viewer:
        handover = find(viewer, list(handovers(journey(viewer.comparison))), visit, step)
        if row := handover.confirmation:
            text = f"Took back that the {handover.artefacts} were {handover.place} from {row.day}."
            row.delete()
            audit.record(viewer, "shipment", text, Audience.MEMBERS)
