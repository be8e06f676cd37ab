import pytest

from apps.config.application import tune_collector
from apps.config.frames import with_room
from tests.cast import Cast
from tests.replaying import made_once

# Started first, so that no worker is left alone with one of them at the end.
LONGEST = (
    "tests/blindness/test_sweep_artefact.py",
    "tests/blindness/test_sweep_network.py",
    "tests/pages/test_accessibility.py",
    "tests/examples/",
    "tests/recovery/",
    "tests/config/backup/",
    "tests/blindness/",
    "tests/deploy/",
    "tests/pages/",
    "tests/test_",
)
# These start KeyComp's own processes, which take their database and broker from the environment.
WITH_PROCESSES = (
    "tests/config/",
    "tests/deploy/",
    "tests/examples/",
    "tests/recovery/",
    "tests/released/",
)
# They read every page for what it shows. Other tests make the same queries on both databases.
SWEEPS = ("tests/blindness/test_sweep_", "tests/blindness/test_non_interference.py")


def can_differ_by_database(item):
    if item.get_closest_marker("browser") or item.nodeid.startswith((*SWEEPS, "tests/config/cli/")):
        return False
    fixtures = {"db", "transactional_db", "django_db_setup"}.intersection(item.fixturenames)
    return bool(
        fixtures or item.get_closest_marker("django_db") or item.nodeid.startswith(WITH_PROCESSES)
    )


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    for item in filter(can_differ_by_database, items):
        item.add_marker("services")
    result = yield
    # A stable sort, so each file keeps the order that pytest-django gave its tests.
    items.sort(key=lambda item: [not item.nodeid.startswith(start) for start in LONGEST])
    return result


def pytest_collection_finish():
    tune_collector()


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_protocol(item, nextitem):
    runner = item.config.pluginmanager.get_plugin("runner")
    return with_room(runner.pytest_runtest_protocol, item, nextitem)


@pytest.fixture
def cast(db):
    return made_once(Cast)


@pytest.fixture
def artefact_cast(db):
    return made_once(Cast, "artefact", "TEST-K2")
