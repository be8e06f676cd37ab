import pytest

from apps.config.application import tune_collector
from tests.cast import Cast


def pytest_collection_finish():
    tune_collector()


@pytest.fixture
def cast(db):
    return Cast()


@pytest.fixture
def artefact_cast(db):
    return Cast("artefact", "TEST-K2")
