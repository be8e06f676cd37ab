from typing import Any

from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from apps.accounts.models import User
from apps.accounts.sessions import signed_in_user
from apps.comparisons import extensions, invitations, setup
from apps.comparisons.forms import OpeningForm
from apps.comparisons.models import Application, AuditEntry, Comparison, Role
from apps.comparisons.once import only_reading
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.transitions import what_happens, who_sees
from apps.comparisons.viewer import Viewer, viewers_of
from apps.comparisons.views.people import show_link
from apps.pages.forms import bound, form_page
from apps.pages.routes import Site, site_page


@site_page(Site.PUBLIC)
@only_reading()
def home(request: HttpRequest) -> HttpResponse:
    viewers = viewers_of(request.user) if isinstance(request.user, User) else []
    others = Comparison.objects.exclude(pk__in=[viewer.comparison.pk for viewer in viewers])
    context = {
        "viewers": viewers,
        "duties": extensions.duties_of(viewers) if viewers else [],
        "page": Paginator(others, 50).get_page(request.GET.get("page")),
    }
    return render(request, "comparisons/home.html", context)


@site_page(Site.OPENERS)
def open_comparison(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)

    @transaction.atomic
    def open_it(data: dict[str, Any]) -> str:
        email = data.pop("pilot_email", "").lower()
        as_pilot = email in ("", user.email)
        viewer = setup.open_comparison(user, as_pilot=as_pilot, **data)
        if as_pilot:
            return viewer.url("comparisons:setup")
        show_link(request, email, invitations.invite(viewer, email, Role.PILOT))
        return viewer.url("comparisons:people")

    return form_page(
        request,
        bound(OpeningForm, request, user=user),
        open_it,
        title="Open a comparison",
        intro="Its identifier, title and stage are public from the start.",
        button="Open comparison",
        back=reverse("home"),
        template="comparisons/open.html",
    )


@page(Action.SEE_SUMMARY)
def overview(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    comparison = viewer.comparison
    stage = Stage(comparison.stage)
    panels = sorted(extensions.PANELS, key=lambda panel: panel.order)
    contents = [(panel.template, panel.content(viewer)) for panel in panels]
    outside = viewer.participant is None and Role.PILOT not in viewer.roles
    invites = comparison.open_to_applications and stage in (Stage.PREPARATION, Stage.REGISTRATION)
    context = {
        "what_happens": what_happens(comparison, stage),
        "who_sees": who_sees(comparison, stage),
        "duties": extensions.duties_of([viewer]) if viewer.roles else [],
        "panels": [(template, content) for template, content in contents if content is not None],
        "may_apply": outside and invites,
        "has_applied": outside and Application.objects.visible_to(viewer).exists(),
    }
    return render(request, "comparisons/overview.html", context)


@page(Action.SEE_AUDIT_TRAIL)
def audit_trail(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    entries = Paginator(AuditEntry.objects.visible_to(viewer), 100)
    return render(
        request, "comparisons/audit.html", {"page": entries.get_page(request.GET.get("page"))}
    )
