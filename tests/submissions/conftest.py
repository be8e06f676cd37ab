import pytest

from apps.comparisons.stages import Stage
from tests.submissions import steps


@pytest.fixture
def gravimeter(cast):
    """Alpha's, with submissions open."""
    cast.jump_to(Stage.MEASUREMENT)
    return steps.register(cast, "alpha")


@pytest.fixture
def closed(cast):
    steps.submit_all(cast)
    cast.jump_to(Stage.EVALUATION)
    return cast
