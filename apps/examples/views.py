"""One-click sign-in. It exists only while `keycomp demo` runs."""

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.accounts.models import User
from apps.accounts.sessions import sign_in
from apps.comparisons.models import Comparison
from apps.examples.company import ADMINISTRATOR, read_accounts
from apps.pages.routes import Site, site_page


@site_page(Site.PUBLIC)
def roles(request: HttpRequest) -> HttpResponse:
    if not settings.DEMO:
        raise Http404
    accounts = read_accounts()
    if request.method == "POST":
        offered = User.objects.filter(email__in=[ADMINISTRATOR, *(a.email for a in accounts)])
        email = request.POST.get("email", "").replace("\0", "")
        sign_in(request, get_object_or_404(offered, email=email, is_active=True))
        return redirect("home")
    comparisons = [
        (comparison, own)
        for comparison in Comparison.objects.all()
        if (own := [account for account in accounts if account.comparison == comparison.identifier])
    ]
    context = {"comparisons": comparisons, "administrator": ADMINISTRATOR}
    return render(request, "examples/roles.html", context)
