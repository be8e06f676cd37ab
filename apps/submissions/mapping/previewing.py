"""Reading the sheet of a preview, with the roles that its participant chose now or earlier."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer
from apps.formats.mapping import SheetMapping, Vocabulary
from apps.formats.reading import Reading
from apps.formats.tables import Table
from apps.metrology.snapshot import Snapshot
from apps.submissions.designs import annexes_of
from apps.submissions.entry import fixed
from apps.submissions.mapping.display import Grid
from apps.submissions.mapping.offering import offered
from apps.submissions.mapping.state import SheetState
from apps.submissions.models import Kind

Reader = Callable[[Sequence[Table], SheetMapping | None], Reading[Any]]


def grid_of(
    viewer: Viewer,
    tables: Sequence[Table],
    vocabulary: Vocabulary,
    read: Reader,
    state: SheetState,
    *,
    offer: Kind | None = None,
    setup: Snapshot | None = None,
) -> Grid:
    """`tables` are as in the files. With `offer`, earlier roles of that kind take the lead."""
    tables = fixed(tables, state.fixes)
    reading = read(tables, state.mapping)
    earlier = offer and reading.mapping and offered(viewer, offer, tables, reading.mapping)
    if earlier:
        mapping, submission = earlier
        reading = read(tables, mapping)
        origin = f"version {submission.version} of {submission.instrument}"
        state = replace(state, offered_from=f"{origin} in {submission.comparison}")
    state = replace(state, mapping=reading.mapping or state.mapping)
    names = annexes_of(viewer.comparison).series_names(setup or setup_snapshot(viewer))
    return Grid(tables, vocabulary, state, reading, names)
