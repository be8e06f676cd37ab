from django.conf import settings
from django.http import HttpRequest

from apps import __version__
from apps.pages.help import help_for
from apps.pages.routes import Site


def site(request: HttpRequest) -> dict[str, object]:
    return {
        "demo": settings.DEMO,
        "help_url": lambda: help_for(request),
        "keycomp_version": __version__,
        "mail_goes_out": settings.MAIL_GOES_OUT,
        "may_open": lambda: Site.OPENERS.admits(request.user),
    }
