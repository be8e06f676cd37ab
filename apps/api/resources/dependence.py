"""What makes an artefact comparison's results depend on each other."""

from apps.api.operations import Page, Routes
from apps.api.shapes import Shape, shape_of
from apps.api.tables import TableShape, WarningsShape, tables_of
from apps.comparisons.designs import dependence
from apps.comparisons.designs.artefact_snapshot import measurand_snapshot
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.formats.protocol.correlations import read_correlations
from apps.metrology.artefact.snapshot import Correlation, Drift, Loops
from apps.submissions.entry import File

routes = Routes("Drift, loops and correlations", design="artefact")


class AllLoopsShape(Shape):
    loops = shape_of(Loops)(many=True, help_text="With none, each series is evaluated alone.")


class CorrelationsShape(Shape):
    correlations = shape_of(Correlation)(many=True, help_text="One with no series holds for all.")


@routes.get("drift/", Action.SEE_SETUP, gives=shape_of(Drift))
def get_drift(viewer: Viewer) -> object:
    """The correction for drift. Its model is empty if there is none."""
    return measurand_snapshot(viewer).drift or Drift(model="")


@routes.put("drift/", Action.EDIT_SETUP, takes=shape_of(Drift))
def set_drift(viewer: Viewer, drift: Drift) -> None:
    """Correct for drift by the model linear, quadratic or interpolated.

    With no epoch, it is the mean date of the results. With no series, all are corrected.
    """
    dependence.set_drift(viewer, drift)


@routes.delete("drift/", Action.EDIT_SETUP)
def remove_drift(viewer: Viewer) -> None:
    """Make new runs without a correction for drift."""
    dependence.set_drift(viewer, None)


@routes.get("loops/", Action.SEE_SETUP, gives=Page(shape_of(Loops)))
def list_loops(viewer: Viewer) -> object:
    """The groups of series that travel in separate loops, and are evaluated together."""
    return measurand_snapshot(viewer).loops


@routes.put("loops/", Action.EDIT_SETUP, takes=AllLoopsShape)
def set_loops(viewer: Viewer, loops: list[Loops]) -> None:
    """Replace the loops. Each correlation is that of one laboratory's results in two of them."""
    dependence.set_loops(viewer, loops)


@routes.get("correlations/", Action.SEE_SETUP, gives=Page(shape_of(Correlation)))
def list_correlations(viewer: Viewer) -> object:
    """The correlations between laboratories."""
    return measurand_snapshot(viewer).correlations


@routes.put("correlations/", Action.EDIT_SETUP, takes=CorrelationsShape)
def set_correlations(viewer: Viewer, correlations: list[Correlation]) -> None:
    """Replace the correlations."""
    dependence.set_correlations(viewer, correlations)


@routes.post("correlations/import/", Action.EDIT_SETUP, takes=TableShape, gives=WarningsShape)
def upload_correlations(viewer: Viewer, file: File) -> object:
    """Replace the correlations with a table of first, second, r and, if need be, series."""
    setup = measurand_snapshot(viewer)
    names, keys = (each.name for each in setup.participants), (each.key for each in setup.series)
    reading = read_correlations(tables_of(file), names, keys)
    dependence.set_correlations(viewer, reading.checked())
    return reading
