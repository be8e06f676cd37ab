"""The site over loopback: as `keycomp serve` and `keycomp demo` launch it, and as in production.

Each launch gets a scratch folder and, on PostgreSQL, a database of its own. The servers are those
of DATABASE_URL and REDIS_URL, or the local ones.
"""

import subprocess
import sys
from pathlib import Path

from benchmarks.site import demo, servers
from benchmarks.site.servers import Site
from benchmarks.timing import begin, report

_LONGEST_SECONDS = 1500


def run() -> None:
    before = _processor_ticks()
    for server, modules in [
        (servers.embedded("PostgreSQL"), ["pages", "deadline"]),
        (servers.embedded("SQLite"), ["deadline"]),
        (servers.production(), ["pages", "deadline"]),
    ]:
        with server as site:
            begin(site.name)
            for module in modules:
                _beside(site, module)
            peak = max(servers.megabytes(pid, "VmHWM") for pid in site.web_processes)
            report("Each web process: peak memory", peak, "MB", at_most=250)
    demo.run()
    worked, stolen = (now - then for now, then in zip(_processor_ticks(), before, strict=True))
    report("Processor time that the host withheld", 100 * stolen / (worked + stolen), "%")


def _processor_ticks() -> tuple[int, int]:
    """Spent working, and spent waiting for a virtual machine's host, which slows every figure."""
    user, nice, system, _, _, irq, softirq, steal = Path("/proc/stat").read_text().split()[1:9]
    return sum(map(int, (user, nice, system, irq, softirq))), int(steal)


def _beside(site: Site, module: str) -> None:
    """Runs a module of this package in a process that has the site's database and files."""
    script = f"import django; django.setup(); from {__name__}.{module} import run; run()"
    own = {
        "DJANGO_SETTINGS_MODULE": "apps.config.settings",
        "BENCHMARK_WEB_PROCESSES": " ".join(map(str, site.web_processes)),
        "BENCHMARK_CERTIFICATE": site.certificate,
    }
    command = [sys.executable, "-c", script]
    subprocess.run(command, env=site.environment | own, check=True, timeout=_LONGEST_SECONDS)
