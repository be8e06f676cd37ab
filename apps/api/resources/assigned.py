"""Reference values from outside. They are blind data, even for a pilot that has not sealed."""

from typing import cast

from apps.api.operations import Page, Routes
from apps.api.shapes import Shape, shape_of
from apps.api.tables import TableShape, WarningsShape, tables_of
from apps.comparisons import audit
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer
from apps.evaluations import inputs
from apps.evaluations.assigned import set_assigned
from apps.formats.artefact_results import ArtefactContext
from apps.formats.protocol.assigned import read_assigned
from apps.metrology.artefact.snapshot import ArtefactSnapshot, AssignedValue
from apps.submissions.entry import File

routes = Routes("Inputs of the evaluation", design="artefact")
_ASSIGNED = "evaluation/assigned/"


class AssignedValuesShape(Shape):
    values = shape_of(AssignedValue)(
        many=True, help_text="One with no participant holds for all. U is stated as in results."
    )


@routes.get(_ASSIGNED, Action.SEE_EVALUATION, gives=Page(shape_of(AssignedValue)))
def list_assigned_values(viewer: Viewer) -> object:
    """The assigned values."""
    if values := inputs.value_of(viewer, "assigned"):
        audit.record_opening(viewer, "the assigned values")
    return values


@routes.put(_ASSIGNED, Action.ASSIGN_VALUES, takes=AssignedValuesShape)
def set_assigned_values(viewer: Viewer, values: list[AssignedValue]) -> None:
    """Replace the assigned values."""
    set_assigned(viewer, values)


@routes.post(_ASSIGNED, Action.ASSIGN_VALUES, takes=TableShape, gives=WarningsShape)
def upload_assigned_values(viewer: Viewer, file: File) -> object:
    """Replace the assigned values with a table of series, point, participant, value, U and k."""
    setup = cast(ArtefactSnapshot, setup_snapshot(viewer))
    names = [each.name for each in setup.participants]
    reading = read_assigned(tables_of(file), ArtefactContext.of(setup), names)
    set_assigned(viewer, reading.checked(), file)
    return reading


@routes.delete(_ASSIGNED, Action.ASSIGN_VALUES)
def remove_assigned_values(viewer: Viewer) -> None:
    """Make new runs without assigned values."""
    set_assigned(viewer, ())
