"""The published comparisons of this site, to which a later one can be linked."""

from collections.abc import Callable

from apps.comparisons.models import Comparison
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer, viewer_of
from apps.metrology.result import Evaluation
from apps.metrology.snapshot import Snapshot

Figures = tuple[Snapshot, Evaluation]

# Filled by the reports' hooks.py. Given the public's viewer of a comparison, a source returns
# the snapshot and the result of its latest public report, or None.
SOURCES: list[Callable[[Viewer], Figures | None]] = []


def candidates(viewer: Viewer) -> list[Comparison]:
    """Those of the same design. Simulated results never carry a real comparison's link."""
    own = viewer.comparison
    others = Comparison.objects.published().filter(design=own.design).exclude(pk=own.pk)
    return list(others if own.simulated else others.filter(simulated=False))


def figures_of(comparison: Comparison) -> Figures:
    public = viewer_of(None, comparison)
    public.require(Action.SEE_PUBLIC_REPORT)
    for source in SOURCES:
        if figures := source(public):
            return figures
    raise Hidden
