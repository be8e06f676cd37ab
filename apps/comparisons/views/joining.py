"""The two ways into a comparison: an invitation, or an application."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.forms import Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from apps.accounts.forms import NewAccountForm
from apps.accounts.models import User
from apps.accounts.sessions import sign_in, signed_in_user
from apps.comparisons import applications, invitations
from apps.comparisons.forms import ApplicationForm, DeclineForm
from apps.comparisons.models import Application
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.pages.errors import error_page
from apps.pages.forms import bound, form_page, refusals_as_messages
from apps.pages.routes import Site, site_page


@site_page(Site.PUBLIC)
def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    if (invitation := invitations.find(secret)) is None:
        return error_page(
            request,
            404,
            "This invitation no longer works",
            "It has expired, was revoked or replaced, or has been used. If you accepted it "
            "already, sign in. Otherwise ask the pilot for a new one.",
            sign_in=True,
        )
    email, comparison = invitation.email, invitation.comparison
    if isinstance(request.user, User) and request.user.email != email:
        cause = f"It is for {email}, and you are signed in as {request.user.email}."
        title = "This invitation is for another address"
        return error_page(request, 403, title, cause, sign_out=True)
    # The link alone never opens an account that exists: the inviter may have seen it.
    is_known = User.objects.filter(email=email).exists()
    if is_known and not request.user.is_authenticated:
        messages.info(request, f"Sign in as {email} to accept the invitation.")
        return redirect_to_login(request.path)

    def accept(data: dict[str, Any]) -> None:
        if is_known:
            invitations.accept(secret, signed_in_user(request))
        else:
            user = invitations.accept_with_new_account(secret, data["name"], data["password"])
            sign_in(request, user)

    name = comparison.operators.filter(email=email).values_list("name", flat=True).first()
    return form_page(
        request,
        bound(Form if is_known else NewAccountForm, request, initial={"name": name}),
        accept,
        title=f"Join {comparison}",
        intro=f"{invitation.invited_by} invites {email} to “{comparison.title}” "
        f"as {invitation.capacity}.",
        button="Accept invitation",
        back=comparison.get_absolute_url(),
        done=f"Welcome to {comparison}.",
    )


@page(Action.APPLY)
def apply(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return form_page(
        request,
        bound(ApplicationForm, request),
        lambda data: applications.apply(viewer, **data),
        title="Apply to take part",
        intro="If your institute takes part already, ask a colleague there to invite you instead.",
        button="Send application",
        back=viewer.comparison.get_absolute_url(),
        done="Your application is sent.",
        audience="you and the pilot",
    )


@page(Action.MANAGE_INSTITUTES)
@require_POST
def accept_application(request: HttpRequest, viewer: Viewer, application_id: UUID) -> HttpResponse:
    application = get_object_or_404(Application.objects.visible_to(viewer), pk=application_id)
    with refusals_as_messages(request):
        applications.accept(viewer, application)
        messages.success(request, f"{application.name} now takes part.")
    return redirect(viewer.url("comparisons:people"))


@page(Action.MANAGE_INSTITUTES)
def decline_application(request: HttpRequest, viewer: Viewer, application_id: UUID) -> HttpResponse:
    application = get_object_or_404(Application.objects.visible_to(viewer), pk=application_id)
    return form_page(
        request,
        bound(DeclineForm, request),
        lambda data: applications.decline(viewer, application, data["reason"]),
        title=f"Decline the application of {application.name}?",
        intro="Where the site sends e-mail, the applicant gets your reason.",
        button="Decline application",
        back=viewer.url("comparisons:people"),
        danger=True,
    )
