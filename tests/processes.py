"""Real processes for tests: the launcher, and Chromium."""

import os
import queue
import re
import shutil
import subprocess
import sys
import threading
import uuid
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import pytest
from playwright.sync_api import sync_playwright

KEYCOMP = str(Path(sys.executable).with_name("keycomp"))
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@contextmanager
def chromium():
    path = next(
        filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
    )
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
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
        self.data_dir, self.environment = data_dir, environment
        self.output, self._lines = [], queue.Queue()
        self.process = subprocess.Popen(
            [KEYCOMP, command, "--port", "0", "--data-dir", str(data_dir)],
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self):
        for line in self.process.stdout:
            self.output.append(line)
            self._lines.put(line)
        self._lines.put(None)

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
def launched(command, data_dir):
    with own_services() as environment:
        site = Launched(command, data_dir, environment)
        try:
            site.url = site.wait_for(r"ready at (\S+)/")[1]
            yield site
        finally:
            site.stop()
