"""The three long-running processes. The launcher starts each as `python -m` this module."""

import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from django.conf import settings

from apps.config.frames import with_room
from apps.config.installation import load_django
from apps.formats.limits import MAX_FOLDER_ZIP_BYTES, MEGABYTE

_BUSY_PAUSE_SECONDS = 0.25


def web(name: str = "web") -> None:
    from waitress.server import create_server

    from apps.config.application import load_application

    application = load_application()
    _wait_for_launcher(name)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # waitress then finishes its requests
    server: Any = create_server(
        application,
        sockets=[socket.socket(fileno=int(os.environ["KEYCOMP_SOCKET"]))],
        threads=4,
        connection_limit=400,
        max_request_body_size=MAX_FOLDER_ZIP_BYTES + MEGABYTE,
        clear_untrusted_proxy_headers=False,  # KEYCOMP_PROXIES alone says whom to believe
        ident="KeyComp",
    )
    server.readable = partial(_takes_callers, server, server.readable)
    server.run()


def _takes_callers(server: Any, is_open: Callable[[], bool]) -> bool:
    """A busy process leaves new connections to the others, or it would take a whole rush.

    It still looks now and then, so that those who stay connected cannot keep everybody else out.
    """
    busy = sum(bool(channel.requests) for channel in server.active_channels.values())
    newest = max((channel.creation_time for channel in server.active_channels.values()), default=0)
    return is_open() and (busy < server.adj.threads or time.time() - newest > _BUSY_PAUSE_SECONDS)


def worker() -> None:
    from apps.config import workers

    _wait_for_launcher("worker")
    workers.work_in_threads()


def beat() -> None:
    from apps.config import workers

    _wait_for_launcher("beat")
    workers.beat()


PROCESSES: dict[str, Callable[[], None]] = {"web": web, "worker": worker, "beat": beat}


def _wait_for_launcher(name: str) -> None:
    """It says when the database is ready. Until then, a process may only load its code."""
    if not os.read(0, 1):
        sys.exit()
    threading.Thread(target=_stop_with_launcher, daemon=True).start()
    (settings.DATA_DIR / f"{name}.pid").write_text(str(os.getpid()))


def _stop_with_launcher() -> None:
    """The launcher holds standard input open: its end, even by SIGKILL, ends this process."""
    while os.read(0, 1):
        pass
    os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    with_room(load_django)
    name = sys.argv[1]
    with_room(PROCESSES.get(name, partial(web, name)))  # further web processes: "web-2" and so on
