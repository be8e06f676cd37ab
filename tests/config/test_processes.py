import time
from types import SimpleNamespace

import pytest

from apps.config.processes import _takes_callers


@pytest.mark.parametrize(
    ("requests", "since_the_last", "takes"),
    [([], 0, True), ([1, 0, 0], 0, True), ([1, 1, 0], 0, False), ([1, 1, 0], 60, True)],
)
def test_a_busy_web_process_takes_a_new_connection_only_now_and_then(
    requests, since_the_last, takes, time_machine
):
    time_machine.move_to(1_000_000, tick=False)
    made = time.time() - since_the_last
    channels = [SimpleNamespace(requests=[None] * n, creation_time=made) for n in requests]
    server = SimpleNamespace(
        active_channels=dict(enumerate(channels)), adj=SimpleNamespace(threads=2)
    )
    assert _takes_callers(server, lambda: True) == takes
    assert not _takes_callers(server, lambda: False)
