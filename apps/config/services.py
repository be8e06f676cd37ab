"""The settings that KEYCOMP_SMTP_URL and the TLS options of REDIS_URL stand for.

No message repeats an address: it may hold a password.
"""

import ssl
from collections.abc import Collection
from contextlib import suppress
from ipaddress import ip_address
from typing import Any
from urllib.parse import SplitResult, parse_qsl, unquote, urlencode, urlsplit

from django.core.exceptions import ImproperlyConfigured

_SMTP_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
_CERTIFICATES = {
    "required": ssl.CERT_REQUIRED,
    "optional": ssl.CERT_OPTIONAL,
    "none": ssl.CERT_NONE,
}


def split(name: str, text: str) -> SplitResult:
    """A / ? or # in a password ends the host early, and leaves the @ further on."""
    with suppress(ValueError):
        url = urlsplit(text)
        if "@" not in url.path + url.query + url.fragment and url.port != 0:
            return url
    raise ImproperlyConfigured(
        f"{name} must be like scheme://user:password@host:port, with any / ? # @ [ ] or % in the "
        "password percent-encoded."
    )


def smtp(text: str) -> dict[str, Any]:
    name = "KEYCOMP_SMTP_URL"
    url = split(name, text)
    if url.scheme not in _SMTP_PORTS or not url.hostname:
        raise ImproperlyConfigured(
            f"{name} must begin with smtp://, smtp+tls:// or smtps:// and name a host."
        )
    options = dict(parse_qsl(url.query, keep_blank_values=True))
    ca_file = _authority(name, options.pop("ca_file", None))
    _allow(name, options, ["verify", "tls"] if url.scheme == "smtp" else ["verify"])
    # A relay on this machine often has a certificate that nobody signed, and nothing to hide.
    is_local_relay = url.scheme == "smtp" and not url.password and _is_loopback(url.hostname)
    return {
        "EMAIL_BACKEND": "apps.mail.smtp.EmailBackend",
        "EMAIL_HOST": url.hostname,
        "EMAIL_PORT": url.port or _SMTP_PORTS[url.scheme],
        "EMAIL_HOST_USER": unquote(url.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(url.password or ""),
        "EMAIL_USE_TLS": url.scheme == "smtp+tls",
        "EMAIL_USE_SSL": url.scheme == "smtps",
        "EMAIL_STARTTLS": "tls" not in options and not (is_local_relay and not url.query),
        "EMAIL_VERIFY": "verify" not in options,
        "EMAIL_CA_FILE": ca_file,
        "EMAIL_TIMEOUT": 20,
    }


def redis(text: str) -> dict[str, Any]:
    """Left to itself, kombu verifies no certificate, and redis-py before 6 no host name."""
    name = "REDIS_URL"
    url = split(name, text)
    options = dict(parse_qsl(url.query))
    tls: dict[str, Any] = {key: options.pop(key) for key in list(options) if key.startswith("ssl_")}
    if url.scheme != "rediss" and not tls:
        return {"broker_url": text}
    wanted = tls.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
    if wanted not in _CERTIFICATES:
        raise ImproperlyConfigured(f"In {name}, ssl_cert_reqs must be required or none.")
    _authority(name, tls.get("ssl_ca_certs"))
    checks_name = wanted != "none" and tls.get("ssl_check_hostname", "").lower() != "false"
    return {
        "broker_url": url._replace(query=urlencode(options)).geturl(),
        "broker_use_ssl": tls
        | {"ssl_cert_reqs": _CERTIFICATES[wanted], "ssl_check_hostname": checks_name},
    }


def _allow(name: str, options: dict[str, str], switches: Collection[str]) -> None:
    if any(key not in switches or value != "off" for key, value in options.items()):
        known = " or ".join(f"{key}=off" for key in switches)
        raise ImproperlyConfigured(f"After its ?, this {name} takes only ca_file=PATH, {known}.")


def _authority(name: str, path: str | None) -> str | None:
    try:
        if path is not None:
            ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(path)
    except OSError:
        raise ImproperlyConfigured(f"{name} names {path}, which is no PEM certificate.") from None
    return path


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
