"""From the database to the snapshot that an evaluation reads, and from a folder's back."""

from collections.abc import Mapping
from dataclasses import replace

from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer, writing
from apps.evaluations import decisions, inputs
from apps.evaluations.assigned import adopt_assigned
from apps.evaluations.designs import RULES
from apps.evaluations.models.inputs import BLIND_INPUTS
from apps.metrology.evaluation import DESIGNS
from apps.metrology.snapshot import Snapshot
from apps.planning.snapshot import add_plans
from apps.submissions.snapshot import add_submissions


def current_snapshot(viewer: Viewer, *, raw: bool = False) -> Snapshot:
    delivered = delivered_snapshot(viewer, raw=raw)
    prepared = {field: inputs.value_of(viewer, field) for field in RULES[delivered.design].inputs}
    return replace(delivered, **prepared, **decisions.in_force(viewer))


def delivered_snapshot(viewer: Viewer, *, raw: bool = False) -> Snapshot:
    """The set-up, plans and submissions: everything but the pilot's inputs and decisions."""
    viewer.require(Action.SEE_EVALUATION)
    return add_submissions(viewer, planned_snapshot(viewer), raw=raw)


def planned_snapshot(viewer: Viewer) -> Snapshot:
    return add_plans(viewer, setup_snapshot(viewer))


def obstacles(viewer: Viewer, setup: Snapshot | None = None) -> Mapping[str, str]:
    """Why each method that the set-up or the assigned values rule out cannot be used."""
    setup = setup or setup_snapshot(viewer)
    rules = RULES[setup.design]
    blind = {
        field: inputs.value_of(viewer, field) for field in BLIND_INPUTS if field in rules.inputs
    }
    return rules.obstacles(replace(setup, **blind))


def usable_methods(viewer: Viewer, setup: Snapshot | None = None) -> list[str]:
    ruled_out = obstacles(viewer, setup)
    return [m.key for m in DESIGNS[viewer.comparison.design].all_methods if m.key not in ruled_out]


def candidate_methods(viewer: Viewer) -> list[str]:
    """What “Run all” evaluates: the usable ones that the protocol names, or else all usable."""
    setup = setup_snapshot(viewer)
    usable = usable_methods(viewer, setup)
    return [key for key in DESIGNS[setup.design].candidates(setup) if key in usable] or usable


def adopt(viewer: Viewer, snapshot: Snapshot) -> None:
    """Store a folder's inputs and decisions, once the set-up and the instruments are there."""
    rules = RULES[snapshot.design]
    with writing(viewer, Action.IMPORT) as viewer:
        setters = inputs.SETTERS | {"assigned": adopt_assigned}
        for field in rules.inputs:
            setters[field](viewer, getattr(snapshot, field))
        for field in rules.decisions:
            for value in getattr(snapshot, field):
                decisions.record(viewer, field, value)
