"""Annex A, the signed report, withdrawing and sealing."""

from collections.abc import Callable
from functools import partial
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from apps.comparisons import sealing
from apps.comparisons.designs import setup_of
from apps.comparisons.models import Instrument
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer
from apps.formats.annex_a import read_annex_a
from apps.formats.tables import read_tables
from apps.pages.forms import bound, confirmation_page, form_page, refusals_on
from apps.submissions import contents, holding, instruments, versions
from apps.submissions.completeness import budget_gaps
from apps.submissions.forms import AnnexAFileForm, AnnexAForm, NameForm, ReasonForm, ReportForm
from apps.submissions.models import Kind, Occasion, Submission
from apps.submissions.occasions import Terms, terms_for
from apps.submissions.views.frame import own_instrument, received

_FORM = "submissions/form.html"


def _require_named_instruments(viewer: Viewer) -> None:
    if not setup_of(viewer.comparison).participants_name_instruments:
        raise Hidden


@page(Action.REGISTER)
def register(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    _require_named_instruments(viewer)
    terms = Terms(Occasion.ORDINARY, viewer.institute.sealed_at is not None)
    return _annex_a_page(request, viewer, None, terms)


@page(Action.SEE_OWN_SUBMISSIONS)
def annex_a(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    instrument = own_instrument(viewer, instrument_id)
    return _annex_a_page(request, viewer, instrument, terms_for(viewer, instrument, Kind.ANNEX_A))


def _annex_a_page(
    request: HttpRequest, viewer: Viewer, instrument: Instrument | None, terms: Terms
) -> HttpResponse:
    questions = instruments.questions_for(viewer)
    make = partial(AnnexAForm, terms=terms, questions=questions, named=bool(instrument))
    current = versions.current(viewer, instrument, Kind.ANNEX_A) if instrument else None
    form, upload = make(initial=contents.answers_in(current)), AnnexAFileForm()
    held, imported = request.POST.getlist("held"), {}
    if "column" in request.POST:
        upload = AnnexAFileForm(request.POST, request.FILES)
        upload.fields["file"].required = not held
        with refusals_on(upload):
            if upload.is_valid():
                file = upload.cleaned_data["file"] or holding.fetch(viewer, held)[0]
                reading = read_annex_a(read_tables(file[1], file[0]), questions)
                found = dict(enumerate(reading.checked(), 1))
                column = next((n for n in found if str(n) == request.POST["column"]), 1)
                answers = found[column]
                name = "-".join(filter(None, map(answers.get, ("model", "serial_number"))))
                form, held = make(initial={"name": name, **answers}), holding.hold(viewer, [file])
                imported = {"name": file[0], "warnings": reading.warnings, "found": found}
                imported["column"] = column
    elif request.method == "POST" and (form := make(data=request.POST)).is_valid():
        data = form.cleaned_data
        with refusals_on(form):
            given: dict[str, Any] = {
                "files": holding.fetch(viewer, held),
                "reason": data.get("reason", ""),
            }
            if instrument:
                submission = instruments.describe(viewer, instrument, data["answers"], **given)
            else:
                added = instruments.register(viewer, data["name"], data["answers"], **given)
                submission = added.submissions.filter(kind=Kind.ANNEX_A)[0]
            return redirect(received(request, viewer, submission))
    context = {"form": form, "upload": upload, "held": held, "imported": imported}
    context |= {"instrument": instrument, "terms": terms}
    context["optional"] = not any(question.required for question in questions)
    return render(request, "submissions/annex_a.html", context)


@page(Action.REGISTER)
def rename(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    _require_named_instruments(viewer)
    instrument = own_instrument(viewer, instrument_id)
    return form_page(
        request,
        bound(NameForm, request, initial={"name": instrument.name}),
        lambda data: instruments.rename(viewer, instrument, data["name"]),
        title=f"Rename {instrument}",
        intro="Names are fixed once the comparison's first results are in.",
        button="Rename",
        back=viewer.url("submissions:index"),
        template=_FORM,
    )


@page(Action.REGISTER)
def remove(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    instrument = own_instrument(viewer, instrument_id)
    return confirmation_page(
        request,
        partial(instruments.remove, viewer, instrument),
        title=f"Remove {instrument}",
        intro="For an instrument that was registered by mistake. It leaves every list, no report "
        "names it, and its name is free again. The audit trail and the receipt of its Annex A "
        "stay. If it was meant to take part and cannot, withdraw it instead.",
        button="Remove",
        back=viewer.url("submissions:index"),
        done=f"{instrument} is removed.",
        template=_FORM,
    )


def _submit_page(
    request: HttpRequest,
    viewer: Viewer,
    form: type[ReasonForm],
    terms: Terms,
    submit: Callable[..., Submission],
    **context: Any,
) -> HttpResponse:
    return form_page(
        request,
        bound(form, request, terms=terms),
        lambda data: received(request, viewer, submit(**data)),
        back=viewer.url("submissions:index"),
        template=_FORM,
        **context,
    )


@page(Action.SEE_OWN_SUBMISSIONS)
def report(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    instrument = own_instrument(viewer, instrument_id)
    terms = terms_for(viewer, instrument, Kind.REPORT)
    return _submit_page(
        request,
        viewer,
        ReportForm,
        terms,
        lambda uploads, **rest: instruments.attach_report(viewer, instrument, uploads, **rest),
        title=f"Signed report of {instrument}",
        intro="Attach your signed report or certificate. Earlier versions are kept.",
        button=terms.button,
    )


@page(Action.SEE_OWN_SUBMISSIONS)
def withdraw(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    instrument = own_instrument(viewer, instrument_id)
    terms = terms_for(viewer, instrument, Kind.WITHDRAWAL)
    proposing = terms.occasion == Occasion.PROPOSAL
    intro = "Its results are kept but not evaluated, and the report says that it was withdrawn."
    return _submit_page(
        request,
        viewer,
        ReasonForm,
        terms,
        partial(instruments.withdraw, viewer, instrument),
        title=f"Withdraw {instrument}",
        intro=intro if proposing else f"{intro} You can enter it again until submissions close.",
        button="Propose the withdrawal" if proposing else "Withdraw",
        danger=True,
    )


@page(Action.SEE_OWN_SUBMISSIONS)
def enter_again(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    instrument = own_instrument(viewer, instrument_id)
    terms = terms_for(viewer, instrument, Kind.WITHDRAWAL)
    return _submit_page(
        request,
        viewer,
        ReasonForm,
        terms,
        partial(instruments.enter_again, viewer, instrument),
        title=f"Enter {instrument} again",
        intro="Its latest results and budget count again.",
        button=terms.button,
    )


@page(Action.SEAL)
def seal(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    institute = viewer.institute
    if institute not in sealing.must_seal(viewer):
        return redirect(viewer.url("submissions:index"))
    own = Submission.objects.visible_to(viewer).filter(participant=institute)
    current, gaps = list(own.current()), budget_gaps(own)
    settled = contents.withdrawn(current) | {
        s.instrument_id for s in current if s.kind == Kind.RESULTS
    }
    registered = instruments.own_instruments(viewer)
    lacking = [f"{each} has no results." for each in registered if each.pk not in settled]
    lacking += [f"{each}: {gaps[each.pk]}" for each in registered if each.pk in gaps]
    return confirmation_page(
        request,
        partial(sealing.seal, viewer),
        title=f"Seal the results of {institute}",
        button="Seal our results",
        back=viewer.url("submissions:index"),
        done=f"The results of {institute} are sealed.",
        template="submissions/seal.html",
        lacking=lacking if registered else ["No instrument is registered."],
    )
