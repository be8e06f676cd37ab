"""Visits every route that can be read, at the stage when its page is fullest."""

from dataclasses import dataclass
from urllib.parse import parse_qs, urljoin, urlsplit

from django.db import connection
from django.urls import resolve

from apps.accounts import tokens
from apps.comparisons.policy import POLICY, Action
from apps.comparisons.stages import Stage
from apps.pages.routes import Site
from tests.blindness import reading
from tests.blindness.routes import AddressBook, all_routes
from tests.blindness.turns import exists_in

# A route is visited at the first of these at which the policy opens it.
_BEST_STAGES = (
    Stage.DRAFT_A,
    Stage.EVALUATION,
    Stage.MEASUREMENT,
    Stage.REGISTRATION,
    Stage.DRAFT_B,
    Stage.FINAL,
)
# These stay open later, but mostly to say that it is too late.
_WHILE_MEASURING = {Action.SEE_OWN_SUBMISSIONS, Action.PLAN}
_AT_EVERY_STAGE = {"home", "comparisons:overview", "submissions:index", "planning:circulation"}


@dataclass
class Visit:
    route: object
    who: str
    url: str
    response: object
    content: bytes
    queries: list

    @property
    def is_page(self):
        response = self.response
        is_file = response.get("Content-Disposition", "").startswith("attachment")
        is_html = response.get("Content-Type", "").startswith("text/html")
        return response.status_code == 200 and is_html and b"<html" in self.content and not is_file


class Tour:
    """`visits` is keyed alike in lives of any size."""

    def __init__(self, life, *, with_api):
        self.life, self.visits, self.clients, self.links = life, {}, {}, {}
        self.routes = {
            route.name: route
            for route in all_routes()
            if "GET" in route.methods
            and exists_in(life.design, route)
            and (with_api or not hasattr(route.view, "actions"))
        }

    def __iter__(self):
        for stage in self.life.stages():
            book = AddressBook(self.life)
            self.viewers = {who: self.life.viewer(who) for who in ("pilot", "beta", "applicant")}
            due = [route for route in self.routes.values() if _is_due(route, stage)]
            for route in due:
                for who in self._visitors(route, stage):
                    for address in book.of(route):
                        yield from self._visit((stage, route.name, who, address.label), address.url)
            # What needs a query string is reached by its link.
            while links := [key for key, url in self.links.items() if url and _among(key, due)]:
                for key in links:
                    url, self.links[key] = self.links[key], None
                    yield from self._visit((stage, *key), url)

    def unreached(self):
        reached = {visit.route.name for visit in self.visits.values()}
        return self.routes.keys() - reached

    def _visitors(self, route, stage):
        action = _action(route)
        if isinstance(action, Site):
            if action == Site.ADMINISTRATORS:
                return ["administrator"]
            return ["pilot", "public"] if action == Site.PUBLIC else ["pilot"]
        able = [who for who, viewer in self.viewers.items() if viewer.can(action)]
        if stage == Stage.DRAFT_B:
            return able[:1] + ["public"] * ("applicant" in able)
        is_reading = action.name.startswith("SEE_") and action != Action.SEE_OWN_SUBMISSIONS
        return able[: 2 if is_reading and not hasattr(route.view, "actions") else 1]

    def _visit(self, key, url):
        _, name, who, _ = key
        if key in self.visits:
            return
        url, queries = url.replace("{calendar}", self.life.calendar), []

        def note(execute, sql, *rest):
            queries.append(sql)
            return execute(sql, *rest)

        client = self._client(who)
        with connection.execute_wrapper(note):
            response = client.get(url)
            content = response.getvalue()
        if response.status_code not in (404, 409):
            visit = self.visits[key] = Visit(
                self.routes[name], who, url, response, content, queries
            )
            if visit.is_page:
                self._note_links(visit)
            yield visit

    def _note_links(self, visit):
        for link in reading.links_in(reading.parse(visit.content)):
            target = urlsplit(urljoin(visit.url, link))
            if target.query and not target.netloc and not target.path.startswith("/static/"):
                key = (
                    resolve(target.path).view_name,
                    visit.who,
                    "?" + "&".join(parse_qs(target.query)),
                )
                self.links.setdefault(key, f"{target.path}?{target.query}")

    def _client(self, who):
        if who not in self.clients:
            client = self.clients[who] = self.life.client(who)
            if who != "public":
                token = tokens.issue_token(self.life.users[who], "Tour")
                client.defaults["HTTP_AUTHORIZATION"] = f"Token {token}"
        return self.clients[who]


def _among(link, routes):
    return any(route.name == link[0] for route in routes)


def _action(route):
    return getattr(route.view, "actions", {}).get("get", route.view.access)


def _is_due(route, stage):
    action = _action(route)
    if route.name in _AT_EVERY_STAGE:
        return True
    if isinstance(action, Site):
        return stage == Stage.DRAFT_B
    if action in _WHILE_MEASURING:
        return stage == Stage.MEASUREMENT
    if action == Action.SEE_SUMMARY and stage == Stage.DRAFT_B:
        return True
    return stage == next(each for each in _BEST_STAGES if each in POLICY[action].stages)
