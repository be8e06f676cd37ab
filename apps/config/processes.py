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
    from django.core.wsgi import get_wsgi_application
    from waitress import serve

    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # waitress then finishes its requests
    serve(
        get_wsgi_application(),
        sockets=[socket.socket(fileno=int(os.environ["KEYCOMP_SOCKET"]))],
        threads=8,
        connection_limit=400,
        max_request_body_size=MAX_FOLDER_ZIP_BYTES + MEGABYTE,
        ident="KeyComp",
    )


def worker() -> None:
    from apps.config.celery import app

    # Threads: mail and sweeps go on beside a long job, and no child process can be orphaned.
    options = ["--pool=threads", "--concurrency=3", "--without-gossip", "--without-mingle"]
    app.start(["--quiet", "worker", *options, "--without-heartbeat"])


def beat() -> None:
    from apps.config.celery import app

    # Every task is a sweep over the database, so the scheduler needs no memory of its own.
    app.start(["--quiet", "beat", "--scheduler=celery.beat.Scheduler", "--max-interval=5"])


PROCESSES: dict[str, Callable[[], None]] = {"web": web, "worker": worker, "beat": beat}


def _stop_with_launcher() -> None:
    """The launcher holds standard input open: its end, even by SIGKILL, ends this process."""
    while os.read(0, 1):
        pass
    os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    threading.Thread(target=_stop_with_launcher, daemon=True).start()
    django.setup()
    (settings.DATA_DIR / f"{sys.argv[1]}.pid").write_text(str(os.getpid()))
    PROCESSES[sys.argv[1]]()
