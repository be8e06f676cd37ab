from collections.abc import Iterator
from typing import Any, Protocol

from apps.comparisons.models import Comparison
from apps.comparisons.viewer import Viewer
from apps.metrology.snapshot import Snapshot


class Setup(Protocol):
    description: str
    template: str
    # False where each institute has just one instrument, named after it.
    participants_name_instruments: bool
    # Whether the settings offer the gravimetry protocols' influence quantities.
    offers_gravimetry_influences: bool
    # What `take_over` copies.
    measurand_label: str

    def create(self, comparison: Comparison) -> None:
        """Give a new comparison its empty set-up."""

    def missing(self, viewer: Viewer) -> Iterator[str]:
        """What must be set up before anybody measures."""

    def context(self, viewer: Viewer) -> dict[str, object]:
        """For `template`."""

    def snapshot(self, viewer: Viewer, **common: Any) -> Snapshot:
        """The set-up as a snapshot with no results."""

    def adopt(self, viewer: Viewer, snapshot: Any) -> None:
        """Set up as `snapshot` says, through the functions that the pages use."""

    def take_over(self, viewer: Viewer, earlier: Any) -> str:
        """Adopt what still holds of an earlier comparison's snapshot. Returns what to check."""
