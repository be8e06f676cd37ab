import pytest

from tests.accounts.steps import later


@pytest.fixture(autouse=True)
def _codes_outlast_the_test():
    with later():
        yield
