"""The preview of uploaded budgets: the sheets themselves, with their roles and totals."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from django.http import HttpResponse
from django.shortcuts import render

from apps.comparisons.viewer import WrongStage
from apps.formats.budgets import VOCABULARY, write_budgets
from apps.formats.mapping import UNUSED, Line, write_mapping
from apps.formats.tables import SUFFIXES
from apps.metrology.budget import Budget
from apps.metrology.errors import InputError
from apps.records.downloads import attachment
from apps.submissions import holding, versions
from apps.submissions.budgets import reading
from apps.submissions.budgets.checking import check, check_size
from apps.submissions.budgets.display import Shown
from apps.submissions.budgets.draft import Draft, Original, draft_of
from apps.submissions.budgets.views.desk import Desk
from apps.submissions.budgets.views.editor import editor
from apps.submissions.budgets.views.forms import UploadForm
from apps.submissions.budgets.views.review import submitted, submitting_context
from apps.submissions.contents import digest
from apps.submissions.entry import PASTED, File, names_of, tables_in
from apps.submissions.mapping import changes
from apps.submissions.mapping.previewing import grid_of
from apps.submissions.mapping.state import SheetState, key_of
from apps.submissions.models import Kind
from apps.submissions.rereading import standing
from apps.submissions.sources import Source
from apps.submissions.versions import Delivery

_CHANGED = "Nothing was submitted yet: check the preview with your changes, then submit."
_OPEN = "Settle the questions and errors first. Nothing was submitted."


def begin(
    desk: Desk, files: Sequence[File], kept: Sequence[Budget] = (), state: SheetState | None = None
) -> HttpResponse:
    """Hold the files, and show them. Their budgets will come after those `kept`."""
    keys = holding.hold(desk.viewer, files)
    draft = draft_of(kept, desk.design)
    draft.originals = [
        Original(name, key, False) for (name, _), key in zip(files, keys, strict=True)
    ]
    preview = _Preview(desk, draft, files, state or SheetState())
    check_size(preview.budgets)
    return preview.show()


def go_on(desk: Desk, draft: Draft) -> HttpResponse:
    """Answer a button of the preview. Raises `InputError` where the files are gone."""
    sent = desk.request.POST
    preview = _Preview(desk, draft, holding.fetch(desk.viewer, [o.key for o in draft.originals]))
    verb, understood = sent.get("do", ""), preview.grid.reading
    if changes.BUTTON in sent:  # htmx also sends whichever other button has the focus
        return preview.show()
    if sent.get("download") and understood.mapping:
        return attachment(
            f"{desk.instrument} budget mapping.json", write_mapping(understood.mapping)
        )
    if verb not in ("submit", "edit", "download"):
        return preview.show()
    if understood.errors or understood.questions:
        return preview.show(_OPEN)
    try:
        if verb == "download":
            return attachment(f"{desk.instrument} budget draft.csv", write_budgets(preview.budgets))
        whole = preview.whole()
        if verb == "edit" and whole.sheets:
            whole.open_rows()
            return editor(desk, whole)
        if sent.get("seen") != preview.seen:
            raise InputError(_CHANGED)
        return submitted(desk, whole)
    except InputError as error:
        return preview.show(*error.messages)


class _Preview:
    def __init__(
        self, desk: Desk, draft: Draft, files: Sequence[File], state: SheetState | None = None
    ) -> None:
        self.desk, self.draft, self.files = desk, draft, files
        tables, self.unopened = tables_in(files)
        offer = Kind.BUDGET if state and state.mapping is None else None
        state = state or changes.posted(desk.request.POST.dict(), tables, VOCABULARY)
        self.grid = grid_of(
            desk.viewer, tables, VOCABULARY, reading.read_or_keep, state, offer=offer
        )
        self.budgets = [*(sheet.was for sheet in draft.sheets), *self.grid.reading.values]
        # The key of the first table in use, by the name of its file.
        self.in_use = {
            tables[block.table].file: key_of(Line(number, "table"))
            for number, block in reversed(list(enumerate(self.grid.mapping.blocks)))
            if block.use.role != UNUSED
        }

    @property
    def seen(self) -> str:
        return digest(self.budgets)

    def whole(self) -> Draft:
        """With the budgets that were read, for the editor or to submit."""
        whole = draft_of(self.budgets, self.desk.design)
        named = zip(self.draft.originals, names_of(self.files), strict=True)
        whole.originals = [replace(each, is_read=name in self.in_use) for each, name in named]
        whole.sheet = self.grid.state.sealed
        whole.notes = reading.warnings_of(self.grid.reading)
        return whole

    def show(self, *errors: str) -> HttpResponse:
        desk, grid = self.desk, self.grid
        try:
            whole = self.whole()
        except InputError as error:  # too many budgets, under the roles just chosen
            whole, errors, self.budgets = self.draft, error.messages, []
        checked = check(desk.viewer, desk.instrument, self.budgets)
        shown = list(map(Shown, checked.recomputed))
        chosen = desk.request.POST.get("detail", "")
        detail = next((at for at in range(len(shown)) if chosen == str(at)), 0)
        pasted = dict(self.files).get(PASTED, b"").decode(errors="replace")
        # Nobody expects a PDF to be read.
        unread = [each for each in self.unopened if PurePath(each.file).suffix.lower() in SUFFIXES]
        context = {
            **submitting_context(desk, whole, checked, errors),
            **self._terms(),
            "sealed": self.draft.sealed,
            "seen": self.seen,
            "grid": grid,
            "is_open": bool(grid.reading.errors or grid.reading.questions),
            "budgets": shown,
            "detail": detail,
            "shown": shown[detail] if shown else None,
            "in_use": sorted(self.in_use.items()),
            "unopened": unread + (grid.reading.skipped if grid.reading.mapping is None else []),
            "form": UploadForm(has_budgets=False, initial={"pasted": pasted}),
        }
        return render(desk.request, "submissions/budgets/upload.html", desk.context | context)

    def _terms(self) -> dict[str, object]:
        """Where a stored budget now reads differently, they depend on what would change."""
        viewer, instrument, state = self.desk.viewer, self.desk.instrument, self.grid.state
        if not standing.open_for(viewer, instrument, Kind.BUDGET):
            return {}
        source = Source(self.grid.mapping, state.fixes, kept=len(self.draft.sheets))
        delivery = Delivery(Kind.BUDGET, tuple(self.budgets), self.files, source=source)
        try:
            return {"is_rereading": True, "terms": versions.terms_of(viewer, instrument, delivery)}
        except WrongStage:
            return {"is_rereading": True, "terms": None}
