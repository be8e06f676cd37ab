"""Work in a forked process, which gives its memory back when it ends. No Django."""

import multiprocessing
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import TypeVar

from apps.metrology.errors import InputError

_T = TypeVar("_T")


def forked(items: Iterator[_T]) -> Iterator[_T]:
    """The items of a generator that starts now, in a process that never outlives this one.

    Its `InputError` is raised here. Close the database connection first.
    """
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_send, args=[items, sender])
    process.start()
    sender.close()
    return _receive(receiver, process)


def _send(items: Iterator[object], sender: Connection) -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        for item in items:
            sender.send(item)
    except InputError as error:
        sender.send(error)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _receive(receiver: Connection, process: BaseProcess) -> Iterator[_T]:
    with receiver, suppress(EOFError):
        while not isinstance(item := receiver.recv(), InputError):
            yield item
        raise item
    process.join()
    if process.exitcode:
        sys.exit(f"KeyComp cannot go on: a process of its own ended with {process.exitcode}.")
