"""What production asks of the environment before anything starts."""

import os
from collections.abc import Iterator

from django.core.exceptions import ImproperlyConfigured

from apps.config import environment

_NEEDED = {
    "KEYCOMP_SECRET_KEY": "50 or more random characters, the same on every machine",
    "KEYCOMP_URL": "the site's address with no final slash, as https://keycomp.example.org",
    "DATABASE_URL": "a PostgreSQL database, as postgresql://user:password@host/name",
    "REDIS_URL": "a Redis server, as redis://host:6379/0",
    "KEYCOMP_DATA_DIR": "a folder that outlasts this process",
}
_SCHEMES = {
    "KEYCOMP_URL": ("https://",),
    "DATABASE_URL": ("postgresql:", "postgres:"),
    "REDIS_URL": ("redis://", "rediss://"),
}


def is_on() -> bool:
    return environment.flag("KEYCOMP_PRODUCTION")


def require_environment() -> None:
    if problems := list(_problems()):
        raise ImproperlyConfigured("\n  ".join(["Production cannot start:", *problems]))


def _problems() -> Iterator[str]:
    """No message repeats a value: most of them hold a password."""
    for name, meaning in _NEEDED.items():
        if not (value := os.environ.get(name, "").strip()):
            yield f"{name} is not set. It must be {meaning}."
        elif not _is_usable(name, value):
            yield f"{name} must be {meaning}."
    if os.environ.get("KEYCOMP_SMTP_URL") and not os.environ.get("KEYCOMP_MAIL_FROM"):
        yield "KEYCOMP_MAIL_FROM is not set. It must be the address that mail is sent from."
    if os.environ.get("KEYCOMP_DEMO") == "1":
        yield "The demo lets anybody sign in as anybody, so it never runs in production."


def _is_usable(name: str, value: str) -> bool:
    if name == "KEYCOMP_SECRET_KEY":
        return len(value) >= 50 and len(set(value)) >= 5  # as Django's own check has it
    if name == "KEYCOMP_URL" and value.endswith("/"):  # the proxy would serve that one page
        return False
    return value.startswith(_SCHEMES.get(name, ""))
