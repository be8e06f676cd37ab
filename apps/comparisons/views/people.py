from typing import Any
from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.comparisons import invitations, people, setup
from apps.comparisons.designs import setup_of
from apps.comparisons.forms import InvitationForm, ParticipantForm
from apps.comparisons.models import (
    Application,
    Instrument,
    Invitation,
    Membership,
    Operator,
    Participant,
    Role,
)
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer
from apps.pages.forms import bound, confirmation_page, form_page, link_to_pass_on


@page(Action.SEE_PEOPLE)
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    def manageable(offers: Any) -> list[tuple[Any, bool]]:
        return [(one, people.may_manage(viewer, one.role, one.participant)) for one in offers]

    members = Membership.objects.visible_to(viewer).filter(ended_at=None)
    invited = Invitation.objects.visible_to(viewer).select_related("participant")
    applications = Application.objects.visible_to(viewer).select_related("user")
    named: list[Any] = [
        Prefetch("instruments", Instrument.objects.visible_to(viewer)),
        Prefetch("operators", Operator.objects.visible_to(viewer)),
    ]
    context = {
        "institutes": Participant.objects.visible_to(viewer).prefetch_related(*named),
        "has_instruments": viewer.can(Action.SEE_SETUP)
        and setup_of(viewer.comparison).participants_name_instruments,
        "members": manageable(members.select_related("user", "participant")),
        "invitations": manageable(invited),
        "undeliverable": invitations.undeliverable(invited),
        "applications": applications if viewer.can(Action.MANAGE_INSTITUTES) else [],
    }
    return render(request, "comparisons/people.html", context)


@page(Action.MANAGE_INSTITUTES)
def institute(
    request: HttpRequest, viewer: Viewer, participant_id: UUID | None = None
) -> HttpResponse:
    visible = Participant.objects.visible_to(viewer)
    known = get_object_or_404(visible, pk=participant_id) if participant_id else None

    def save(data: dict[str, Any]) -> str | None:
        saved = setup.save_participant(viewer, known, **data)
        return None if known else f"{viewer.url('comparisons:invite')}?participant={saved.pk}"

    return form_page(
        request,
        bound(ParticipantForm, request, instance=known),
        save,
        title=f"Institute {known}" if known else "Add an institute",
        button="Save institute",
        back=viewer.url("comparisons:people"),
        done="The institute is saved."
        if known
        else "The institute is added. Now invite its people.",
    )


@page(Action.MANAGE_INSTITUTES)
def remove_institute(request: HttpRequest, viewer: Viewer, participant_id: UUID) -> HttpResponse:
    institute = get_object_or_404(Participant.objects.visible_to(viewer), pk=participant_id)
    return confirmation_page(
        request,
        lambda: setup.remove_participant(viewer, institute),
        title=f"Remove {institute}?",
        intro="Its people lose their roles in this comparison.",
        button="Remove institute",
        back=viewer.url("comparisons:people"),
    )


@page(Action.INVITE)
def invite(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    def send(data: dict[str, Any]) -> None:
        role = data.get("role", Role.PARTICIPANT)
        participant = data.get("participant", viewer.participant)
        show_link(
            request, data["email"], invitations.invite(viewer, data["email"], role, participant)
        )

    colleague = f"They will see and submit everything for {viewer.participant}. "
    initial = {"participant": request.GET.get("participant")}
    return form_page(
        request,
        bound(InvitationForm, request, viewer=viewer, initial=initial),
        send,
        title="Invite a person",
        intro=("" if viewer.can(Action.MANAGE_PEOPLE) else colleague)
        + f"The link in the invitation works once, within {invitations.LIFETIME.days} days.",
        button="Send invitation",
        back=viewer.url("comparisons:people"),
    )


def show_link(request: HttpRequest, email: str, secret: str) -> None:
    if settings.MAIL_GOES_OUT:
        messages.success(request, f"The invitation to {email} is on its way.")
    else:
        text = f"This site sends no e-mail. Pass this link on to {email}; it is shown only now:"
        link_to_pass_on(request, text, invitations.link(secret))


@page(Action.INVITE)
@require_POST
def revoke(request: HttpRequest, viewer: Viewer, invitation_id: UUID) -> HttpResponse:
    invitation = get_object_or_404(Invitation.objects.visible_to(viewer), pk=invitation_id)
    invitations.revoke(viewer, invitation)
    messages.success(request, "The invitation is revoked.")
    return redirect(viewer.url("comparisons:people"))


@page(Action.INVITE)
def remove_member(request: HttpRequest, viewer: Viewer, membership_id: UUID) -> HttpResponse:
    current = Membership.objects.visible_to(viewer).filter(ended_at=None)
    membership = get_object_or_404(current, pk=membership_id)
    if not people.may_manage(viewer, membership.role, membership.participant):
        raise Hidden

    def remove() -> str | None:
        people.remove(viewer, membership)
        return viewer.comparison.get_absolute_url() if membership.user == viewer.user else None

    return confirmation_page(
        request,
        remove,
        title=f"Remove {membership.user} as {membership.capacity}?",
        intro="This takes effect at once, for API tokens too. What they submitted stays, and "
        "invitations that they sent are revoked.",
        button="Remove person",
        back=viewer.url("comparisons:people"),
    )
