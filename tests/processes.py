"""Real processes for tests: the launcher, Redis and Chromium."""

import os
import queue
import re
import shutil
import socket
import subprocess
import sys
import threading
import time
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import pytest
import redis
from playwright.sync_api import sync_playwright

KEYCOMP = str(Path(sys.executable).with_name("keycomp"))
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def _program(*names):
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
    return path


def until(condition):
    """The condition's first true value. The limit is for a hang, not for a slow machine."""
    deadline = time.monotonic() + 180
    while time.monotonic() < deadline:
        with suppress(OSError, ValueError):
            if outcome := condition():
                return outcome
        time.sleep(0.1)
    return pytest.fail("It never happened.")


def keycomp(site, *words):
    """Run a command on the installation with this `data_dir` and `environment`."""
    command = [KEYCOMP, *map(str, words), "--data-dir", str(site.data_dir)]
    return subprocess.run(command, env=site.environment, capture_output=True, text=True)


@contextmanager
def chromium():
    path = _program("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_QUIET)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def own_services():
    """An environment with an empty database and a queue of its own, on the suite's services."""
    environment = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("KEYCOMP_", "DJANGO_"))
    }
    name = f"keycomp_test_{uuid.uuid4().hex}"
    environment["KEYCOMP_QUEUE"] = name
    if not (url := os.environ.get("DATABASE_URL")):
        yield environment
        return
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield environment | {"DATABASE_URL": urlsplit(url)._replace(path=f"/{name}").geturl()}
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Launched:
    """`keycomp serve` or `keycomp demo`, on a free port."""

    def __init__(self, command, data_dir, environment):
        self.command, self.data_dir, self.environment = command, data_dir, environment
        self._start()

    def _start(self):
        self.output, self._lines = [], queue.Queue()
        self.process = subprocess.Popen(
            [KEYCOMP, self.command, "--port", "0", "--data-dir", str(self.data_dir)],
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        threading.Thread(target=self._read, args=[self.process, self._lines], daemon=True).start()

    def _read(self, process, lines):
        for line in process.stdout:
            self.output.append(line)
            lines.put(line)
        lines.put(None)

    def wait_until_ready(self):
        self.url = self.wait_for(r"ready at (\S+)/")[1]

    def restart(self, **settings):
        self.stop()
        self.environment |= settings
        self._start()
        self.wait_until_ready()

    def wait_for(self, pattern):
        while (line := self._lines.get(timeout=300)) is not None:
            if match := re.search(pattern, line):
                return match
        pytest.fail("The launcher ended:\n" + "".join(self.output))

    def pid(self, name):
        return int((self.data_dir / f"{name}.pid").read_text())

    def stop(self):
        self.process.terminate()
        return self.process.wait(30)


@contextmanager
def launched(command, data_dir, **settings):
    """With one web process, unless `settings` ask for more: each takes seconds to load."""
    with own_services() as environment:
        site = Launched(command, data_dir, environment | {"KEYCOMP_WEB_PROCESSES": "1"} | settings)
        try:
            site.wait_until_ready()
            yield site
        finally:
            site.stop()


class Redis:
    """A server of the test's own, which keeps nothing on the disk."""

    def __init__(self, folder):
        self._command, self._folder = _program("redis-server"), folder

    def __enter__(self):
        # Bound but not listening: while Redis is down, the port refuses and nobody else gets it.
        self._holder = socket.socket()
        self._holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        self._holder.bind(("127.0.0.1", 0))
        self._port = self._holder.getsockname()[1]
        self.url = f"redis://127.0.0.1:{self._port}/0"
        self.start()
        return self

    def __exit__(self, *error):
        self.kill()
        self._holder.close()

    def start(self):
        options = ["--bind", "127.0.0.1", "--port", str(self._port), "--save", ""]
        self.process = subprocess.Popen(
            [self._command, *options], cwd=self._folder, stdout=subprocess.DEVNULL
        )
        until(self._answers)

    def _answers(self):
        assert self.process.poll() is None, "redis-server ended"
        with suppress(redis.ConnectionError), redis.Redis.from_url(self.url) as client:
            return client.ping()
        return False

    def kill(self):
        self.process.kill()
        self.process.wait()
