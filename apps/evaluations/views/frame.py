"""What the pages of the Evaluation tab share: their subtabs, and opening a run."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, TypeVar
from uuid import UUID

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render

from apps.comparisons import audit
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer
from apps.evaluations.designs import RULES
from apps.evaluations.display.addresses import Addresses
from apps.evaluations.models import Run
from apps.evaluations.staleness import changed_inputs
from apps.pages.routes import View

_T = TypeVar("_T")

ROWS = 70  # of a long table, on one page


def only(design: str) -> Callable[[View], View]:
    """Below `@page`: in another design the page does not exist."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, viewer: Viewer, **arguments: Any) -> HttpResponseBase:
            if viewer.comparison.design != design:
                raise Hidden
            return view(request, viewer, **arguments)

        return guarded

    return decorate


def tab_page(request: HttpRequest, viewer: Viewer, template: str, **context: Any) -> HttpResponse:
    tabs = {"index": "Runs", "decisions": "Decisions", **RULES[viewer.comparison.design].tabs}
    if not viewer.can(Action.PREPARE_EVALUATION):
        tabs.pop("options", None)
    if not viewer.can(Action.SEE_EVALUATION):
        tabs.pop("assigned", None)
    subtabs = [(text, viewer.url(f"evaluations:{name}")) for name, text in tabs.items()]
    return _render(request, template, subtabs, context)


def _render(
    request: HttpRequest, template: str, subtabs: list[tuple[str, str]], context: dict[str, Any]
) -> HttpResponse:
    current = max((url for _, url in subtabs if request.path.startswith(url)), key=len)
    context |= {"subtabs": subtabs, "current_subtab": current}
    return render(request, f"evaluations/{template}.html", context)


def open_run(viewer: Viewer, run_id: UUID | str) -> Addresses:
    try:
        run = get_object_or_404(Run.objects.visible_to(viewer).with_inputs(), pk=UUID(str(run_id)))
    except ValueError:
        raise Hidden from None
    audit.record_opening(viewer, "the runs of the evaluation")
    return Addresses(viewer, run)


def run_page(
    request: HttpRequest,
    to: Addresses,
    template: str,
    keep: str = "",
    changed: Sequence[str] | None = None,
    **context: Any,
) -> HttpResponse:
    """`keep` is the query that the subtabs carry along. Give `changed` if it is known already."""
    viewer, run = to.viewer, to.run
    if changed is None:
        changed = changed_inputs(viewer, [run])[run.pk]
    tabs = {"run": "Results", **RULES[viewer.comparison.design].run_tabs(run.outline)}
    tabs |= {"suspects": "Suspect results", "methods": "Methods side by side"}
    context |= {
        "run": run,
        "keep": keep,
        "changed": [name.replace("_", " ") for name in changed],
    }
    return _render(request, template, [(text, to.page(n)) for n, text in tabs.items()], context)


def page_of(request: HttpRequest, rows: Sequence[_T], size: int = ROWS, at: int = 0) -> "Page[_T]":
    """The page that was asked for, or else the one with the row `at`."""
    return Paginator(rows, size).get_page(request.GET.get("page", at // size + 1))


def chosen(request: HttpRequest, name: str, options: Sequence[str]) -> str:
    """The query's choice if it is one of the options, or else the first."""
    if not options:
        raise Hidden
    return choice if (choice := request.GET.get(name, "")) in options else options[0]
