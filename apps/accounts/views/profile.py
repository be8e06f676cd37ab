from uuid import UUID

from allauth.mfa.utils import is_mfa_enabled
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from apps.accounts.forms import ProfileForm, TokenForm
from apps.accounts.sessions import signed_in_user
from apps.accounts.tokens import issue_token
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
    )


@site_page(Site.SIGNED_IN)
def tokens(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    form, secret = bound(TokenForm, request), ""
    if form.is_valid():
        form, secret = TokenForm(), issue_token(user, form.cleaned_data["name"])
    context = {"form": form, "secret": secret, "tokens": user.tokens.all()}
    return render(request, "accounts/tokens.html", context)


@site_page(Site.SIGNED_IN)
@require_POST
def revoke_token(request: HttpRequest, token_id: UUID) -> HttpResponse:
    get_object_or_404(signed_in_user(request).tokens, pk=token_id).delete()
    messages.success(request, "The token is revoked.")
    return redirect("accounts:tokens")
