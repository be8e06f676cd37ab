import json
import logging

import pytest
from celery import shared_task

from apps.config.logs import Formatter, JsonFormatter
from apps.pages.routes import ClosedByDefault

SECRET, VALUE = "5ec2e7" * 8, "979622743.1"


@pytest.fixture(params=[Formatter, JsonFormatter])
def log(request, caplog):
    caplog.set_level(logging.INFO, "apps")
    return lambda: "\n".join(map(request.param().format, caplog.records))


def fail(*_):
    raise ValueError(VALUE)


@pytest.mark.parametrize(
    "address",
    [
        f"/invitations/{SECRET}/",
        f"/first-run/{SECRET}/",
        f"/calendar/{SECRET}/keycomp.ics",
        f"/accounts/password/reset/key/1-{SECRET}/",
        f"/accounts/login/?next=/invitations/{SECRET}/",
    ],
)
def test_a_page_that_fails_is_logged_by_its_route(client, db, log, monkeypatch, address):
    monkeypatch.setattr(ClosedByDefault, "process_view", fail)
    client.raise_request_exception = False
    assert client.get(address).status_code == 500
    assert f"GET /{address.split('/')[1]}/" in log()
    assert "builtins.ValueError" in log()
    assert SECRET not in log()
    assert VALUE not in log()


def test_a_mistyped_link_is_not_logged(client, db, log):
    client.get(f"/invitation/{SECRET}/")
    assert "404" in log()
    assert SECRET not in log()


def test_a_task_that_fails_is_logged_without_its_values(log):
    shared_task(fail).apply([VALUE])
    assert "test_logs.fail" in log()
    assert "ValueError" in log()
    assert VALUE not in log()


def test_an_error_among_the_arguments_loses_its_text(log):
    logging.getLogger("celery.worker").error("Unrecoverable error: %r", KeyError(VALUE))
    assert "KeyError" in log()
    assert VALUE not in log()


def test_a_request_is_one_line_of_json_and_a_probe_is_none(client, db, caplog):
    caplog.set_level(logging.INFO, "apps")
    for address in ("/health/", "/static/css/keycomp.css", "/published/"):
        client.get(address)
    [line] = [json.loads(JsonFormatter().format(record)) for record in caplog.records]
    assert (line["method"], line["route"], line["status"]) == ("GET", "/published/", 200)
