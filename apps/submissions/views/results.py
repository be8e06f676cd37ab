"""Results: upload, paste or type them; see how they are understood; then submit."""

import hashlib
from dataclasses import dataclass, field, replace
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render

from apps.comparisons.models import Instrument
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.formats.cells.dates import DATE_ORDERS
from apps.formats.reading import Reading
from apps.formats.tables import Table
from apps.metrology.errors import InputError
from apps.pages.forms import bound, refusals_on
from apps.records.downloads import attachment
from apps.submissions import contents, holding, results, versions
from apps.submissions.designs import annexes_of
from apps.submissions.designs.base import CORRECTIONS, RESULTS
from apps.submissions.differences import differences_from
from apps.submissions.entry import PASTED, Entry, Fixes, fixed, tables_in
from apps.submissions.forms import ReasonForm, ResultsFileForm
from apps.submissions.models import Kind
from apps.submissions.occasions import terms_for
from apps.submissions.snapshot import own_snapshot
from apps.submissions.views import excerpts, sheets
from apps.submissions.views.frame import own_instrument, received

_ADDED_ROWS = 3


@dataclass
class _Work:
    """An entry on its way to being submitted. All of it travels in the page's form."""

    request: HttpRequest
    viewer: Viewer
    instrument: Instrument
    held: list[str] = field(default_factory=list)
    entry: Entry = field(default_factory=Entry)
    reading: Reading[Any] | None = None
    # Where files are read: their tables as they are, and what was changed on the page.
    tables: list[Table] = field(default_factory=list)
    changed: Fixes = field(default_factory=dict)
    left_out: set[excerpts.RowKey] = field(default_factory=set)
    refusal: tuple[str, ...] = ()

    def read(self, data: QueryDict) -> Reading[Any]:
        viewer = self.viewer
        order = next((each for each in DATE_ORDERS if each == data.get("date_order")), None)
        entry = Entry(date_order=order)
        if rows := sheets.typed_rows(data, RESULTS):
            corrections = sheets.typed_rows(data, CORRECTIONS)
            self.entry = entry = replace(entry, rows=rows, corrections=corrections)
        entry = replace(entry, files=holding.fetch(viewer, self.held))
        if rows:
            tables, unopened = results.tables_of(viewer, entry)
        else:
            self.tables, unopened = tables_in(entry.files)
            self.changed, self.left_out = excerpts.changes_in(data, self.tables)
            blanks = excerpts.blanking(self.tables, self.left_out)
            entry = replace(entry, fixes={**self.changed, **blanks})
            tables = fixed(self.tables, entry.fixes)
        self.entry = entry
        self.reading = results.understand(viewer, self.instrument, entry, tables, unopened)
        return self.reading

    def show(self, template: str, **context: object) -> HttpResponse:
        terms = terms_for(self.viewer, self.instrument, Kind.RESULTS)
        reason = ReasonForm(terms=terms, initial={"reason": self.request.POST.get("reason", "")})
        context |= {"work": self, "instrument": self.instrument, "reading": self.reading}
        context |= {"terms": terms, "reason_form": reason}
        return render(self.request, f"submissions/results/{template}.html", context)


