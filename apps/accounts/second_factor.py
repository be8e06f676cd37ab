"""Whether a session has passed the second factor, and asking for it again."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import wraps
from typing import Any
from urllib.parse import urlencode

from allauth.mfa.base.forms import ReauthenticateForm
from allauth.mfa.utils import is_mfa_enabled
from django.contrib import auth
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import SimpleLazyObject

from apps.accounts.models import Credential, User
from apps.pages.routes import View

# A code that was given this recently is not asked for again.
RECENT = timedelta(minutes=5)
_SESSION_KEY = "second_factor"
_PREFIX = "second_factor"
_CODE = f"{_PREFIX}-code"


class SecondFactorNeeded(PermissionDenied):
    """This step needs a fresh code. Nothing was changed."""


def note_passed(request: HttpRequest, user: User) -> None:
    now = timezone.now()
    request.session[_SESSION_KEY] = [str(user.pk), now.isoformat()]
    if isinstance(request.user, User) and request.user == user:
        request.session.cycle_key()  # or a copy of the old cookie would gain it too
        request.user.credential = Credential(now)


def require_recent(user: User) -> None:
    """Refuse a request of an account with a second factor, unless it has just given a code."""
    if (credential := user.credential) is None or not is_mfa_enabled(user):
        return
    passed_at = None if credential.is_token else credential.second_factor_at
    if not (passed_at and timezone.now() - passed_at < RECENT and user.has_second_factor()):
        raise SecondFactorNeeded


def asks_first(view: View) -> View:
    """Ask for the code before the page is shown, as its form or its content is a secret."""

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        try:
            if isinstance(request.user, User):
                require_recent(request.user)
        except SecondFactorNeeded:
            return redirect(address_to_pass(request.user, request.get_full_path()))
        return view(request, *args, **kwargs)

    return guarded


def address_to_pass(user: Any, then: str) -> str:
    """The page that asks for a code, or that sets up the second factor if there is none."""
    if not is_mfa_enabled(user):
        return reverse("mfa_activate_totp")
    return f"{reverse('mfa_reauthenticate')}?{urlencode({'next': then})}"


class SecondFactorMiddleware:
    """Gives `request.user` its credential, and turns `SecondFactorNeeded` into a page.

    That page holds the form that was posted, and posts it again with the code.
    """

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        vars(request)["user"] = SimpleLazyObject(lambda: _user_of(request))
        return self.get_response(request)

    def process_view(self, request: HttpRequest, view: View, *_: Any) -> HttpResponseBase | None:
        is_form = request.method == "POST" and not getattr(view, "csrf_exempt", False)
        if is_form and _CODE in request.POST and request.user.is_authenticated:
            form = ReauthenticateForm(request.POST, user=request.user, prefix=_PREFIX)
            if not form.is_valid():
                return _ask(request, form)
            form.save()
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponseBase | None:
        if not isinstance(error, SecondFactorNeeded):
            return None
        return _ask(request, ReauthenticateForm(user=request.user, prefix=_PREFIX))


def _user_of(request: HttpRequest) -> object:
    if isinstance(user := auth.get_user(request), User):
        owner, passed_at = request.session.get(_SESSION_KEY, ["", ""])
        is_own = owner == str(user.pk)
        user.credential = Credential(datetime.fromisoformat(passed_at) if is_own else None)
    return user


def _ask(request: HttpRequest, form: Any) -> HttpResponseBase:
    kept = [
        (name, text)
        for name, texts in request.POST.lists()
        for text in texts
        if name not in (_CODE, "csrfmiddlewaretoken")
    ]
    return render(request, "accounts/confirm.html", {"form": form, "kept": kept}, status=403)
