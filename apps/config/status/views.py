from uuid import uuid4

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from apps.accounts.sessions import signed_in_user
from apps.config.status.checks import run_checks
from apps.mail import outbox
from apps.mail.models import Letter
from apps.pages.routes import Site, site_page

_TEST = "status-test:"


@site_page(Site.ADMINISTRATORS)
def show(request: HttpRequest) -> HttpResponse:
    tests = Letter.objects.filter(to=signed_in_user(request).email, key__startswith=_TEST)
    context = {"checks": run_checks(), "test": tests.order_by("created_at").last()}
    return render(request, "status/show.html", context)


@site_page(Site.ADMINISTRATORS)
@require_POST
def send_test(request: HttpRequest) -> HttpResponse:
    """Through the outbox and a worker, as every e-mail goes, and only to the one who asks."""
    address = signed_in_user(request).email
    Letter.objects.filter(to=address, key__startswith=_TEST).delete()
    outbox.send([address], "status/test.txt", {}, f"{_TEST}{uuid4()}")
    return redirect("status:show")


app_name = "status"
urlpatterns = [
    path("administration/status/", show, name="show"),
    path("administration/status/test-mail/", send_test, name="send_test"),
]
