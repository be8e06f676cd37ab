from datetime import timedelta
from uuid import UUID

from allauth.mfa.models import Authenticator
from allauth.mfa.utils import is_mfa_enabled
from django.contrib import auth, messages
from django.core.paginator import Paginator
from django.db.models import BooleanField, ExpressionWrapper, Q, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from apps.accounts import erasure, second_factor
from apps.accounts.forms import ErasureForm, ProfileForm, TokenForm
from apps.accounts.models import User
from apps.accounts.sessions import signed_in_user
from apps.accounts.tokens import issue_token, revoke
from apps.mail import outbox
from apps.pages.forms import bound, form_page
from apps.pages.routes import Site, site_page


@site_page(Site.SIGNED_IN)
def profile(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    form = bound(ProfileForm, request, instance=user)
    return form_page(
        request,
        form,
        lambda data: user.save(update_fields=["name"]),
        title="Your account",
        button="Save name",
        back=reverse("accounts:profile"),
        done="Your name is saved.",
        template="accounts/profile.html",
        has_second_factor=is_mfa_enabled(user),
        mail_is_refused=outbox.last_was_refused(user.email),
    )


@site_page(Site.SIGNED_IN)
def tokens(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    form, secret = bound(TokenForm, request), ""
    if form.is_valid():
        data = form.cleaned_data
        lifetime = timedelta(days=data["days"])
        secret = issue_token(user, data["name"], lifetime=lifetime, read_only=data["read_only"])
        form = TokenForm()
    enrolled_at = Authenticator.objects.filter(user=user, type="totp").values("created_at")
    counts = Q(second_factor_at__gte=Subquery(enrolled_at))
    rows = user.tokens.annotate(counts_as_second_factor=ExpressionWrapper(counts, BooleanField()))
    context = {"form": form, "secret": secret, "tokens": rows}
    return render(request, "accounts/tokens.html", context)


@site_page(Site.SIGNED_IN)
@require_POST
def revoke_token(request: HttpRequest, token_id: UUID) -> HttpResponse:
    revoke(get_object_or_404(signed_in_user(request).tokens, pk=token_id))
    messages.success(request, "The token is revoked.")
    return redirect("accounts:tokens")


@site_page(Site.SIGNED_IN)
def account_log(request: HttpRequest) -> HttpResponse:
    events = Paginator(signed_in_user(request).events.select_related("by"), 50)
    return render(request, "accounts/log.html", {"page": events.get_page(request.GET.get("page"))})


@site_page(Site.SIGNED_IN)
def pass_second_factor(request: HttpRequest) -> HttpResponse:
    """allauth checks that `next` stays on this site."""
    then = request.GET.get("next") or reverse("home")
    return redirect(second_factor.address_to_pass(request.user, then))


@site_page(Site.SIGNED_IN)
@second_factor.asks_first
def erase(request: HttpRequest) -> HttpResponse:
    return erasure_page(request, signed_in_user(request), back=reverse("accounts:profile"))


def erasure_page(request: HttpRequest, user: User, back: str) -> HttpResponse:
    by = signed_in_user(request)

    def erase_it(data: object) -> str:
        erasure.erase(user, by)
        if by == user:
            auth.logout(request)
        return reverse("home" if by == user else "accounts:list")

    return form_page(
        request,
        bound(ErasureForm, request, user=user, by=by),
        erase_it,
        title="Erase your account" if by == user else f"Erase the account of {user}",
        button="Erase account",
        back=back,
        done="The account is erased.",
        template="accounts/erase.html",
        account=user,
        danger=True,
    )
