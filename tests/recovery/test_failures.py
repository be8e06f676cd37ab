"""One real site through one failure after another. Its Redis and mail server are the tests' own."""

import os
import re
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
import requests

from tests.processes import Redis, keycomp, launched, until
from tests.recovery.database import Database
from tests.recovery.site import Site
from tests.recovery.smtp import mail_server

UNRELEASED = ("evaluation", 0, 0, 0)


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    with Redis(tmp_path_factory.mktemp("redis")) as server:
        yield server


@pytest.fixture(scope="module")
def smtp():
    with mail_server() as server:
        yield server


@pytest.fixture(scope="module")
def running(request, tmp_path_factory, smtp):
    """On the same kinds of database and queue as the suite, so that CI tries both of each."""
    services = {"KEYCOMP_SMTP_URL": smtp.url, "KEYCOMP_WEB_PROCESSES": "2"}
    if os.environ.get("REDIS_URL"):
        services["REDIS_URL"] = request.getfixturevalue("redis").url
    with launched("serve", tmp_path_factory.mktemp("site"), **services) as process:
        yield Site(process)


@pytest.fixture
def site(running):
    running.submit()
    until(lambda: not running.database.count("mail_letter WHERE sent_at IS NULL"))
    yield running
    print(*running.launched.output, sep="")
    running.check_submissions()


def runs(site, slug):
    return site.get(f"{slug}/evaluation/runs/")["count"]


@contextmanager
def worker_killed_at(site, table):
    with site.database.stalling(table) as stalled:
        yield
        stalled()
        site.kill("worker")


def test_a_worker_killed_during_an_evaluation(site):
    before = runs(site, "one")
    with worker_killed_at(site, "evaluations_resultpart"):  # the run's own row is written
        job = site.evaluate("one")
    assert runs(site, "one") == before
    site.database.age("jobs_job", "touched_at")
    done = site.finished("one", job)
    assert (done["state"], len(done["run_ids"])) == ("done", 1)
    assert runs(site, "one") == before + 1
    assert site.database.count("evaluations_storedsnapshot") == runs(site, "two") + before + 1


def test_a_worker_killed_during_a_release(site):
    with worker_killed_at(site, "mail_letter"):  # all else is written, and not yet committed
        job = site.release("one")
    assert site.traces_of_release("one") == UNRELEASED
    site.database.age("jobs_job", "touched_at")
    site.check_release("one", job)


def test_the_web_process_killed_during_uploads(site):
    half_sent, half_stored = site.upload(), site.upload()
    address = urlsplit(site.launched.url)
    head = "".join(f"{name}: {value}\r\n" for name, value in half_sent.headers.items())
    start = f"POST {half_sent.path_url} HTTP/1.1\r\nHost: {address.netloc}\r\n{head}\r\n"
    with socket.create_connection((address.hostname, address.port)) as slow:
        slow.sendall(start.encode() + half_sent.body[:-60])
        with ThreadPoolExecutor() as pool, site.database.stalling("mail_letter") as stalled:
            answer = pool.submit(site.send, half_stored)
            stalled()
            site.kill("web"), site.kill("web-2")
        assert isinstance(answer.exception(), requests.ConnectionError)
    site.check_submissions()
    latest = site.acknowledged[-1][0]["version"]
    versions = [site.submit(again)["version"] for again in (half_sent, half_stored, half_stored)]
    assert versions == [latest + 1, latest + 2, latest + 2]


def test_files_cannot_be_written(site):
    files = site.launched.data_dir / "files"
    away = files.rename(files.with_name("away"))
    files.touch()  # in the folder's way: permissions would not stop root
    try:
        upload = site.upload()
        assert site.send(upload).status_code == 500
        job = site.finished("two", site.release("two"))
    finally:
        files.unlink()
        away.rename(files)
    assert (job["state"], site.traces_of_release("two")) == ("failed", UNRELEASED)
    page = site.page("pilot", f"/comparisons/two/jobs/{job['id']}/")
    assert "Not a directory" in page
    assert "Try again</button>" in page
    site.check_submissions()
    site.submit(upload)
    site.check_release("two", site.call("pilot", "POST", f"two/jobs/{job['id']}/retry/").json())


def test_the_mail_server_refuses(site, smtp):
    smtp.refusing = True
    try:
        receipt = site.submit()
        until(lambda: not site.database.count("mail_letter WHERE sent_at IS NULL AND failure = ''"))
        assert "not taking e-mail" in site.page("administrator", "/administration/")
    finally:
        smtp.refusing = False
    site.database.age("mail_letter", "due_at")
    site.submit()
    until(lambda: not site.database.count("mail_letter WHERE sent_at IS NULL"))
    assert sum(receipt["sha256"] in letter for letter in smtp.received) == 1
    assert "not taking e-mail" not in site.page("administrator", "/administration/")


def test_a_silent_mail_server_delays_no_job(site, smtp):
    smtp.silent = True
    try:
        for _ in range(4):  # more letters than the worker has threads
            site.submit()
        until(lambda: smtp.kept_waiting)
        assert site.finished("one", site.evaluate("one"))["state"] == "done"
        assert not site.database.count("mail_letter WHERE failure <> ''"), "It waited for a letter."
    finally:
        smtp.silent = False
        smtp.speak.set()
    until(lambda: site.database.count("mail_letter WHERE sent_at IS NULL AND failure <> ''"))
    site.database.age("mail_letter", "due_at")
    assert site.page("administrator", "/administration/status/").count("It is running.") >= 1


def test_redis_hangs_then_stops_then_starts_empty(site, redis, smtp):
    if not os.environ.get("REDIS_URL"):
        site.launched.restart(REDIS_URL=redis.url)
    site.finished("one", site.evaluate("one"))  # the web process and the worker are connected
    before, said = runs(site, "one"), len(site.launched.output)
    redis.process.send_signal(signal.SIGSTOP)
    try:
        receipts = [site.submit()]
        job = site.evaluate("one")
        redis.kill()
        receipts.append(site.submit())
        assert site.get(f"one/jobs/{job['id']}/")["state"] == "queued"
        until(lambda: any("did not take apps.jobs" in line for line in site.launched.output))
    finally:
        redis.kill()
        redis.start()
    site.database.age("jobs_job", "touched_at")
    assert site.finished("one", job)["state"] == "done"  # by the scheduler's sweep
    assert runs(site, "one") == before + 1
    receipts.append(site.submit())
    until(lambda: not site.database.count("mail_letter WHERE sent_at IS NULL"))
    assert [sum(r["sha256"] in letter for letter in smtp.received) for r in receipts] == [1, 1, 1]
    assert not re.search(r"process ended \((?!0\))", "".join(site.launched.output[said:]))


def test_after_all_that_a_backup_made_during_submissions_restores_and_verifies(site, tmp_path):
    earlier = len(site.acknowledged)
    with ThreadPoolExecutor() as pool:
        backup = pool.submit(keycomp, site.launched, "backup", tmp_path / "backup.zip")
        for _ in range(8):
            site.submit()
            with suppress(TimeoutError):
                backup.result(0.3)
    assert backup.result().returncode == 0, backup.result().stderr
    copy = SimpleNamespace(data_dir=tmp_path / "copy", environment={})
    restored = keycomp(copy, "restore", tmp_path / "backup.zip")
    assert restored.returncode == 0, restored.stdout + restored.stderr
    assert restored.stdout.count(": intact") == 4
    assert Database(copy).count("django_session") == 0
    kept = Database(copy).rows("SELECT sha256 FROM submissions_submission")
    assert {(receipt["sha256"],) for receipt, _ in site.acknowledged[:earlier]} <= set(kept)
