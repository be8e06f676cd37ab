"""Results: upload, paste or type them; see how they are understood; then submit."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from apps.comparisons import audit
from apps.comparisons.models import Instrument
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.formats.mapping import write_mapping
from apps.formats.reading import Reading
from apps.metrology.errors import InputError
from apps.pages.forms import bound, refusals_on
from apps.records.downloads import attachment
from apps.submissions import contents, holding, results, versions
from apps.submissions.designs import annexes_of
from apps.submissions.designs.base import CORRECTIONS, RESULTS
from apps.submissions.differences import differences_from
from apps.submissions.entry import PASTED, Entry
from apps.submissions.forms import ResultsFileForm
from apps.submissions.mapping.changes import BUTTON
from apps.submissions.models import Kind
from apps.submissions.occasions import terms_for
from apps.submissions.views import sheets
from apps.submissions.views.frame import own_instrument, received
from apps.submissions.views.work import Work

_ADDED_ROWS = 3
_MOST_SHOWN = 1000


def begin(
    request: HttpRequest, viewer: Viewer, instrument: Instrument, entry: Entry
) -> HttpResponse:
    """Hold the entry's files, and show their preview."""
    files = entry.originals
    work = Work(request, viewer, instrument, holding.hold(viewer, files))
    work.entry = replace(entry, files=files, pasted="")
    work.read_files()
    return _preview(work)


@page(Action.SEE_OWN_SUBMISSIONS)
def upload(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    work = Work(request, viewer, own_instrument(viewer, instrument_id))
    if "step" in request.POST or "held" in request.POST:
        return _next_step(work)
    advice = annexes_of(viewer.comparison).upload_advice
    form = bound(ResultsFileForm, request, advice=advice)
    if form.is_valid():
        terms_for(viewer, work.instrument, Kind.RESULTS)
        with refusals_on(form):
            entry = Entry(files=form.cleaned_data["uploads"], pasted=form.cleaned_data["pasted"])
            return begin(request, viewer, work.instrument, entry)
    return work.show("upload", form=form)


@page(Action.SEE_OWN_SUBMISSIONS)
def grid(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    work = Work(request, viewer, own_instrument(viewer, instrument_id))
    return _next_step(work) if request.method == "POST" else _grid(work)


@page(Action.SEE_OWN_SUBMISSIONS)
def workbook(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    instrument = own_instrument(viewer, instrument_id)
    terms_for(viewer, instrument, Kind.RESULTS)
    name = f"{viewer.comparison} {instrument}.xlsx"
    return attachment(name, results.workbook(viewer, instrument))


def _next_step(work: Work) -> HttpResponse:
    data, viewer = work.request.POST, work.viewer
    step, work.held = data.get("step", ""), data.getlist("held")
    since = audit.length(viewer.comparison) if step == "submit" else 0
    try:
        reading = work.read(data)
    except InputError as error:
        work.held, work.refusal = [], error.messages
        if work.entry.rows is not None:
            return _grid(work)
        return work.show("upload", form=_upload_form(work))
    typed = work.entry.rows is not None
    if BUTTON in data and not typed:  # htmx also sends whichever other button has the focus
        return _preview(work)
    if str(step).startswith("add-"):
        work.reading = None
        return _grid(work, add_to=str(step).removeprefix("add-"))
    if data.get("download") and reading.mapping:
        return attachment(f"{work.instrument} results mapping.json", write_mapping(reading.mapping))
    is_open = reading.errors or reading.questions
    if (step == "grid" and not is_open) or (typed and is_open):
        return _grid(work)
    if step == "submit" and not is_open:
        try:
            if data.get("seen") != _digest(reading):
                raise InputError(
                    "The preview has changed since you last saw it, so nothing was submitted. "
                    "Check it once more, and submit."
                )
            submission = results.submit_reading(
                viewer,
                work.instrument,
                work.entry,
                work.snapshot,
                reading,
                acknowledged="acknowledged" in data,
                reason=str(data.get("reason", "")),
                since=since,
            )
            return redirect(received(work.request, viewer, submission))
        except InputError as error:
            work.refusal = error.messages[:1]
    return _preview(work)


def _digest(reading: Reading[Any]) -> str:
    return contents.digest([reading.values, [str(each) for each in reading.warnings]])


def _upload_form(work: Work) -> ResultsFileForm:
    pasted = dict(work.entry.files).get(PASTED, b"").decode(errors="replace")
    advice = annexes_of(work.viewer.comparison).upload_advice
    return ResultsFileForm(advice=advice, initial={"pasted": pasted})


def _preview(work: Work) -> HttpResponse:
    reading = work.reading or Reading()
    annexes, snapshot = annexes_of(work.viewer.comparison), work.snapshot
    typed = ((RESULTS, work.entry.rows or ()), (CORRECTIONS, work.entry.corrections))
    current = versions.current(work.viewer, work.instrument, Kind.RESULTS)
    replaced = None if reading.errors or reading.questions else current
    shown = reading.values[:_MOST_SHOWN]
    return work.show(
        "preview",
        replaced=replaced,
        differences=differences_from(replaced, reading.values) if replaced else [],
        sheets=[sheets.shown(sheet) for sheet in annexes.sheets(snapshot, shown)],
        shown=len(shown),
        grid=work.grid if work.grid and work.grid.mapping.blocks else None,
        is_open=bool(reading.errors or reading.questions),
        typed=[
            (f"{name}-{number}-{key}", text)
            for name, rows in typed
            for number, row in enumerate(rows, 1)
            for key, text in row.items()
        ],
        conversions=[each for each in dict.fromkeys(reading.columns) if each.conversion],
        seen=_digest(reading),
        form=_upload_form(work),
    )


def _grid(work: Work, add_to: str = "") -> HttpResponse:
    annexes, snapshot = annexes_of(work.viewer.comparison), work.snapshot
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
        grids.append((sheet, list(sheets.input_runs(sheet, work.reading))))
    return work.show("grid", grids=grids)
