"""The ways in which the site is served, each on an empty installation."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal
from unittest import mock

import requests

from tests.deploy.stack import Stack
from tests.processes import launched, own_services, until

_POSTGRESQL = os.environ.get("DATABASE_URL") or "postgresql:///postgres"
_REDIS = os.environ.get("REDIS_URL") or "redis://127.0.0.1:6379/0"
_WEB_PROCESSES = 2  # the default


@dataclass(frozen=True)
class Site:
    name: str
    environment: dict[str, str]
    web_processes: list[int]
    certificate: str = ""


@contextmanager
def scratch_folder(database_url: str = "", redis_url: str = "") -> Iterator[Path]:
    """Meanwhile, what is launched uses these services, or else the embedded ones."""
    services = mock.patch.dict(os.environ, DATABASE_URL=database_url, REDIS_URL=redis_url)
    with tempfile.TemporaryDirectory() as folder, services:
        yield Path(folder)


@contextmanager
def embedded(database: Literal["PostgreSQL", "SQLite"]) -> Iterator[Site]:
    url = _POSTGRESQL if database == "PostgreSQL" else ""
    as_by_default = {"KEYCOMP_WEB_PROCESSES": ""}
    with scratch_folder(url) as folder, launched("serve", folder, **as_by_default) as site:
        own = {"KEYCOMP_DATA_DIR": str(folder), "KEYCOMP_URL": site.url}
        webs = [until(partial(site.pid, name)) for name in ("web", "web-2")]
        yield Site(f"keycomp serve on {database}", site.environment | own, webs)


@contextmanager
def production() -> Iterator[Site]:
    """compose.yaml's services: gunicorn behind Caddy, with PostgreSQL and Redis."""
    if not shutil.which("caddy"):
        raise SystemExit("The benchmark of gunicorn needs Caddy: apt install caddy")
    with scratch_folder(_POSTGRESQL, _REDIS) as folder, own_services() as environment:
        stack, files = Stack(folder, environment), {"KEYCOMP_DATA_DIR": str(folder / "data")}
        try:
            stack.run("keycomp", "migrate").check_returncode()
            web, *_ = (stack.start(name, **files) for name in ("web", "worker", "beat"))
            until(lambda: len(children(web.pid)) == _WEB_PROCESSES and stack.is_healthy("web"))
            stack.start_proxy(KEYCOMP_UPSTREAMS=f"127.0.0.1:{stack.ports['web']}")
            with requests.Session() as session:
                session.trust_env, session.verify = False, str(stack.certificate)
                until(lambda: session.get(f"{stack.url}/ready/", timeout=60).ok)
            own = stack.environment("web") | files
            yield Site("gunicorn behind Caddy", own, children(web.pid), str(stack.certificate))
        finally:
            stack.stop()


def children(pid: int) -> list[int]:
    return [int(each) for each in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


def megabytes(pid: int, which: Literal["VmRSS", "VmHWM"]) -> float:
    """The process's resident memory: now, or at its peak."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition(f"{which}:")[2].split()[0]) * 1024 / 1e6
