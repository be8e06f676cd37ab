"""What is doubtful in a circulation."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from apps.comparisons.models import Participant
from apps.planning.journey import Stay, by_loop
from apps.planning.models import BlockedPeriod


def warnings(
    stays: Sequence[Stay],
    periods: Sequence[BlockedPeriod],
    institutes: Sequence[Participant],
    artefacts: Sequence[str] = (),
) -> Iterator[str]:
    """What the organiser should look at in a plan that was edited, imported or blocked later."""
    visited, loops = {stay.laboratory for stay in stays}, by_loop(stays)
    if left_out := [str(one) for one in institutes if one.measures and one not in visited]:
        yield f"Not on the route: {', '.join(left_out)}."
    travelling = [name for loop in loops for name in loop or artefacts]
    if at_home := [name for name in artefacts if name not in travelling]:
        yield f"No circulation is planned for {', '.join(at_home)}."
    if artefacts and (gone := [name for name in travelling if name not in artefacts]):
        yield f"The set-up no longer has {', '.join(gone)}. Generate that loop again."
    for earlier, later in (pair for loop in loops.values() for pair in pairwise(loop)):
        if later.expected.measure_from <= earlier.expected.measure_to:
            yield f"{later.laboratory} starts before {earlier.laboratory} has finished."
    pilot = next(one for one in institutes if one.is_pilot)
    for stay, period in product(stays, periods):
        dates = stay.expected
        for who, what, first, last in (
            (stay.laboratory, "Measuring at", dates.measure_from, dates.measure_to),
            (pilot, "Monitoring after", dates.monitor_from, dates.monitor_to),
        ):
            applies = period.participant in (None, who)
            if applies and first and last and first <= period.last and period.first <= last:
                yield f"{what} {stay.laboratory} falls in the {period}."
