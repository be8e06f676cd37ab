from typing import Any
from uuid import UUID

from allauth.mfa.models import Authenticator
from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.db.models import Exists, OuterRef
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare

from apps.accounts import administration, second_factor
from apps.accounts.forms import AccountForm, AccountRightsForm, FirstAdministratorForm, ResetForm
from apps.accounts.models import User
from apps.accounts.sessions import sign_in, signed_in_user
from apps.accounts.views.profile import erasure_page
from apps.mail import outbox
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
    enrolled = Authenticator.objects.filter(user=OuterRef("pk"), type="totp")
    context = {
        "accounts": User.objects.filter(erased_at=None).annotate(is_enrolled=Exists(enrolled)),
        "mail_failure": outbox.outage(),
    }
    return render(request, "accounts/list.html", context)


@site_page(Site.ADMINISTRATORS)
def new_account(request: HttpRequest) -> HttpResponse:
    def create(data: dict[str, Any]) -> None:
        link = administration.create_account(**data, by=signed_in_user(request))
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
    user = get_object_or_404(User, pk=user_id, erased_at=None)
    return form_page(
        request,
        bound(AccountRightsForm, request, instance=user),
        lambda data: administration.change_account(signed_in_user(request), user, **data),
        title=user.name,
        intro=user.email,
        button="Save",
        back=reverse("accounts:list"),
        done="The account is saved.",
        template="accounts/account.html",
        account=user,
        is_enrolled=is_mfa_enabled(user),
    )


@site_page(Site.ADMINISTRATORS)
def reset(request: HttpRequest, user_id: UUID) -> HttpResponse:
    user = get_object_or_404(User, pk=user_id, erased_at=None)
    by = signed_in_user(request)
    return form_page(
        request,
        bound(ResetForm, request),
        lambda data: administration.reset_second_factor(user, data["reason"], by),
        title=f"Reset the two-factor sign-in of {user}",
        button="Reset two-factor sign-in",
        back=reverse("accounts:account", args=[user.pk]),
        done="It is reset. The owner signs in with their password, and sets it up again.",
        template="accounts/reset.html",
        danger=True,
    )


@site_page(Site.ADMINISTRATORS)
@second_factor.asks_first
def erase(request: HttpRequest, user_id: UUID) -> HttpResponse:
    user = get_object_or_404(User, pk=user_id, erased_at=None)
    return erasure_page(request, user, back=reverse("accounts:account", args=[user.pk]))
