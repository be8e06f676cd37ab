from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from apps.comparisons import extensions, transitions
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer
from apps.pages.forms import refusals_as_messages


@page(Action.CHANGE_STAGE)
def stage(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    comparison = viewer.comparison
    # The form names the stage, so that a second click cannot move two stages on.
    if request.POST.get("stage") in Stage.values:
        with refusals_as_messages(request):
            chosen = Stage(request.POST["stage"])
            transitions.change_stage(viewer, chosen)
            messages.success(request, f"The stage is now {chosen.label}.")
            return redirect(comparison)
        return redirect(viewer.url("comparisons:stage"))

    previous = transitions.previous_stage(comparison)
    target = (previous if "back" in request.GET else None) or transitions.next_stage(comparison)
    if target is None:
        return redirect(comparison)
    release_page = extensions.RELEASE_PAGES.get(target)
    context = {
        "change": transitions.preview(viewer, target),
        "release_url": release_page and viewer.url(release_page),
        "previous": previous if previous != target else None,
    }
    return render(request, "comparisons/stage.html", context)
