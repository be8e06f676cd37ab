"""Which requests a sweep makes. With KEYCOMP_SWEEP=all it makes every one, at every stage.

Otherwise every route is read in every role at every stage, in one design or the other. Besides,
each design tries each link and unsafe method once as each person, and each labelled row once as
those who come nearest to the line between seeing it and not.
"""

import os
import re
from zlib import crc32

from apps.comparisons.stages import Stage
from tests.blindness.who_sees import Sort

DESIGNS = ("network", "artefact")
_ONLY_IN = {
    "network": re.compile(
        "/(timetable|station|sites|gradients|gravity-variation)/|/link/(instruments?|converter|reason)/"
        "|/(observations|diagnostics|exclude|corrections)/|run_id>/pairs/|/instruments/(new|[^/]+/rename)/"
        "|/gravimeters/$|slug>/instruments/([^/]+/)?$"
    ),
    "artefact": re.compile(
        "/(circulation|points?|series|monitoring|laboratory)/|/link/(equivalences|table)/"
        "|/decisions/withdraw|/evaluation/(options|assigned)/|/(drift|loops|correlations)/"
        "|/method-rules/"
    ),
}
TIMELESS = re.compile("^/(accounts|administration|first-run|demo|manual|api/v1/(schema|docs))/")
# These people repeat a role that another has, so they read only where it matters most.
_CONFIDENTIAL = (Stage.MEASUREMENT, Stage.EVALUATION, Stage.DRAFT_A)
_STAGES_OF = {"beta": (Stage.EVALUATION,), "dual": _CONFIDENTIAL, "receiver": _CONFIDENTIAL}
_PRYING = ("pilot", "dual", "receiver", "reviewer", "public")
# Besides its owner.
_READERS = {
    Sort.ORIGINAL: ("receiver",),
    Sort.HISTORY: (),
    Sort.DISCUSSION: ("alpha",),
    Sort.REVIEW: ("reviewer", "alpha"),
    Sort.DRAFT: ("reviewer", "alpha"),
    Sort.PUBLISHED: ("public",),
}


def exists_in(design, route):
    """No route can be left out of both designs: the first that claims it has it."""
    return (
        next((name for name in DESIGNS if _ONLY_IN[name].search(route.pattern)), design) == design
    )


class Turns:
    def __init__(self, design, *, everything=False):
        self.design = design
        self.everything = everything or os.environ.get("KEYCOMP_SWEEP") == "all"
        self._tried = set()

    def choose(self, stage, who, method, addresses, *, is_link=False):
        """`addresses` are one route's, each with whether it is hidden from `who`."""
        if self.everything or not addresses:
            return [address for address, _ in addresses]
        route = addresses[0][0].route
        if not exists_in(self.design, route):
            return []
        fresh = {
            key: (address, hidden)
            for address, hidden in addresses
            if (key := _key(who, method, address, hidden)) not in self._tried
        }
        turn = crc32(f"{route.pattern} {who}".encode())
        if TIMELESS.match(route.pattern):
            return [address for address, _ in fresh.values() if self._is_ours(route, turn)]
        chosen = [
            address
            for address, hidden in fresh.values()
            if (
                _is_near(who, address.label, hidden)
                if address.label
                else is_link or method != "GET"
            )
        ]
        if chosen or is_link or method != "GET" or stage not in _STAGES_OF.get(who, Stage):
            return chosen
        turn += list(Stage).index(stage)
        if who == "beta" or self._is_ours(route, turn):
            return [addresses[turn // 2 % len(addresses)][0]]
        return []

    def note(self, who, method, address, hidden):
        self._tried.add(_key(who, method, address, hidden))

    def _is_ours(self, route, turn):
        design = DESIGNS[turn % 2]
        return design == self.design or not exists_in(design, route)


def _is_near(who, label, hidden):
    return who in (_PRYING if hidden else (label.owner, *_READERS.get(label.sort, ["pilot"])))


def _key(who, method, address, hidden):
    return who, method, hidden, address.label, address.url if method == "GET" else address.route
