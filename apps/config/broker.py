"""The embedded broker: kombu's folder queue, with messages that appear whole or not at all."""

import time
import uuid
from pathlib import Path
from typing import Any

from kombu.transport import filesystem
from kombu.utils.json import dumps


class Channel(filesystem.Channel):
    # The stubs name the second argument differently in two base classes.
    def _put(self, queue: str, payload: object, **kwargs: Any) -> None:  # type: ignore[override]
        # kombu writes in place, and a worker that reads the file meanwhile crashes.
        partial = Path(self.data_folder_out) / f"{time.time_ns()}_{uuid.uuid4()}.partial"
        partial.write_text(dumps(payload), encoding="utf-8")
        partial.replace(partial.with_suffix(f".{queue}.msg"))


class Transport(filesystem.Transport):
    Channel = Channel
