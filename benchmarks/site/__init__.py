"""The site over loopback, as `keycomp serve` and `keycomp demo` launch it.

Each launch gets a scratch folder and, on PostgreSQL, a database of its own. The server is that of
DATABASE_URL, or the local one.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from unittest import mock

import requests

from benchmarks.timing import report
from tests.processes import launched

_LONGEST_SECONDS = 1500


def run() -> None:
    postgresql = os.environ.get("DATABASE_URL") or "postgresql:///postgres"
    before = _processor_ticks()
    with _site("serve", postgresql) as site:
        _beside(site, "pages")
        _beside(site, "deadline")
        _report_memory(site, "PostgreSQL")
    with _site("serve") as site:
        _beside(site, "deadline")
        _report_memory(site, "SQLite")
    started = time.perf_counter()
    with _site("demo") as site:
        requests.get(f"{site.url}/demo/", timeout=60).raise_for_status()
        report("keycomp demo, until it answers", time.perf_counter() - started, "s", at_most=30)
    worked, stolen = (now - then for now, then in zip(_processor_ticks(), before, strict=True))
    report("Processor time that the host withheld", 100 * stolen / (worked + stolen), "%")


def _processor_ticks() -> tuple[int, int]:
    """Spent working, and spent waiting for a virtual machine's host, which slows every figure."""
    user, nice, system, _, _, irq, softirq, steal = Path("/proc/stat").read_text().split()[1:9]
    return sum(map(int, (user, nice, system, irq, softirq))), int(steal)


@contextmanager
def _site(command: str, database_url: str = "") -> Iterator[Any]:
    services = mock.patch.dict(os.environ, DATABASE_URL=database_url, REDIS_URL="")
    with tempfile.TemporaryDirectory() as folder, services, launched(command, Path(folder)) as site:
        yield site


def _beside(site: Any, module: str) -> None:
    """Runs a module of this package in a process that has the site's database and files."""
    script = f"import django; django.setup(); from {__name__}.{module} import run; run()"
    own = {
        "DJANGO_SETTINGS_MODULE": "apps.config.settings",
        "KEYCOMP_DATA_DIR": str(site.data_dir),
        "KEYCOMP_URL": site.url,
    }
    command = [sys.executable, "-c", script]
    subprocess.run(command, env=site.environment | own, check=True, timeout=_LONGEST_SECONDS)


def _report_memory(site: Any, database: str) -> None:
    status = Path(f"/proc/{site.pid('web')}/status").read_text()
    kilobytes = int(status.partition("VmHWM:")[2].split()[0])
    report(f"Web process on {database}: peak memory", kilobytes * 1024 / 1e6, "MB", at_most=250)
