from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from apps.accounts.sessions import signed_in_user
from apps.pages.routes import Site, site_page
from apps.planning import feeds
from apps.planning.models import CalendarFeed


@site_page(Site.SIGNED_IN)
def manage(request: HttpRequest) -> HttpResponse:
    user, address = signed_in_user(request), ""
    if request.method == "POST":
        address = settings.SITE_URL + reverse("planning:feed", args=[feeds.issue(user)])
    context = {"address": address, "feed": CalendarFeed.objects.filter(user=user).first()}
    return render(request, "planning/calendar.html", context)


@site_page(Site.SIGNED_IN)
@require_POST
def revoke(request: HttpRequest) -> HttpResponse:
    feeds.revoke(signed_in_user(request))
    messages.success(request, "The address no longer works.")
    return redirect("planning:calendar")


@site_page(Site.PUBLIC)
@require_safe
def feed(request: HttpRequest, secret: str) -> HttpResponse:
    if (owner := feeds.owner_of(secret)) is None:
        raise Http404
    return HttpResponse(feeds.calendar_of(owner), content_type="text/calendar; charset=utf-8")
