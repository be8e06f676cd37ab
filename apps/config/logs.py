"""Log lines that an administrator may read: no measured value, and no secret from an address."""

import json
import logging
import re
import traceback
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

_ADDRESS = re.compile(r"/\S+")
# What Celery says of a task, less its arguments, its result and the text of its error.
_OF_A_TASK = ("name", "id", "description")


def configuration(structured: bool) -> dict[str, Any]:
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"safe": {"()": JsonFormatter if structured else Formatter}},
        "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "safe"}},
        "root": {"handlers": ["console"], "level": "WARNING"},
        "loggers": {
            "apps": {"level": "INFO" if structured else "WARNING"},
            "django": {"level": "ERROR"},
            "gunicorn.error": {"level": "INFO"},
            "multiprocessing": {"handlers": ["console"], "propagate": False},  # Celery's pool
            "waitress.queue": {"level": "ERROR"},
        },
    }


class Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = f"{self.formatTime(record)} {record.levelname} {record.name}: {_message(record)}"
        error = _error(record)
        return f"{line}\n{error['traceback']}{error['error']}" if error else line


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "pid": record.process,
            "message": _message(record),
        }
        return json.dumps(line | getattr(record, "facts", {}) | _error(record))


def _message(record: logging.LogRecord) -> str:
    """Libraries quote addresses and the texts of errors in their messages: both are taken out."""
    ours = record.name.startswith("apps.")
    text = str(_without_text(record.msg))
    with suppress(TypeError, ValueError, KeyError):  # or logging would print the arguments raw
        if isinstance(record.args, Mapping):
            text %= {k: v if ours or k in _OF_A_TASK else "…" for k, v in record.args.items()}
        elif record.args:
            text %= tuple(map(_without_text, record.args))
    return text if ours else _ADDRESS.sub("/…", text)


def _without_text(value: object) -> object:
    return type(value).__name__ if isinstance(value, BaseException) else value


def _error(record: logging.LogRecord) -> dict[str, str]:
    """Where it failed and the error's type. Its text is left out: it may quote a result."""
    kind, _, trace = record.exc_info or (None, None, None)
    if kind is None:
        return {}
    return {
        "error": f"{kind.__module__}.{kind.__qualname__}",
        "traceback": "".join(traceback.format_tb(trace)),
    }
