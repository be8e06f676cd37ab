import os
import subprocess
import sys

import pytest
from django.core.exceptions import ImproperlyConfigured

from apps.config import environment, production
from tests.processes import KEYCOMP

FIT = {
    "KEYCOMP_PRODUCTION": "1",
    "KEYCOMP_SECRET_KEY": "0123456789abcdef" * 4,
    "KEYCOMP_URL": "https://keycomp.example.org",
    "DATABASE_URL": "postgresql:///never-opened",
    "REDIS_URL": "redis://127.0.0.1/0",
}


@pytest.fixture(autouse=True)
def _fit_for_production(monkeypatch, tmp_path):
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "apps.config.settings")
    for name, value in (FIT | {"KEYCOMP_DATA_DIR": str(tmp_path)}).items():
        monkeypatch.setenv(name, value)


def test_django_finds_nothing_to_warn_of():
    script = (
        "import django.core.management as m, drf_spectacular.checks; m.execute_from_command_line()"
    )
    command = [sys.executable, "-c", script, "check", "--deploy", "--fail-level", "DEBUG"]
    answer = subprocess.run(command, capture_output=True, text=True)
    assert answer.stdout == "System check identified no issues (0 silenced).\n", answer.stderr


def test_a_process_names_everything_that_is_missing(tmp_path):
    bare = {"PATH": os.environ["PATH"]}
    answer = subprocess.run(
        [KEYCOMP, "web"], env=bare, cwd=tmp_path, capture_output=True, text=True
    )
    assert answer.returncode == 2
    for name in {*FIT, "KEYCOMP_DATA_DIR"} - {"KEYCOMP_PRODUCTION"}:
        assert f"{name} is not set" in answer.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "value", "named"),
    [
        ("KEYCOMP_SECRET_KEY", "hunter2", "KEYCOMP_SECRET_KEY"),
        ("KEYCOMP_SECRET_KEY", "x" * 60, "KEYCOMP_SECRET_KEY"),
        ("KEYCOMP_URL", "http://keycomp.example.org", "KEYCOMP_URL"),
        ("KEYCOMP_URL", "https://keycomp.example.org/", "final slash"),
        ("DATABASE_URL", "sqlite:///data.sqlite3", "DATABASE_URL"),
        ("REDIS_URL", "memory://", "REDIS_URL"),
        ("KEYCOMP_SMTP_URL", "smtp://mail.example.org", "KEYCOMP_MAIL_FROM"),
        ("KEYCOMP_DEMO", "1", "demo"),
    ],
)
def test_an_unfit_value_is_refused_and_not_repeated(monkeypatch, name, value, named):
    production.require_environment()
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=named) as refusal:
        production.require_environment()
    assert value not in str(refusal.value)


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("KEYCOMP_PRODUCTION", "true", production.is_on),
        ("KEYCOMP_URL", "https://example.org/keycomp", environment.site_url),
        ("KEYCOMP_URL", "https://*", environment.site_url),
        ("KEYCOMP_LOGS", "xml", lambda: environment.logs_are_structured(True)),
        ("KEYCOMP_PROXIES", "0", lambda: environment.whole_number("KEYCOMP_PROXIES", 1, 1)),
        ("DATABASE_URL", "postgresql://a:b/c@host/name", lambda: environment.database(None)),
    ],
)
def test_a_value_that_cannot_be_read_is_named(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name):
        read()
