"""Keeps child processes running until told to stop."""

import logging
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

logger = logging.getLogger(__name__)

_GRACE_SECONDS = 10
_LONGEST_PAUSE = 30


@dataclass
class Child:
    name: str
    command: Sequence[str]
    descriptors: Sequence[int] = ()
    process: subprocess.Popen[bytes] | None = None
    started_at: float = 0
    restart_at: float = 0
    pause: float = 0.25
    is_waiting: bool = False

    def keep_running(self) -> None:
        now = time.monotonic()
        if self.process and (status := self.process.poll()) is not None:
            # One that dies at once, again and again, waits longer each time.
            lasted = now - self.started_at > _LONGEST_PAUSE
            self.pause = 0.5 if lasted else min(self.pause * 2, _LONGEST_PAUSE)
            if status:  # a worker that has grown large ends by itself, with 0
                logger.warning("The %s process ended (%s); restarting it.", self.name, status)
            self.finish(0)
            self.restart_at = now + self.pause
        if self.process is None and now >= self.restart_at:
            self.start()
        if self.is_waiting and self.process and self.process.stdin:
            self.is_waiting = False
            with suppress(BrokenPipeError):
                self.process.stdin.write(b"\n")

    def start(self) -> None:
        """The child loads its code, then waits for a byte from `keep_running`."""
        self.started_at, self.is_waiting = time.monotonic(), True
        # In a session of its own, Ctrl+C reaches the child once, through the supervisor.
        self.process = subprocess.Popen(  # noqa: S603
            self.command,
            bufsize=0,
            stdin=subprocess.PIPE,
            pass_fds=self.descriptors,
            start_new_session=True,
        )

    def finish(self, seconds: float) -> None:
        if self.process is None:
            return
        with self.process as process:
            try:
                process.wait(seconds)
            except subprocess.TimeoutExpired:
                process.kill()
        self.process = None


def supervise(children: Sequence[Child], on_tick: Callable[[], None]) -> None:
    """Run until SIGINT, SIGTERM or SIGHUP, then give the children time to finish their work."""
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN or number != signal.SIGHUP:  # nohup
            signal.signal(number, lambda *_: stop.set())
    try:
        while not stop.is_set():
            for child in children:
                child.keep_running()
            on_tick()
            time.sleep(0.1)
    finally:
        for child in children:
            if child.process:
                child.process.terminate()
        deadline = time.monotonic() + _GRACE_SECONDS
        for child in children:
            child.finish(max(deadline - time.monotonic(), 0))
