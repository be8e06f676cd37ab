"""Asks for every address as every person, and notes all that the specification does not allow."""

import logging
import re
from collections import defaultdict
from contextlib import contextmanager
from io import StringIO
from itertools import chain
from urllib.parse import urljoin, urlsplit

from django.urls import Resolver404, resolve

from apps.config.logs import Formatter
from tests.blindness import reading
from tests.blindness.asking import Caller
from tests.blindness.routes import Address, AddressBook, Unfillable, all_routes
from tests.blindness.turns import Turns, exists_in
from tests.blindness.who_sees import EVERYONE, MAY_SEND, MEMBERS, NEVER_MAILED, audience
from tests.cast import sent_mail

# Those who see most go first, so that the others can try the links that they were given.
ORDER = ("pilot", "beta", *sorted(EVERYONE - {"pilot", "beta"}))
_ID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}")
# What reading may write: that blind data was opened, and that a session or token is in use.
_BOOKKEEPING = {
    "comparisons_auditentry",
    "comparisons_audithead",
    "accounts_token",
    "django_session",
    "rate_limits",
}
_LINKS_OF_A_FORM = 2
_LIKELIEST = ("pilot", "beta", "administrator", "public")


class Sweep:
    def __init__(self, world, routes=None):
        self.world = world
        self.routes = list(all_routes()) if routes is None else routes
        self.faults = defaultdict(dict)
        self.seen = defaultdict(set)  # the planted texts that each person has read
        self.answered = set()  # the routes and methods that somebody got through to
        self.links, self.subjects = {}, []
        self.turns = Turns(world.design, everything=routes is not None)

    def is_answered(self, route, method):
        """A page is one thing to GET and POST; each method of the API is a thing of its own."""
        methods = [method] if hasattr(route.view, "actions") else route.methods
        return any((route, each) in self.answered for each in methods)

    def found(self, kind):
        return list(self.faults[kind].values())

    def fault(self, kind, who, where, what, evidence=""):
        """The first of each, however many stages and rows it shows in."""
        key = (who, getattr(where, "route", where), what)
        place = getattr(where, "url", where)
        self.faults[kind].setdefault(key, f"{self.stage}, {who}, {place}: {what}{evidence}")

    def run(self, people=ORDER):
        self._take_stock()
        for who in people:
            with Caller(self.world, who).calling() as caller:
                self._absent = {}
                for route, addresses in self.addresses.items():
                    for method in route.methods:
                        self._try(caller, method, addresses)
                done = 0
                while fresh := list(self.links.values())[done:]:
                    done += len(fresh)
                    for address in fresh:
                        self._try(caller, "GET", [address], is_link=True)
        self._read_mail()

    def try_from_elsewhere(self):
        """As the pilot of another comparison, name this one's rows in that one's addresses."""
        world = self.world
        type(world.elsewhere).objects.filter(pk=world.elsewhere.pk).update(stage=self.stage)
        with Caller(world, "outsider").calling() as caller:
            self._absent = {}
            routes = {}
            for one in chain(*self.addresses.values(), self.links.values()):
                if world.slug in one.url and (named := _ID.search(one.url)):
                    url = one.url.replace(world.slug, world.elsewhere.slug)
                    routes[one.route, "?" in url] = Address(one.route, url, named[0])
            for address in routes.values():
                for method in address.route.methods:
                    answer = caller.ask(method, address.url)
                    self._look_for_leaks("outsider", address, answer.text)
                    if address.id in address.url.partition("?")[0]:
                        self._compare_with_absent(caller, method, address, answer)

    @contextmanager
    def reading_the_log(self):
        """Whoever hosts the site reads its log, so it must hold nothing that was planted."""
        handler = logging.StreamHandler(log := StringIO())
        handler.setFormatter(Formatter())
        logging.getLogger().addHandler(handler)
        try:
            yield
        finally:
            logging.getLogger().removeHandler(handler)
        self.log = log.getvalue().lower()
        for text in self.world.planted:
            if reading.passage_with(text, self.log):
                self.fault("leak", "host", "the log", self.world.meanings[text])

    def _take_stock(self):
        world = self.world
        self.stage = world.comparison.stage
        self.sealed = world.institute("pilot").sealed_at is not None
        self.audiences = world.audiences()
        book, self.addresses = AddressBook(world), {}
        for route in self.routes:
            if not route.is_classified:
                self.fault("route", "anyone", str(route), "nobody classified it")
            try:
                self.addresses[route] = book.of(route)
            except Unfillable:
                self.fault("route", "anyone", str(route), "the sweep cannot fill its parameters")
        self.hidden_from = {
            one.id: EVERYONE - audience(one.label, self.stage, sealed=self.sealed, kept=world.kept)
            for one in chain(*self.addresses.values())
            if one.label
        }

    def _is_hidden(self, who, address):
        if address.id in self.hidden_from:
            return who in self.hidden_from[address.id]
        return bool(address.id) and who not in {*MEMBERS, "administrator"}

    def _try(self, caller, method, addresses, *, is_link=False):
        who = caller.who
        judged = [(address, self._is_hidden(who, address)) for address in addresses]
        if method != "GET":  # what a person may send is for the apps' own tests
            judged = [(one, hidden) for one, hidden in judged if hidden or not _may_send(who, one)]
        chosen = self.turns.choose(self.stage, who, method, judged, is_link=is_link)
        # Until somebody has got through, those who are likeliest to go on trying.
        wanted = [
            address
            for address in addresses
            if who in _LIKELIEST
            and address not in chosen
            and not self.is_answered(address.route, method)
            and exists_in(self.world.design, address.route)
        ]
        if not (chosen or wanted):
            return
        if caller.is_stopped_by_the_guard(method, addresses[0].url):
            return
        for address in (*chosen, *wanted):
            if address in chosen or not self.is_answered(address.route, method):
                self._examine(caller, method, address)

    def _examine(self, caller, method, address):
        who = caller.who
        answer = caller.ask(method, address.url)
        self.turns.note(who, method, address, self._is_hidden(who, address))
        if not answer.is_refusal:
            self.answered.add((address.route, method))
        if answer.status >= 500:
            self.fault("error", who, address, f"{method} gave {answer.status}")
        self._look_for_leaks(who, address, answer.text)
        for hazard in reading.hazards_in(answer):
            self.fault("hazard", "anyone", address, hazard)
        if self._is_hidden(who, address):
            self._compare_with_absent(caller, method, address, answer)
        changed = answer.written - _BOOKKEEPING
        if method == "GET" and changed:
            self.fault("change", who, address, f"GET wrote to {sorted(changed)}")
        if method != "GET" and not _may_send(who, address) and (changed or _was_read(answer)):
            self.fault("change", who, address, f"{method} was let through")
        if who in ORDER[:2] and method == "GET" and answer.status == 200:
            self._collect_links(address, answer)

    def _look_for_leaks(self, who, where, text):
        for planted, label in self.world.planted.items():
            if planted in text and (passage := reading.passage_with(planted, text)):
                self.seen[who].add(planted)
                if who not in self.audiences[label]:
                    what = f"{self.world.meanings[planted]} ({label})"
                    self.fault("leak", who, where, what, f" in {passage!r}")
        for named in set(_ID.findall(text)):
            if who in self.hidden_from.get(named, ()) and named not in getattr(where, "url", ""):
                self.fault("leak", who, where, "the id of a hidden row")

    def _compare_with_absent(self, caller, method, address, answer):
        absent = address.absent
        if (method, absent) not in self._absent:
            self._absent[method, absent] = reading.steady(caller.ask(method, absent.url).text)
        if reading.steady(answer.text) != self._absent[method, absent]:
            what = f"{method} tells {address.label or 'a row'} from one that does not exist"
            self.fault("existence", caller.who, address, what)

    def _collect_links(self, address, answer):
        for link in reading.links_in(answer.page) if answer.page is not None else ():
            url = urlsplit(urljoin(address.url, link))
            if url.netloc or url.scheme or not url.query:
                continue
            try:
                view = resolve(url.path).func
            except Resolver404:
                continue
            route = next((route for route in self.routes if route.view is view), None)
            form = (route, *sorted(set(re.findall(r"(\w+)=", url.query))))
            full = f"{url.path}?{url.query}"
            free = [n for n in range(_LINKS_OF_A_FORM) if (form, n) not in self.links]
            if route and free and all(full != known.url for known in self.links.values()):
                self.links[form, free[0]] = Address(route, full)

    def _read_mail(self):
        for letter in sent_mail():
            who, message = self.world.addressee(letter), letter.message()
            where = f"the letter “{letter.subject}”"
            text = f"{letter.subject}\n{letter.body}".lower()
            self.subjects.append(letter.subject)
            self._look_for_leaks(who, where, text)
            for planted, label in self.world.planted.items():
                if label.sort in NEVER_MAILED and planted in text:
                    self.fault("leak", "the mail's carriers", where, self.world.meanings[planted])
            if message["Bcc"] or message["zz"] or message.get_content_type() != "text/plain":
                self.fault("hazard", who, where, "users' text became a header or markup")


def _may_send(who, address):
    return any(re.search(pattern, address.url) for pattern in MAY_SEND[who])


def _was_read(answer):
    """The body is empty, so one who is let through is told what it lacks."""
    if answer.page is not None:
        return bool(answer.page.xpath("//*[@aria-invalid]"))
    return answer.status in (400, 415)
