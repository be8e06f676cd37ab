"""The WSGI application, made ready for a long life."""

import gc
from importlib import import_module
from pathlib import Path

import django
from django.core.handlers.wsgi import WSGIHandler
from django.http import HttpRequest, HttpResponseBase
from django.template import engines
from django.template.loader import get_template
from django.urls import reverse

from apps.config.frames import with_room
from apps.config.turns import Turns


class _Handler(WSGIHandler):
    # One computes while the other waits for the database.
    turns = Turns(at_once=2, seconds=0.5)

    def get_response(self, request: HttpRequest) -> HttpResponseBase:
        with self.turns.taken():
            return with_room(super().get_response, request)


def load_application() -> WSGIHandler:
    django.setup(set_prefix=False)
    application = _Handler()
    reverse("home")  # imports every view now: before the first request, and before any fork
    import_module("scipy.special")  # or the first page with a budget would wait for it
    _compile_templates()
    tune_collector()
    return application


def _compile_templates() -> None:
    """Or each page's first visitor waits for it, and the collector walks the result ever after."""
    for folder in map(Path, engines["django"].dirs):
        for path in folder.rglob("*.html"):
            get_template(path.relative_to(folder).as_posix())


def tune_collector() -> None:
    # A large comparison's page makes 100,000 objects. By default the collector would walk them,
    # and all of Django, again and again, for as long as the page itself takes.
    gc.collect()
    gc.freeze()
    # With the code frozen a full collection is cheap, and a rare one lets garbage pile up.
    gc.set_threshold(50_000, 1, 1)
