"""Requests to the site as each person, with a session for pages and a token for the API."""

import re
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cache, cached_property
from unittest import mock

from django.contrib.auth.models import AnonymousUser
from django.contrib.messages import MessageFailure
from django.db import connection, transaction
from django.http import Http404
from django.test import RequestFactory
from django.test.client import ClientHandler
from django.urls import resolve

from apps.api import view as api
from apps.comparisons import pages
from tests.blindness import reading

_WRITE = re.compile(r'(?:INSERT(?: OR IGNORE)? INTO|UPDATE|DELETE FROM) "(\w+)"')
_resolve = cache(resolve)


@dataclass
class Answer:
    status: int
    headers: dict
    content: bytes
    written: set  # the tables that the request wrote to

    @cached_property
    def text(self):
        headers = "".join(f"{name}: {value}\n" for name, value in self.headers.items())
        return f"{self.status}\n{headers.lower()}\n{reading.text_in(self.content)}"

    @cached_property
    def page(self):
        is_page = self.headers.get("Content-Type", "").startswith("text/html") and self.content
        return reading.parse(self.content) if is_page else None

    @property
    def is_refusal(self):
        to_sign_in = "/accounts/login/" in self.headers.get("Location", "")
        return to_sign_in or self.status in (401, 403, 404, 405, 409)


class _Reads(BaseException):
    """A view has got past its guard. Not an Exception, so that nothing on the way catches it."""


class Caller:
    """One person at one moment."""

    handler = ClientHandler(enforce_csrf_checks=False)

    def __init__(self, world, who):
        self.world, self.who = world, who
        self.account = "organiser" if who == "receiver" else who

    def ask(self, method, url):
        """Through the whole site. What an unsafe method changes is noted, and then undone."""
        written = set()

        def note(execute, sql, *rest):
            written.update(_WRITE.findall(sql))
            return execute(sql, *rest)

        with ExitStack() as stack:
            if method != "GET":
                stack.enter_context(undone())
            stack.enter_context(connection.execute_wrapper(note))
            response = self.handler(self._request(method, url).environ)
            content = response.getvalue()
        headers = {name: text for name, text in response.items() if name != "Expires"}
        return Answer(response.status_code, headers, content, written)

    def is_stopped_by_the_guard(self, method, url):
        """Does the view refuse before it reads anything but the person's roles?

        Most of a sweep's requests end so, and this finds that out thirty times faster than `ask`.
        """
        if "<slug" not in (match := _resolve(url.partition("?")[0])).route:
            return False
        request = self._request(method, url)
        request.META.pop("HTTP_AUTHORIZATION", None)
        request.user = self.world.users.get(self.account) or AnonymousUser()
        request._force_auth_user = self.world.users.get(self.account)
        self._viewer = self.viewers[match.kwargs["slug"]]
        try:
            with connection.execute_wrapper(_stop):
                response = match.func(request, **match.kwargs)
        except Http404:
            return True
        except (_Reads, MessageFailure):
            return False
        finally:
            self._viewer = None
        to_sign_in = "/accounts/login/" in response.get("Location", "")
        return to_sign_in or response.status_code in (404, 409)

    @contextmanager
    def calling(self):
        world = self.world
        world.set(organiser_receives_results=self.who == "receiver")
        comparisons = type(world.elsewhere).objects.all()
        user = world.users.get(self.account)
        self.viewers = {one.slug: pages.viewer_of(user, one) for one in comparisons}
        self._viewer = None
        with ExitStack() as stack:
            stack.enter_context(mock.patch.object(api.OperationView, "throttle_classes", []))
            for guard in (pages, api):
                stack.enter_context(mock.patch.multiple(guard, **self._shortcuts(guard)))
            yield self
        world.set(organiser_receives_results=False)

    def _shortcuts(self, guard):
        find, viewer_of = guard.get_object_or_404, guard.viewer_of

        def found(rows, **key):
            return self._viewer.comparison if self._viewer and "slug" in key else find(rows, **key)

        return {
            "get_object_or_404": found,
            "viewer_of": lambda *arguments: self._viewer or viewer_of(*arguments),
        }

    def _request(self, method, url):
        world, headers = self.world, {}
        url = url.replace("{calendar}", world.calendars.get(self.account, "none"))
        if self.account in world.sessions:
            headers["Cookie"] = f"sessionid={world.sessions[self.account]}"
            headers["Authorization"] = f"Token {world.tokens[self.account]}"
        body = ("{}", "application/json")
        if not url.startswith("/api/"):
            body = (f"institute={world.institutes['beta']}", "application/x-www-form-urlencoded")
        return RequestFactory().generic(
            method, url, *(body if method != "GET" else ()), headers=headers
        )


def _stop(*_):
    raise _Reads


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
