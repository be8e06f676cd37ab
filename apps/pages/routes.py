"""Every route says who it is for. One that does not is served to nobody."""

from collections.abc import Callable
from enum import Enum
from functools import wraps
from typing import Any, TypeVar

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.cache import add_never_cache_headers

View = Callable[..., HttpResponseBase]
_V = TypeVar("_V", bound=View)


class Site(Enum):
    """Who may use a route outside any one comparison."""

    PUBLIC = "anyone"
    SIGNED_IN = "anyone signed in"
    OPENERS = "those who may open a comparison"
    ADMINISTRATORS = "site administrators"

    def admits(self, user: Any) -> bool:
        if self is Site.PUBLIC:
            return True
        if not user.is_authenticated:
            return False
        if self is Site.OPENERS:
            return bool(user.may_open_comparisons or user.administers)
        return self is Site.SIGNED_IN or bool(user.administers)


def classify(view: _V, access: Enum) -> _V:
    """Record who a view is for: a `Site`, or an action of the access policy."""
    view.access = access  # type: ignore[attr-defined]
    return view


def turn_away(request: HttpRequest) -> HttpResponseBase:
    """Ask a visitor to sign in; to anybody else the page does not exist."""
    if request.user.is_authenticated:
        raise Http404
    return redirect_to_login(request.get_full_path())


def _second_factor(request: HttpRequest) -> HttpResponseBase:
    messages.warning(request, "This site requires two-factor sign-in of its administrators.")
    return redirect(reverse("accounts:second_factor", query={"next": request.get_full_path()}))


def site_page(access: Site) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not access.admits(request.user):
                if getattr(request.user, "administration_is_suspended", False):
                    return _second_factor(request)
                return turn_away(request)
            return view(request, *args, **kwargs)

        return classify(guarded, access)

    return decorate


class ClosedByDefault:
    """Refuses unclassified views, and keeps answers out of shared and browser caches."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        if not response.has_header("Cache-Control"):
            add_never_cache_headers(response)
        return response

    def process_view(self, request: HttpRequest, view: View, args: Any, kwargs: Any) -> None:
        if not hasattr(view, "access"):
            raise Http404
