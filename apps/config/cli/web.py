import os
from argparse import ArgumentParser, Namespace
from typing import Any

from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from apps.config import installation, launcher
from apps.config.application import load_application
from apps.metrology.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    """The environment says everything."""


def run(arguments: Namespace) -> int:
    listen = os.environ.get("KEYCOMP_LISTEN") or "127.0.0.1:8000"
    host, _, port = listen.rpartition(":")
    if not (host and port.isdecimal() and int(port) < 2**16):
        raise InputError(f"KEYCOMP_LISTEN must be like 127.0.0.1:8000, not “{listen}”.")
    installation.join_production()
    # With `reuse_port`, gunicorn would share the port with another installation, and say nothing.
    launcher.bind(host.strip("[]"), int(port), "in KEYCOMP_LISTEN").close()
    _Server(listen, installation.process_count("KEYCOMP_WEB_PROCESSES", 2)).run()
    return 0


class _SiteLog(Logger):  # type: ignore[misc]
    def setup(self, cfg: Any) -> None:
        self.error_log.propagate = True


class _Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, listen: str, processes: int) -> None:
        self.options = {
            "bind": listen,
            "workers": processes,
            "worker_class": "gthread",
            "threads": 8,
            "reuse_port": True,  # the kernel then shares out a rush; else one process takes it all
            "keepalive": 150,  # longer than a proxy's, or it may post into a closing connection
            "preload_app": True,
            "logger_class": _SiteLog,
            "secure_scheme_headers": {},  # KEYCOMP_PROXIES alone says whom to believe
            "control_socket_disable": True,
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        return load_application()