@page(Action.SEE_OWN_SUBMISSIONS)
def upload(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    work = _Work(request, viewer, own_instrument(viewer, instrument_id))
    if "step" in request.POST:
        return _next_step(work)
    advice = annexes_of(viewer.comparison).upload_advice
    form = bound(ResultsFileForm, request, advice=advice)
    if form.is_valid():
        terms_for(viewer, work.instrument, Kind.RESULTS)
        with refusals_on(form):
            entry = Entry(files=form.cleaned_data["uploads"], pasted=form.cleaned_data["pasted"])
            work.held = holding.hold(viewer, entry.originals)
            work.read(QueryDict())
            return _preview(work)
    return work.show("upload", form=form)


@page(Action.SEE_OWN_SUBMISSIONS)
def grid(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    work = _Work(request, viewer, own_instrument(viewer, instrument_id))
    return _next_step(work) if request.method == "POST" else _grid(work)


@page(Action.SEE_OWN_SUBMISSIONS)
def workbook(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    instrument = own_instrument(viewer, instrument_id)
    terms_for(viewer, instrument, Kind.RESULTS)
    name = f"{viewer.comparison} {instrument}.xlsx"
    return attachment(name, results.workbook(viewer, instrument))


def _next_step(work: _Work) -> HttpResponse:
    data, viewer = work.request.POST, work.viewer
    step, work.held = data.get("step", ""), data.getlist("held")
    try:
        reading = work.read(data)
    except InputError as error:
        work.held, work.refusal = [], error.messages
        if work.entry.rows is not None:
            return _grid(work)
        return work.show("upload", form=_upload_form(work))
    typed = work.entry.rows is not None
    if str(step).startswith("add-"):
        work.reading = None
        return _grid(work, add_to=str(step).removeprefix("add-"))
    if (step == "grid" and not reading.errors) or (typed and reading.errors):
        return _grid(work)
    if step == "submit" and not reading.errors:
        try:
            if data.get("seen") != _digest(reading):
                raise InputError("This is not what you last saw. Check it once more, and submit.")
            submission = results.submit_results(
                viewer,
                work.instrument,
                work.entry,
                acknowledged="acknowledged" in data,
                reason=str(data.get("reason", "")),
            )
            return redirect(received(work.request, viewer, submission))
        except InputError as error:
            work.refusal = error.messages[:1]
    return _preview(work)


def _digest(reading: Reading[Any]) -> str:
    """Of what a preview shows, so that nothing else is submitted from it."""
    shown = contents.encode([reading.values, [str(each) for each in reading.warnings]])
    return hashlib.sha256(shown.encode()).hexdigest()


def _upload_form(work: _Work) -> ResultsFileForm:
    pasted = dict(work.entry.files).get(PASTED, b"").decode(errors="replace")
    advice = annexes_of(work.viewer.comparison).upload_advice
    return ResultsFileForm(advice=advice, initial={"pasted": pasted})


def _preview(work: _Work) -> HttpResponse:
    reading = work.reading or Reading()
    annexes, snapshot = annexes_of(work.viewer.comparison), own_snapshot(work.viewer)
    typed = ((RESULTS, work.entry.rows or ()), (CORRECTIONS, work.entry.corrections))
    current = versions.current(work.viewer, work.instrument, Kind.RESULTS)
    replaced = None if reading.errors else current
    return work.show(
        "preview",
        replaced=replaced,
        differences=differences_from(replaced, reading.values) if replaced else [],
        sheets=[sheets.shown(sheet) for sheet in annexes.sheets(snapshot, reading.values)],
        excerpts=list(excerpts.excerpts(work.tables, reading, work.changed, work.left_out)),
        typed=[
            (f"{name}-{number}-{key}", text)
            for name, rows in typed
            for number, row in enumerate(rows, 1)
            for key, text in row.items()
        ],
        columns=list(dict.fromkeys(reading.columns)),
        seen=_digest(reading),
        form=_upload_form(work),
    )


def _grid(work: _Work, add_to: str = "") -> HttpResponse:
    terms_for(work.viewer, work.instrument, Kind.RESULTS)
    annexes, snapshot = annexes_of(work.viewer.comparison), own_snapshot(work.viewer)
    owner, entry = work.instrument.name, work.entry
    start = annexes.rows(snapshot, owner)
    if entry.rows is None and work.reading:
        start, work.reading = work.reading.values, None  # its problems name cells of the files
    typed = {RESULTS: entry.rows, CORRECTIONS: entry.corrections}
    grids = []
    for sheet in annexes.grids(snapshot, owner, start):
        rows = sheet.rows if entry.rows is None else typed[sheet.name] or ()
        added = [sheet.new_row] * _ADDED_ROWS if sheet.name == add_to or not rows else []
        sheet = replace(sheet, rows=[*rows, *added])
        grids.append((sheet, sheets.inputs(sheet, work.reading)))
    return work.show("grid", grids=grids)
