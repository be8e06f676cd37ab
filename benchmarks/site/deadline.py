"""Deadline day: 50 participants send their results at the same instant, and nothing may be lost."""

import hashlib
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from urllib.parse import urljoin
from uuid import UUID

import requests
from django.conf import settings
from django.urls import resolve
from lxml import html

from apps.comparisons import audit
from apps.comparisons.models import Role
from apps.examples.company import Company
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result
from apps.submissions import instruments, results
from apps.submissions.models import Submission
from benchmarks.site import filling
from benchmarks.site.sessions import signed_in
from benchmarks.timing import report

_PARTICIPANTS = 50
_PATIENCE_SECONDS = 120


@dataclass
class _Sender:
    session: requests.Session
    page: str
    api: str
    instrument: UUID
    rows: list[Result]

    def call(self, method: str, url: str, **options: object) -> requests.Response:
        answer = self.session.request(method, url, timeout=_PATIENCE_SECONDS, **options)  # type: ignore[arg-type]
        answer.raise_for_status()
        return answer

    def send_by_api(self) -> str:
        url = f"{self.api}/instruments/{self.instrument}/results/"
        files = {"files": ("results.csv", filling.results_file(self.rows))}
        return str(self.call("POST", url, files=files, data={"acknowledged": True}).json()["id"])

    def send_by_pages(self) -> str:
        """The form, its preview, then the receipt."""
        form = _hidden_fields(self.call("GET", self.page), "uploads")
        files = {"uploads": ("results.csv", filling.results_file(self.rows))}
        form = _hidden_fields(self.call("POST", self.page, data=form, files=files), "seen")
        form += [("step", "submit"), ("acknowledged", "on")]
        receipt = self.call("POST", self.page, data=form)
        return str(resolve(receipt.request.path_url).kwargs["submission_id"])

    def finds_whole(self, submission_id: str) -> bool:
        """The receipt's hash is the record's, and the stored figures and file are those sent."""
        url = f"{self.api}/submissions/{submission_id}"
        receipt, record = self.call("GET", f"{url}/receipt/"), self.call("GET", f"{url}/record/")
        stored = Submission.objects.get(pk=submission_id, instrument=self.instrument, version=1)
        return (
            receipt.json()["sha256"] == hashlib.sha256(record.content).hexdigest()
            and list(results.results_in(stored)) == self.rows
            and [file.read() for file in stored.originals] == [filling.results_file(self.rows)]
        )


def run() -> None:
    snapshot = filling.simulated("DEADLINE", _PARTICIPANTS, 62)
    company = filling.open_for_results(snapshot)
    senders = [_sender(company, snapshot, name) for name in company.institutes]
    together = threading.Barrier(len(senders), timeout=_PATIENCE_SECONDS)

    def send(number: int) -> str:
        together.wait()
        return senders[number].send_by_api() if number % 2 else senders[number].send_by_pages()

    started = time.perf_counter()
    with ThreadPoolExecutor(len(senders)) as pool:
        sent = [pool.submit(send, number) for number in range(len(senders))]
    seconds = time.perf_counter() - started

    errors = [repr(each.exception()) for each in sent if each.exception()]
    receipts = {
        each.result(): by for each, by in zip(sent, senders, strict=True) if not each.exception()
    }
    comparison = company.viewer(Role.PILOT).comparison
    recorded = {
        str(entry.subject_id) for entry in comparison.audit_entries.filter(event="submitted")
    }
    lost = [pk for pk, by in receipts.items() if pk not in recorded or not by.finds_whole(pk)]
    faults = list(audit.verify(comparison))
    label = f"{len(senders)} at once"
    report(f"{label}: until the last receipt", seconds, "s", at_most=6)
    report(f"{label}: errors", len(errors), "", at_most=0, remark="".join(errors[:1]))
    report(f"{label}: lost or changed", len(lost), "", at_most=0, remark=f"of {len(receipts)}")
    report(f"{label}: faults in the audit trail", len(faults), "", at_most=0)


def _sender(company: Company, snapshot: ArtefactSnapshot, name: str) -> _Sender:
    viewer = company.viewer(name)
    [instrument] = instruments.own_instruments(viewer)
    [token] = (each.token for each in company.accounts if each.participant == name)
    session = signed_in(viewer.person)
    session.headers["Authorization"] = f"Token {token}"
    return _Sender(
        session,
        page=urljoin(settings.SITE_URL, viewer.url("submissions:results", instrument.pk)),
        api=f"{settings.SITE_URL}/api/v1/comparisons/{viewer.comparison.slug}",
        instrument=instrument.pk,
        rows=[each for each in snapshot.results if each.participant == name],
    )


def _hidden_fields(page: requests.Response, of_form_with: str) -> list[tuple[str, str]]:
    path = f"//form[.//*[@name='{of_form_with}']]//input[@type='hidden']"
    return [(field.name, field.value) for field in html.fromstring(page.content).xpath(path)]
