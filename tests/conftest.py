import pytest

from tests.cast import Cast


@pytest.fixture
def cast(db):
    return Cast()


@pytest.fixture
def artefact_cast(db):
    return Cast("artefact", "TEST-K2")
