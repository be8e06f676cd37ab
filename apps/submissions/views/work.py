"""Results on their way to being submitted."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render

from apps.comparisons.models import Instrument
from apps.comparisons.viewer import Viewer, WrongStage
from apps.formats.cells.dates import DATE_ORDERS
from apps.formats.mapping import SheetMapping
from apps.formats.problems import Problem
from apps.formats.reading import Reading
from apps.formats.tables import Table
from apps.metrology.snapshot import Snapshot
from apps.submissions import holding, results, versions
from apps.submissions.designs import annexes_of
from apps.submissions.designs.base import CORRECTIONS, RESULTS
from apps.submissions.entry import Entry, tables_in
from apps.submissions.forms import ReasonForm
from apps.submissions.mapping import changes
from apps.submissions.mapping.display import Grid
from apps.submissions.mapping.previewing import grid_of
from apps.submissions.mapping.state import SheetState
from apps.submissions.models import Kind
from apps.submissions.occasions import Terms, terms_for
from apps.submissions.rereading import standing
from apps.submissions.snapshot import own_snapshot
from apps.submissions.views import sheets


@dataclass
class Work:
    """An entry on its way to being submitted. All of it travels in the page's form."""

    request: HttpRequest
    viewer: Viewer
    instrument: Instrument
    held: list[str] = field(default_factory=list)
    entry: Entry = field(default_factory=Entry)
    reading: Reading[Any] | None = None
    grid: Grid | None = None  # where files are read
    refusal: tuple[str, ...] = ()

    @cached_property
    def snapshot(self) -> Snapshot:
        return own_snapshot(self.viewer)

    def read(self, data: QueryDict) -> Reading[Any]:
        order = next((each for each in DATE_ORDERS if each == data.get("date_order")), None)
        entry = Entry(date_order=order)
        if rows := sheets.typed_rows(data, RESULTS):
            corrections = sheets.typed_rows(data, CORRECTIONS)
            self.entry = entry = replace(entry, rows=rows, corrections=corrections)
        self.entry = entry = replace(entry, files=holding.fetch(self.viewer, self.held))
        if not rows:
            return self.read_files(data)
        self.reading = self._understand(entry, *results.tables_of(self.viewer, entry))
        return self.reading

    def _understand(
        self, entry: Entry, tables: Sequence[Table], unopened: Sequence[Problem]
    ) -> Reading[Any]:
        viewer, instrument = self.viewer, self.instrument
        return results.understand(viewer, instrument, entry, tables, unopened, self.snapshot)

    def read_files(self, data: QueryDict | None = None) -> Reading[Any]:
        """With the changes in a preview's form; without one, as the entry has them."""
        viewer, entry = self.viewer, self.entry
        tables, unopened = tables_in(entry.files)
        vocabulary = annexes_of(viewer.comparison).vocabulary

        def read(tables: Sequence[Table], mapping: SheetMapping | None) -> Reading[Any]:
            return self._understand(replace(entry, mapping=mapping), tables, unopened)

        if data is None:
            state = SheetState(entry.mapping, dict(entry.fixes))
        else:
            state = changes.posted({name: str(data[name]) for name in data}, tables, vocabulary)
        offer = Kind.RESULTS if data is None and entry.mapping is None else None
        grid = grid_of(viewer, tables, vocabulary, read, state, offer=offer, setup=self.snapshot)
        self.grid = grid
        self.entry = replace(entry, mapping=grid.state.mapping, fixes=grid.state.fixes)
        self.reading = grid.reading
        return self.reading

    def terms(self) -> Terms | None:
        """Where stored results now read differently, they depend on what would change."""
        viewer, instrument = self.viewer, self.instrument
        if not standing.open_for(viewer, instrument, Kind.RESULTS):
            return terms_for(viewer, instrument, Kind.RESULTS)
        delivery = results.delivery_of(self.entry, self.reading or Reading())
        try:
            return versions.terms_of(viewer, instrument, delivery)
        except WrongStage:
            if not self.held:
                raise
            return None

    def show(self, template: str, **context: object) -> HttpResponse:
        terms, typed = self.terms(), {"reason": self.request.POST.get("reason", "")}
        context |= {"work": self, "instrument": self.instrument, "reading": self.reading}
        context |= {"terms": terms, "reason_form": terms and ReasonForm(terms=terms, initial=typed)}
        return render(self.request, f"submissions/results/{template}.html", context)
