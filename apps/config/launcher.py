"""The site, a worker and the scheduler, started as one."""

import os
import socket
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.db import connection
from filelock import FileLock, Timeout

from apps.config import installation
from apps.config.processes import PROCESSES
from apps.config.supervisor import Child, supervise
from apps.jobs.forking import forked
from apps.metrology.errors import InputError

LOOPBACK = "127.0.0.1"


def add_port(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes a free one")


def launch(
    host: str,
    port: int,
    data_dir: Path,
    prepare: Callable[[], Iterable[str]],
    web_processes: int = 1,
) -> int:
    """Migrate, `prepare`, then serve. What `prepare` returns is printed once the site answers."""
    # Bound here, the port is known to be free, and stays ours when the web process restarts.
    with bind(host, port) as listener:
        os.environ.setdefault("KEYCOMP_URL", f"http://{LOOPBACK}:{listener.getsockname()[1]}")
        os.environ["KEYCOMP_SOCKET"] = str(listener.fileno())
        os.environ["DJANGO_SETTINGS_MODULE"] = installation.SETTINGS
        folder = installation.make_data_dir(data_dir)
        try:
            with FileLock(folder / "launcher.lock", timeout=0):
                # The launcher lives as long as the site, and would keep the memory of this work.
                steps = forked(_get_ready(folder, prepare))
                next(steps)
                children = _start_children(listener, web_processes)
                _serve(listener, children, list(steps))
                for child in children:
                    (folder / f"{child.name}.pid").unlink(missing_ok=True)
        except Timeout:
            raise InputError(
                f"KeyComp is already running on {data_dir}. Stop it first, or give another "
                "--data-dir."
            ) from None
    return 0


def _get_ready(data_dir: Path, prepare: Callable[[], Iterable[str]]) -> Iterator[str]:
    """An empty line once the settings have proved usable, then the greeting."""
    installation.check_settings()
    yield ""
    from django.core.management import call_command

    from apps.config import schema
    from apps.config.application import tune_collector

    installation.open_installation(data_dir)
    tune_collector()
    schema.create_if_empty()
    call_command("migrate", verbosity=0)
    yield f"KeyComp is ready at {settings.SITE_URL}/ (Ctrl+C stops it)"
    yield from prepare()
    connection.close()


def bind(host: str, port: int, where: str = "with --port") -> socket.socket:
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
    except (OSError, OverflowError) as error:
        listener.close()
        cause = getattr(error, "strerror", error)
        raise InputError(f"Port {port} cannot be used ({cause}). Choose another {where}.") from None
    return listener


def _start_children(listener: socket.socket, web_processes: int) -> list[Child]:
    # Or glibc keeps a heap for each thread, as large as the largest page that it has made.
    os.environ.setdefault("MALLOC_ARENA_MAX", "1")
    command = [sys.executable, "-P", "-m", "apps.config.processes"]
    names = [*PROCESSES, *(f"web-{number}" for number in range(2, web_processes + 1))]
    children = [
        Child(name, [*command, name], [listener.fileno()] if name.startswith("web") else [])
        for name in names
    ]
    for child in children:
        if child.descriptors:  # the worker and beat wait for `supervise`: the site comes first
            child.start()
    return children


def _serve(listener: socket.socket, children: list[Child], greeting: list[str]) -> None:
    def greet_once_listening() -> None:
        if greeting:
            with suppress(OSError), socket.create_connection(listener.getsockname()[:2], 0.1):
                print("\n".join(greeting), flush=True)
                greeting.clear()

    supervise(children, greet_once_listening)
