import pytest

from apps.api.callers import Throttle


@pytest.mark.parametrize(
    ("proxies", "forwarded", "caller"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "192.0.2.1", "192.0.2.1"),
        (1, "192.0.2.66, 2001:db8::1", "2001:db8::1"),
        (2, "192.0.2.66, 192.0.2.1, 192.0.2.2", "192.0.2.1"),
        (2, "192.0.2.1", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
    ],
)
def test_only_the_proxies_are_believed(client, settings, proxies, forwarded, caller):
    settings.PROXIES = proxies
    answer = client.get("/health/", headers={"X-Forwarded-For": forwarded})
    assert answer.wsgi_request.META["REMOTE_ADDR"] == caller


def test_the_api_counts_each_caller_behind_a_proxy(client, settings, db, monkeypatch):
    settings.PROXIES = 1
    monkeypatch.setattr(Throttle, "THROTTLE_RATES", {"api": "1/minute"})
    statuses = [
        client.get("/api/v1/", headers={"X-Forwarded-For": f"192.0.2.{n}"}).status_code
        for n in (1, 1, 2)
    ]
    assert statuses == [200, 429, 200]


def test_sign_in_counts_each_caller_behind_a_proxy(client, settings, db):
    settings.PROXIES = 1
    settings.ACCOUNT_RATE_LIMITS = {"login": "1/m/ip"}
    statuses = [
        client.post("/accounts/login/", headers={"X-Forwarded-For": f"192.0.2.{n}"}).status_code
        for n in (1, 1, 2)
    ]
    assert statuses == [200, 429, 200]


@pytest.mark.parametrize(("path", "kind"), [("/import/", "html"), ("/api/v1/imports/", "json")])
def test_an_upload_over_the_limit_is_read_to_its_end_and_refused(client, monkeypatch, path, kind):
    monkeypatch.setattr("apps.config.middleware.MAX_REQUEST_BYTES", 1000)
    answer = client.post(path, bytes(1001), "application/zip")
    assert (answer.status_code, kind in answer["Content-Type"]) == (413, True)
    assert "Nothing was stored" in answer.text
    assert answer.wsgi_request.read() == b""
