"""The guard of every page of a comparison, and the frame around it."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect

from apps.accounts.second_factor import address_to_pass
from apps.comparisons import extensions
from apps.comparisons.models import Comparison
from apps.comparisons.once import only_reading
from apps.comparisons.policy import POLICY, Action, Standing
from apps.comparisons.stages import PUBLISHED, Stage
from apps.comparisons.viewer import Hidden, Viewer, WrongStage, viewer_of
from apps.pages.errors import error_page
from apps.pages.routes import View, classify, turn_away


def page(action: Action) -> Callable[[View], View]:
    """Open a view to those who may do `action`. It gets the viewer in place of the slug."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, slug: str, **arguments: Any) -> HttpResponseBase:
            viewer = viewer_of(request.user, get_object_or_404(Comparison, slug=slug))
            vars(request).update(viewer=viewer, action=action)
            try:
                viewer.require(action)
            except Hidden:
                return _second_factor(request) if viewer.lacks_second_factor else turn_away(request)
            except WrongStage as refusal:
                return _not_now(request, refusal)
            try:
                with only_reading() if request.method == "GET" else nullcontext():
                    return view(request, viewer, **arguments)
            except WrongStage as refusal:
                return _not_now(request, refusal)

        return classify(guarded, action)

    return decorate


def _not_now(request: HttpRequest, refusal: WrongStage) -> HttpResponseBase:
    # What was typed is shown back, in case the stage changed while the form was open.
    typed = [
        f"{name}: {text}"
        for name, text in request.POST.items()
        if text and name != "csrfmiddlewaretoken"
    ]
    kept = ["What you sent, so that you can copy it:", *typed] if typed else []
    return error_page(request, 409, "Not at this stage", *refusal.messages, *kept)


def _second_factor(request: HttpRequest) -> HttpResponseBase:
    text = "This comparison requires two-factor sign-in of those who see others' results."
    messages.warning(request, text)
    return redirect(address_to_pass(request.user, request.get_full_path()))


def audience(viewer: Viewer, action: Action) -> str:
    """Who can see a page that `action` opens, in words."""
    who = set(POLICY[action].who)
    if who & {Standing.PUBLIC, Standing.SIGNED_IN}:
        return "everyone"
    if not viewer.comparison.organiser_receives_results:
        who.discard(Standing.SIGHTED_ORGANISER)
    if viewer.comparison.stage not in PUBLISHED:
        who.discard(Standing.REVIEWING)
    names = [name for standings, name in _NAMES if standings & who]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


_NAMES = [
    ({Standing.PARTICIPANT}, "the participants"),
    ({Standing.PILOT, Standing.SIGHTED_PILOT}, "the pilot"),
    ({Standing.ORGANISER, Standing.SIGHTED_ORGANISER}, "the organiser"),
    ({Standing.REVIEWER, Standing.REVIEWING}, "the reviewer"),
    ({Standing.ADMINISTRATOR}, "the site's administrators"),
]


def frame(request: HttpRequest) -> dict[str, object]:
    """The context of comparisons/base.html."""
    viewer: Viewer | None = vars(request).get("viewer")
    if viewer is None:
        return {}
    comparison = viewer.comparison
    tabs = [
        (tab.label, viewer.url(tab.url_name))
        for tab in sorted(extensions.TABS, key=lambda tab: tab.order)
        if viewer.can(tab.action) and tab.when(viewer)
    ]
    current = max((url for _, url in tabs if request.path.startswith(url)), key=len, default="")
    return {
        "viewer": viewer,
        "comparison": comparison,
        "tabs": tabs,
        "current_tab": current,
        "stages": list(Stage),
        "stage_number": list(Stage).index(Stage(comparison.stage)),
        "audience": audience(viewer, vars(request)["action"]),
    }
