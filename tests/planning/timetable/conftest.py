import pytest

from apps.comparisons.stages import Stage
from tests.planning import steps


@pytest.fixture
def network(clock, cast):
    """In registration, with the instruments A-1, A-2 and B-1."""
    cast.jump_to(Stage.REGISTRATION)
    for who, name in (("alpha", "A-1"), ("alpha", "A-2"), ("beta", "B-1")):
        steps.add_instrument(cast, who, name)
    return cast
