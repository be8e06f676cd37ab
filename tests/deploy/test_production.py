"""compose.yaml's commands and health checks, on real PostgreSQL, Redis and Caddy."""

import hashlib
import json
import os
import re
import shutil
from pathlib import Path

import pytest
import requests

from apps.examples import CASES
from tests.deploy.bucket import mock_bucket
from tests.deploy.stack import Stack
from tests.processes import own_services, until
from tests.recovery.smtp import mail_server

PASSWORD = "a long password for a test"
RUNNING = ("web", "web-2", "worker", "beat")


@pytest.fixture
def stack(tmp_path):
    if not (os.environ.get("DATABASE_URL") and os.environ.get("REDIS_URL")):
        pytest.skip("Production needs DATABASE_URL and REDIS_URL")
    if not shutil.which("caddy"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Caddy is not installed")
    with mock_bucket(), own_services() as environment, mail_server() as smtp:
        own = {
            "KEYCOMP_S3_BUCKET": "keycomp",
            "KEYCOMP_SMTP_URL": smtp.url,
            "KEYCOMP_MAIL_FROM": "keycomp@example.org",
            "KEYCOMP_WORKER_PROCESSES": "1",
        }
        stack = Stack(tmp_path, environment | own)
        stack.smtp, smtp.silent = smtp, True
        try:
            yield stack
        finally:
            stack.stop()


class Visitor(requests.Session):
    def __init__(self, stack):
        super().__init__()
        self.site, self.verify, self.trust_env = stack.url, str(stack.certificate), False

    def request(self, method, url, **options):
        url = url if url.startswith("http") else self.site + url
        return super().request(method, url, **options, timeout=120)

    def send_form(self, url, **values):
        self.get(url).raise_for_status()
        values["csrfmiddlewaretoken"] = self.cookies["csrftoken"]
        return self.post(url, data=values, headers={"Referer": self.site})

    def finish(self, started):
        assert started.status_code == 202, started.text
        url = f"{self.comparison}/jobs/{started.json()['id']}/"
        until(lambda: self.get(url).json()["state"] in ("done", "failed"))
        job = self.get(url).json()
        assert job["state"] == "done", job
        return job


def test_from_an_empty_database_to_a_released_report(stack):
    _bring_up(stack)
    visitor = Visitor(stack)
    until(lambda: visitor.get("/ready/").ok)

    link = re.search(r"https://\S+", stack.run("keycomp", "administrator").stdout)[0]
    account = {"name": "Administrator", "email": "administrator@example.org"}
    home = visitor.send_form(link, **account, password=PASSWORD, again=PASSWORD)
    assert home.url == f"{stack.url}/"
    assert "max-age=31536000" in home.headers["Strict-Transport-Security"]
    assert {"sessionid", "csrftoken"} <= {c.name for c in visitor.cookies if c.secure}
    assert visitor.get("/static/plotly/plotly.min.js").headers["Content-Encoding"] == "gzip"
    plain = visitor.get(f"http://127.0.0.1:{stack.ports['web']}/published/", allow_redirects=False)
    assert plain.headers["Location"] == f"{stack.url}/published/"

    token = re.search(r'id="secret">(\w+)', visitor.send_form("/accounts/tokens/", name="A").text)[
        1
    ]
    visitor.headers["Authorization"] = f"Token {token}"
    visitor.get(status := "/administration/status/")
    form = {"csrfmiddlewaretoken": visitor.cookies["csrftoken"]}
    visitor.post(f"{status}test-mail/", data=form, headers={"Referer": stack.url})
    until(lambda: stack.smtp.kept_waiting)
    runs = _import_and_evaluate(visitor, stack.folder)
    page = visitor.get(status).text
    large = visitor.post("/api/v1/imports/", files={"file": ("large.zip", bytes(110 << 20))})
    assert (large.status_code, large.json()["code"]) == (413, "too-large")
    assert "is on its way" in page, "The one worker process waited for the mail server."
    assert (page.count(">in order<"), page.count(">needs a look<")) == (5, 1)  # no backup yet

    assert stack.stop("web") == [0]
    until(lambda: f'"host":"127.0.0.1:{stack.ports["web"]}"' in stack.log("proxy"))
    _release_and_download(visitor, runs)  # through the one web process that is left

    assert stack.stop("web-2", "worker", "beat") == [0, 0, 0]
    down = visitor.get(link, headers={"Referer": link})
    assert (down.status_code in (502, 503), "is not answering" in down.text) == (True, True)
    stack.stop("proxy")
    _check_logs(stack, [link.split("/")[-2], token, PASSWORD, "9805336"])


def _bring_up(stack):
    refused = stack.run("keycomp", "web")
    assert "Run `keycomp migrate` first" in refused.stderr
    together = [stack.start("migrate"), stack.start("migrate-2")]
    assert [process.wait(300) for process in together] == [0, 0], stack.log("migrate")
    assert "keycomp administrator" in stack.log("migrate")
    for name in RUNNING:
        stack.start(name)
    for name in RUNNING:
        until(lambda name=name: stack.is_healthy(name))
    same_port = stack.start("web-3", ["keycomp", "web"], **stack.environment("web"))
    assert (same_port.wait(300), "cannot be used" in stack.log("web-3")) == (2, True)
    stack.start_proxy()


def _import_and_evaluate(visitor, folder):
    archive = Path(shutil.make_archive(folder / "case", "zip", CASES / "coomet-m-g-s1"))
    files = {"file": (archive.name, archive.read_bytes())}
    assert visitor.post("/api/v1/imports/", files=files).status_code == 201
    visitor.comparison = visitor.get("/api/v1/comparisons/").json()["results"][0]["url"].rstrip("/")
    started = visitor.post(f"{visitor.comparison}/evaluation/runs/", json={"methods": ["weighted"]})
    return visitor.finish(started)["run_ids"]


def _release_and_download(visitor, runs):
    plan = {"kind": "draft-a", "run_ids": runs, "formats": ["pdf"]}
    job = visitor.finish(visitor.post(f"{visitor.comparison}/reports/", json=plan))
    report = visitor.get(f"{visitor.comparison}/reports/{job['report_id']}/").json()
    pdf = next(file for file in report["files"] if file["format"] == "pdf")
    answer = visitor.get(f"{visitor.comparison}/reports/files/{pdf['id']}/", allow_redirects=False)
    assert answer.content.startswith(b"%PDF")
    assert hashlib.sha256(answer.content).hexdigest() == pdf["file"]["sha256"]


def _check_logs(stack, secrets):
    text = "".join(map(stack.log, stack.processes))
    assert [secret for secret in secrets if secret in text] == []
    ours = "".join(map(stack.log, ["migrate", *RUNNING]))
    lines = [json.loads(line) for line in ours.splitlines()]
    assert "/first-run/<str:secret>/" in [line.get("route") for line in lines]
    assert [line for line in lines if line["level"] == "ERROR"] == []
    assert not list(stack.folder.glob("*/files"))  # they went to the bucket
