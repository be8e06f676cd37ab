import subprocess

import pytest
from celery import Celery
from django.core.exceptions import ImproperlyConfigured
from kombu.exceptions import OperationalError

from apps.config import environment, services
from tests.certificates import private_certificate
from tests.deploy.stack import free_port
from tests.processes import _program, until


@pytest.mark.parametrize(
    "url",
    [
        "smtp://user:hunter/2@mail.example.org",
        "smtp://user:25/hunter@mail.example.org",
        "smtp://user:hunter#2@mail.example.org",
        "smtp://user:hunter?2@mail.example.org",
        "smtp://user:[hunter]@mail.example.org",
        "smtp://mail.example.org?hunter=off",
        "smtps://mail.example.org?tls=off",
        "redis://:hunter/2@cache.example.org/0",
        "rediss://:hunter@cache.example.org/0?ssl_cert_reqs=perhaps",
        "rediss://:hunter@cache.example.org/0?ssl_ca_certs=absent.pem",
    ],
)
def test_an_address_that_cannot_be_read_is_refused_and_not_quoted(url):
    with pytest.raises(ImproperlyConfigured, match=r"KEYCOMP_SMTP_URL|REDIS_URL") as refusal:
        (services.smtp if url.startswith("smtp") else services.redis)(url)
    error = refusal.value
    assert "hunter" not in str(error)
    assert error.__context__ is None or error.__suppress_context__


def test_only_a_relay_on_this_machine_with_no_password_is_not_asked_for_tls():
    urls = ["smtp://localhost", "smtp://[::1]", "smtp://u:p@localhost", "smtp://mail.example.org"]
    assert [services.smtp(url)["EMAIL_STARTTLS"] for url in urls] == [False, False, True, True]


def test_the_certificate_of_redis_is_verified(tmp_path, monkeypatch):
    def connects(url):
        monkeypatch.setenv("REDIS_URL", url)
        app = Celery(set_as_current=False, fixups=[])
        app.conf.update(environment.broker(tmp_path))
        try:
            with app.connection_for_write() as broker:
                return bool(broker.ensure_connection(max_retries=0))
        except OperationalError:
            return False

    _, authority = private_certificate(tmp_path)
    port = free_port()
    options = f"--bind 127.0.0.1 --port 0 --tls-port {port} --tls-auth-clients no"
    files = "--tls-cert-file certificate.pem --tls-key-file key.pem"
    command = [_program("redis-server"), *options.split(), *files.split(), "--save", ""]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL) as server:
        try:
            until(lambda: connects(f"rediss://localhost:{port}/0?ssl_cert_reqs=none"))
            assert connects(f"rediss://localhost:{port}/0?ssl_ca_certs={authority}")
            assert not connects(f"rediss://localhost:{port}/0")
            assert not connects(f"rediss://127.0.0.1:{port}/0?ssl_ca_certs={authority}")
        finally:
            server.kill()
