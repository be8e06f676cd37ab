from typing import Any
from uuid import UUID

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare

from apps.accounts import administration
from apps.accounts.forms import AccountForm, AccountRightsForm, FirstAdministratorForm
from apps.accounts.models import User
from apps.accounts.sessions import sign_in, signed_in_user
from apps.mail.models import Letter
from apps.pages.errors import error_page
from apps.pages.forms import bound, form_page, link_to_pass_on
from apps.pages.routes import Site, site_page


@site_page(Site.PUBLIC)
def first_run(request: HttpRequest, secret: str) -> HttpResponse:
    if not constant_time_compare(secret, administration.first_run_secret()):
        raise Http404
    if not administration.needs_administrator():
        cause = "This link works only once. Sign in with that account."
        return error_page(request, 404, "The administrator has been created", cause, sign_in=True)

    def create(data: dict[str, Any]) -> None:
        user = User.objects.create_superuser(data["email"], data["name"], data["password"])
        sign_in(request, user)

    return form_page(
        request,
        bound(FirstAdministratorForm, request),
        create,
        title="Create the administrator",
        intro="The administrator manages accounts and opens comparisons, but sees no results.",
        button="Create account",
        back=reverse("home"),
    )


@site_page(Site.ADMINISTRATORS)
def accounts(request: HttpRequest) -> HttpResponse:
    # Only whether mail is stuck: who is being written to would tell of anomaly notices.
    stuck = Letter.objects.exclude(failure="").exclude(due_at=None).order_by("created_at").first()
    context = {
        "accounts": User.objects.all(),
        "mail_failure": stuck and stuck.failure,
    }
    return render(request, "accounts/list.html", context)


@site_page(Site.ADMINISTRATORS)
def new_account(request: HttpRequest) -> HttpResponse:
    def create(data: dict[str, Any]) -> None:
        link = administration.create_account(**data)
        if not settings.MAIL_GOES_OUT:
            link_to_pass_on(request, "This site sends no e-mail. Pass on this link:", link)

    return form_page(
        request,
        bound(AccountForm, request),
        create,
        title="Add an account",
        intro="For a pilot, or somebody who wants to apply to a comparison. Everyone else gets "
        "an account by accepting a pilot's invitation.",
        button="Add account",
        back=reverse("accounts:list"),
        done="The account is created. Its owner sets the password through a link, within 3 days.",
    )


@site_page(Site.ADMINISTRATORS)
def account(request: HttpRequest, user_id: UUID) -> HttpResponse:
    user = get_object_or_404(User, pk=user_id)
    return form_page(
        request,
        bound(AccountRightsForm, request, instance=user),
        lambda data: administration.change_account(signed_in_user(request), user, **data),
        title=user.name,
        intro=user.email,
        button="Save",
        back=reverse("accounts:list"),
        done="The account is saved.",
    )
