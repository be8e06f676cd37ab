"""What an installation says of itself through the environment."""

import os
import re
import secrets
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import dj_database_url
from django.core.exceptions import ImproperlyConfigured
from filelock import FileLock

from apps.config import services

SQLITE_FILE = "keycomp.sqlite3"


def whole_number(name: str, default: int, least: int) -> int:
    text = os.environ.get(name) or str(default)
    if not text.isdecimal() or int(text) < least:
        raise ImproperlyConfigured(f"{name} must be a whole number from {least}, not “{text}”.")
    return int(text)


def flag(name: str) -> bool:
    if (text := os.environ.get(name, "")) not in ("", "0", "1"):
        raise ImproperlyConfigured(f"{name} must be 1 or 0, not “{text}”.")
    return text == "1"


def site_url() -> str:
    text = (os.environ.get("KEYCOMP_URL") or "http://127.0.0.1:8000").rstrip("/")
    if not re.fullmatch(r"https?://([\w.-]+|\[[\da-fA-F:]+\])(:\d+)?", text):
        raise ImproperlyConfigured(
            "KEYCOMP_URL must be like https://keycomp.example.org: a host of its own, with no path."
        )
    return text


def logs_are_structured(default: bool) -> bool:
    if (text := os.environ.get("KEYCOMP_LOGS", "")) not in ("", "json", "plain"):
        raise ImproperlyConfigured(f"KEYCOMP_LOGS must be json or plain, not “{text}”.")
    return text == "json" if text else default


def data_dir() -> Path:
    path = Path(os.environ.get("KEYCOMP_DATA_DIR", "keycomp-data")).resolve()
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    return path


def secret_key(folder: Path) -> str:
    """The key from the environment, or one made on first use and kept with the data."""
    if key := os.environ.get("KEYCOMP_SECRET_KEY"):
        return key
    path = folder / "secret-key"
    with FileLock(folder / "secret-key.lock"):
        if not path.exists() or not path.read_text():
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50))
        return path.read_text()


def database(folder: Path) -> dict[str, Any]:
    if url := os.environ.get("DATABASE_URL"):
        try:
            # A new connection's first query of each table takes several times as long.
            return dict(dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True))
        except ValueError:
            raise ImproperlyConfigured(
                "DATABASE_URL must be like postgresql://user:password@host/name, "
                "with any / ? # or @ in the password percent-encoded."
            ) from None
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": folder / SQLITE_FILE,
        "OPTIONS": {
            # IMMEDIATE makes writers queue at BEGIN; FULL keeps a receipt through a power cut.
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL;",
        },
    }


def files(folder: Path) -> dict[str, Any]:
    """Django's storage for a bucket, or for a folder when there is none."""
    if not (bucket := os.environ.get("KEYCOMP_S3_BUCKET")):
        return {
            "BACKEND": "apps.records.storage.DurableStorage",
            "OPTIONS": {"location": folder / "files", "file_permissions_mode": 0o600},
        }
    if not find_spec("storages"):
        raise ImproperlyConfigured("KEYCOMP_S3_BUCKET needs KeyComp installed with its extra, s3.")
    return {"BACKEND": "apps.records.bucket.BucketStorage", "OPTIONS": {"bucket_name": bucket}}


def broker(folder: Path) -> dict[str, Any]:
    """Celery's settings for Redis, or for a queue in a folder when there is none."""
    if url := os.environ.get("REDIS_URL"):
        return {
            **services.redis(url),
            "broker_transport_options": {
                "max_retries": 0,
                "socket_connect_timeout": 2,
                "socket_keepalive": True,
                "socket_timeout": 5,  # a Redis that vanishes closes no connection
            },
        }
    queue = folder / "queue"
    queue.mkdir(exist_ok=True)
    return {
        "broker_url": "filesystem://localhost",
        "broker_transport": "apps.config.broker:Transport",
        "broker_transport_options": {
            "data_folder_in": str(queue),
            "data_folder_out": str(queue),
            "control_folder": str(queue / "control"),
            "polling_interval": 0.1,
        },
    }


def mail(folder: Path) -> dict[str, Any]:
    """Django's mail settings for KEYCOMP_SMTP_URL; without it, mail lands in files."""
    if not (text := os.environ.get("KEYCOMP_SMTP_URL")):
        return {
            "EMAIL_BACKEND": "django.core.mail.backends.filebased.EmailBackend",
            "EMAIL_FILE_PATH": folder / "mail",
        }
    return services.smtp(text)
