"""The three long-running processes. The launcher starts each as `python -m` this module."""

import os
import signal
import socket
import sys
import threading
from collections.abc import Callable

import django
from django.conf import settings

from apps.formats.limits import MAX_FOLDER_ZIP_BYTES, MEGABYTE


def web() -> None:
    from waitress import serve

    from apps.config.application import load_application

    application = load_application()
    _wait_for_launcher("web")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # waitress then finishes its requests
    serve(
        application,
        sockets=[socket.socket(fileno=int(os.environ["KEYCOMP_SOCKET"]))],
        threads=8,
        connection_limit=400,
        max_request_body_size=MAX_FOLDER_ZIP_BYTES + MEGABYTE,
        clear_untrusted_proxy_headers=False,  # KEYCOMP_PROXIES alone says whom to believe
        ident="KeyComp",
    )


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
    django.setup()
    PROCESSES[sys.argv[1]]()
