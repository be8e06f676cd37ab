"""The WSGI application, made ready for a long life."""

import gc

from django.core.handlers.wsgi import WSGIHandler
from django.core.wsgi import get_wsgi_application
from django.urls import reverse


def load_application() -> WSGIHandler:
    application = get_wsgi_application()
    reverse("home")  # imports every view now: before the first request, and before any fork
    tune_collector()
    return application


def tune_collector() -> None:
    # A large comparison's page makes 100,000 objects. By default the collector would walk them,
    # and all of Django, again and again, for as long as the page itself takes.
    gc.collect()
    gc.freeze()
    # With the code frozen a full collection is cheap, and a rare one lets garbage pile up.
    gc.set_threshold(50_000, 1, 1)
