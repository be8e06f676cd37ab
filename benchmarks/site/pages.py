"""Times every kind of page that links lead to, with 100 comparisons stored."""

import time
from collections import defaultdict, deque
from dataclasses import dataclass
from urllib.parse import urldefrag, urljoin, urlsplit

import numpy as np
import requests
from django.conf import settings
from django.urls import resolve
from lxml import html

from apps.comparisons.models import Comparison, Role
from apps.examples.company import Company
from benchmarks.site import filling
from benchmarks.site.sessions import signed_in, web_cpu_seconds
from benchmarks.timing import report

_STORED = 100
_TARGET_MS = 200  # for each kind
_OVERALL_MS = 100
# Ten times the 14 laboratories of CCAUV.V-K5, and ten times its 62 points.
_SIZES = {"LABORATORIES": (140, 62), "POINTS": (14, 620)}
_VIEWS = 4  # of each kind of page, by each person, in each comparison at each stage
_GROUPS = {
    "comparisons": "Home, set-up and people",
    "planning": "Planning",
    "submissions": "Submissions",
    "evaluations": "Evaluation",
    "reports": "Reports",
}


@dataclass(frozen=True)
class View:
    ms: float
    cpu_ms: float
    address: str


# By the route's name: all the addresses of one route are one kind of page.
Views = dict[str, list[View]]


def run() -> None:
    companies = [filling.evaluated(filling.simulated(name, *size)) for name, size in _SIZES.items()]
    filling.store_others(_STORED - len(companies), companies[0].staff[Role.PILOT])
    assert Comparison.objects.count() == _STORED
    # The first request of all makes the process load its code, whatever the page.
    signed_in(None).get(f"{settings.SITE_URL}/accounts/login/", timeout=60).raise_for_status()
    views: Views = defaultdict(list)
    for company in companies:
        browse(company, views)
        filling.release_draft_a(company)
        browse(company, views)
    summarise(views)


def browse(company: Company, views: Views) -> None:
    start = settings.SITE_URL + company.viewer(Role.PILOT).url("comparisons:overview")
    for user in (company.staff[Role.PILOT], company.institutes[filling.PARTICIPANT], None):
        with signed_in(user) as session:
            _follow_links(session, start, views)


def _follow_links(session: requests.Session, start: str, views: Views) -> None:
    """Each kind gets `_VIEWS` requests: for new addresses while there are any, then again."""
    waiting, kinds, files = deque([start]), defaultdict(list), set()
    kinds[_kind(start)].append(start)
    while waiting:
        address = waiting.popleft()
        if _kind(address) in files:
            continue
        answer = _view(session, address, views)
        if answer.is_redirect:
            links = [answer.headers["Location"]]
        elif _is_page(answer):
            links = html.fromstring(answer.content).xpath("//a/@href | //@hx-get")
        else:
            files.add(_kind(address))
            continue
        for link in dict.fromkeys(urldefrag(urljoin(address, each)).url for each in links):
            if _is_ours(link, start):
                known = kinds[_kind(link)]
                if link not in known and len(known) < _VIEWS:
                    known.append(link)
                    waiting.append(link)
    for kind in sorted(kinds.keys() - files):
        for _ in range(_VIEWS - len(kinds[kind])):
            _view(session, kinds[kind][0], views)


def _view(session: requests.Session, address: str, views: Views) -> requests.Response:
    cpu, started = web_cpu_seconds(), time.perf_counter()
    answer = session.get(address, allow_redirects=False, timeout=60)
    view = View(1000 * (time.perf_counter() - started), 1000 * (web_cpu_seconds() - cpu), address)
    assert answer.status_code < 500, address
    if answer.status_code == 200 and _is_page(answer):
        views[_kind(address)].append(view)
    return answer


def _is_ours(link: str, start: str) -> bool:
    """On this site, and in no other comparison."""
    within = start if "/comparisons/" in link else f"{settings.SITE_URL}/"
    return link.startswith(within) and not urlsplit(link).path.startswith(("/static/", "/api/"))


def _is_page(answer: requests.Response) -> bool:
    is_download = answer.headers.get("Content-Disposition", "").startswith("attachment")
    return answer.headers.get("Content-Type", "").startswith("text/html") and not is_download


def _kind(address: str) -> str:
    return resolve(urlsplit(address).path).view_name


def summarise(views: Views) -> None:
    everything = [view for each in views.values() for view in each]
    remark = f"{len(everything)} requests, {len(views)} kinds"
    report("All pages: 95th percentile", _p95(everything), "ms", at_most=_OVERALL_MS, remark=remark)
    groups = defaultdict(list)
    for kind in sorted(views, key=lambda kind: _p95(views[kind]), reverse=True):
        groups[_GROUPS.get(kind.partition(":")[0], "Other pages")].append(kind)
    for group in (*_GROUPS.values(), "Other pages"):
        slowest, *others = groups[group]
        _report_kind(f"{group}: slowest kind", slowest, views)
        for kind in others:
            if _p95(views[kind]) > _TARGET_MS:
                _report_kind(f"{group}: also over the target", kind, views)
    worst = max(everything, key=lambda view: view.ms)
    report("Slowest single request", worst.ms, "ms", remark=_kind(worst.address))


def _report_kind(label: str, kind: str, views: Views) -> None:
    cpu = np.percentile([view.cpu_ms for view in views[kind]], 95)
    report(label, _p95(views[kind]), "ms", at_most=_TARGET_MS, remark=f"{kind}, CPU {cpu:.0f} ms")


def _p95(views: list[View]) -> float:
    return float(np.percentile([view.ms for view in views], 95))
