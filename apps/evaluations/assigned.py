"""Entering reference values from outside. A pilot that measures must have sealed its results."""

from collections.abc import Sequence

from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.evaluations import inputs
from apps.metrology.artefact.snapshot import AssignedValue


def set_assigned(
    viewer: Viewer, values: Sequence[AssignedValue], file: inputs.Upload | None = None
) -> None:
    with writing(viewer, Action.ASSIGN_VALUES) as viewer:
        adopt_assigned(viewer, values, file)


def adopt_assigned(
    viewer: Viewer, values: Sequence[AssignedValue], file: inputs.Upload | None = None
) -> None:
    """Also for an import, whose pilot has not sealed yet. The caller is `writing`."""
    whose = (
        "each laboratory's own sample" if any(e.participant for e in values) else "all laboratories"
    )
    summary = f"{len(values)} value{'s' * (len(values) != 1)}, for {whose}" if values else ""
    inputs.store(viewer, "assigned", tuple(values), summary, file)


def save_assigned(viewer: Viewer, value: AssignedValue) -> None:
    """Add one, in place of any for the same series, point and participant."""
    with writing(viewer, Action.ASSIGN_VALUES) as viewer:
        known = (*inputs.value_of(viewer, "assigned"), value)
        by_place = {(each.series, each.point, each.participant): each for each in known}
        set_assigned(viewer, list(by_place.values()))
