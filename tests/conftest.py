import gc

import pytest

from tests.cast import Cast


def pytest_collection_finish():
    """As the web process does: or the collector walks every imported module again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture
def cast(db):
    return Cast()


@pytest.fixture
def artefact_cast(db):
    return Cast("artefact", "TEST-K2")
