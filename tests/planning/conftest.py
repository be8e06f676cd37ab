from datetime import UTC, datetime

import pytest
import time_machine

from apps.comparisons import extensions, protocol
from tests.cast import sent_mail


@pytest.fixture
def clock():
    """Stopped at noon on Monday, 7 January 2030. `clock("2030-03-01 12:00")` moves it, in UTC."""
    with time_machine.travel(datetime(2030, 1, 7, 12, tzinfo=UTC), tick=False) as traveller:
        yield lambda text: traveller.move_to(datetime.fromisoformat(text).replace(tzinfo=UTC))


@pytest.fixture
def owing(clock, cast, monkeypatch):
    """All three institutes owe the protocol's approval, and no other app asks for anything."""
    only = [one for one in extensions.DELIVERABLES if one.key == "protocol"]
    monkeypatch.setattr(extensions, "DELIVERABLES", only)
    version = protocol.issue(cast.viewer("pilot"), "protocol.pdf", b"The protocol")
    cast.approve = lambda who: protocol.approve(cast.viewer(who), version)
    sent_mail()
    return cast
