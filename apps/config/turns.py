"""Requests take turns in a web process.

Python runs one thread at a time. With many under way, each takes longer, and whoever holds a
comparison's lock keeps everybody else waiting for as long.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class Turns:
    """`at_once` may go ahead. A turn ends after `seconds`, so a slow upload holds nobody up."""

    def __init__(self, at_once: int, seconds: float) -> None:
        self._at_once, self._seconds = at_once, seconds
        self._ends: dict[int, float] = {}  # by thread
        self._changed = threading.Condition()
        self._queue = threading.Lock()  # or a newcomer could pass those who wait

    @contextmanager
    def taken(self) -> Iterator[None]:
        with self._queue, self._changed:
            while (wait := self._until_free()) > 0:
                self._changed.wait(wait)
            self._ends[threading.get_ident()] = time.monotonic() + self._seconds
        try:
            yield
        finally:
            with self._changed:
                del self._ends[threading.get_ident()]
                self._changed.notify()

    def _until_free(self) -> float:
        ends = sorted(self._ends.values())
        return ends[-self._at_once] - time.monotonic() if len(ends) >= self._at_once else 0
