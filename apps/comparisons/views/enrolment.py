"""The pilot enters the table of participants, or one institute's instruments and operators."""

from typing import Any
from uuid import UUID

import msgspec
from django import forms
from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.comparisons import enrolment, teams
from apps.comparisons.designs import setup_of
from apps.comparisons.models import Participant
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.formats import cells
from apps.formats.protocol.lists import read_list
from apps.formats.protocol.participant_table import ListedInstitute, read_participant_table
from apps.formats.protocol.people import read_people
from apps.pages.fields import ReadField
from apps.pages.forms import bound, form_page, refusals_as_messages, refusals_on
from apps.pages.tables import TableForm


def _lines(text: str) -> list[str]:
    return [cells.read_name(line) for line in read_list(text)]


class TeamForm(forms.Form):
    instruments = ReadField(
        _lines,
        label="Gravimeters",
        required=False,
        widget=forms.Textarea,
        help_text="One on each line, as the timetable calls them. The institute describes them in "
        "Annex A; after that, only it can rename or remove them.",
    )
    operators = ReadField(
        read_people,
        required=False,
        widget=forms.Textarea,
        help_text="One on each line: the name, then the e-mail address if you have it. The "
        "protocol prints the names. This invites nobody.",
    )


@page(Action.NAME_INSTRUMENTS)
def table(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    if "table" in request.POST:
        return _confirm(request, viewer)
    form = bound(TableForm, request)
    context: dict[str, object] = {
        "form": form,
        "title": "Enter the table of participants",
        "button": "Read and preview",
        "back": viewer.url("comparisons:people"),
        "has_instruments": setup_of(viewer.comparison).participants_name_instruments,
    }
    if form.is_valid():
        with refusals_on(form):
            reading = read_participant_table(form.cleaned_data["tables"])
            listed = reading.checked()
            context["preview"] = preview = enrolment.preview(viewer, listed)
            context["warnings"] = [*reading.warnings, *preview.warnings]
            context["encoded"] = msgspec.json.encode(listed).decode()
    return render(request, "comparisons/participant_table.html", context)


def _confirm(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    try:
        listed = msgspec.json.decode(request.POST["table"], type=list[ListedInstitute])
    except msgspec.DecodeError:
        messages.error(
            request,
            "The previewed table did not arrive intact, so nothing was saved. Paste or upload it "
            "again.",
        )
        return redirect(request.path)
    with refusals_as_messages(request):
        done = enrolment.enter(viewer, listed, invite="invite" in request.POST)
        if done.links and not settings.MAIL_GOES_OUT:
            return render(request, "comparisons/invitation_links.html", {"links": done.links})
        sent = " The invitations are on their way." if done.links else ""
        messages.success(request, f"The table is entered.{sent}")
        return redirect(viewer.url("comparisons:people"))
    return redirect(request.path)


@page(Action.NAME_INSTRUMENTS)
def team(request: HttpRequest, viewer: Viewer, participant_id: UUID) -> HttpResponse:
    institute = get_object_or_404(Participant.objects.visible_to(viewer), pk=participant_id)
    initial = {
        "instruments": "\n".join(map(str, teams.instruments_of(viewer, institute))),
        "operators": "\n".join(map(str, teams.operators_of(viewer, institute))),
    }
    form = bound(TeamForm, request, initial=initial)
    if not (setup_of(viewer.comparison).participants_name_instruments and institute.measures):
        del form.fields["instruments"]

    @transaction.atomic
    def save(data: dict[str, Any]) -> None:
        if "instruments" in data:
            teams.set_instruments(viewer, institute, data["instruments"])
        teams.set_operators(viewer, institute, data["operators"])

    return form_page(
        request,
        form,
        save,
        title=f"{institute}: {'gravimeters and ' * ('instruments' in form.fields)}operators",
        button="Save",
        back=viewer.url("comparisons:people"),
        done="The names are saved.",
    )
