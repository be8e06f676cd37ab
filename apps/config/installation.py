"""Opening an installation from the command line."""

import gc
import logging
import os
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor
from django.urls import reverse

from apps.config import environment
from apps.metrology.errors import InputError

SETTINGS = "apps.config.settings"


def add_data_dir(parser: ArgumentParser, default: str = "keycomp-data") -> None:
    parser.add_argument(
        "--data-dir",
        type=Path,
        default=Path(default),
        help=f"where the database, files and mail are kept (default: {default})",
    )


def default_data_dir() -> str:
    return os.environ.get("KEYCOMP_DATA_DIR", "keycomp-data")


def make_data_dir(data_dir: Path) -> Path:
    """Name the data directory to this process and its children, and create it if need be."""
    os.environ["KEYCOMP_DATA_DIR"] = str(data_dir.resolve())
    with _explained():
        return environment.data_dir()


def open_installation(data_dir: Path) -> None:
    """Set up Django on this data directory, for this process and its children."""
    make_data_dir(data_dir)
    _set_up()


def open_existing(data_dir: Path) -> None:
    """The same for a command that needs a site to be there. A wrong name creates nothing."""
    if os.environ.get("DATABASE_URL"):
        is_there = data_dir.is_dir() or bool(os.environ.get("KEYCOMP_S3_BUCKET"))
    else:
        is_there = (data_dir / environment.SQLITE_FILE).is_file()
    if not is_there:
        raise InputError(f"There is no installation in {data_dir}. {where_the_site_is(data_dir)}")
    open_installation(data_dir)


def where_the_site_is(data_dir: Path) -> str:
    """Advice for one who named the wrong folder. Ask before the installation is opened."""
    if overrides_environment(data_dir):
        return f"Leave --data-dir out: KEYCOMP_DATA_DIR says {default_data_dir()}."
    return "Give the site's environment, or name its folder with --data-dir."


def overrides_environment(data_dir: Path) -> bool:
    named = os.environ.get("KEYCOMP_DATA_DIR")
    return bool(named) and Path(str(named)).resolve() != data_dir.resolve()


def require_migrated() -> None:
    executor = MigrationExecutor(connection)
    if not executor.loader.applied_migrations:
        raise InputError("This database holds no installation. Check DATABASE_URL and --data-dir.")
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise InputError(
            "The database is from an earlier version. Start the site once, or run "
            "`keycomp migrate` in production."
        )


def open_production() -> None:
    """Set up Django from the environment alone, which must then be fit for production."""
    os.environ["KEYCOMP_PRODUCTION"] = "1"
    _set_up()
    logging.captureWarnings(True)


def join_production() -> None:
    """The same for a process that needs the tables to be up to date, and that may fork."""
    open_production()
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise InputError("The database is not up to date. Run `keycomp migrate` first.")
    connection.close()


def process_count(variable: str, default: int) -> int:
    with _explained():
        return environment.whole_number(variable, default, least=1)


def first_run_link() -> str | None:
    """Where the first administrator is created, for as long as there is none."""
    from apps.accounts import administration

    if not administration.needs_administrator():
        return None
    page = reverse("accounts:first_run", args=[administration.first_run_secret()])
    return f"{settings.SITE_URL}{page}"


def _set_up() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = SETTINGS
    with _explained():
        load_django()
        connection.ensure_connection()


def check_settings() -> None:
    with _explained():
        import_module(SETTINGS)


def load_django() -> None:
    gc.disable()  # imports make many objects and no garbage
    try:
        django.setup()
    finally:
        gc.enable()


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except ImproperlyConfigured as error:
        raise InputError(str(error)) from None
    except OperationalError as error:
        raise InputError(f"The database cannot be reached: {error}") from None
    except OSError as error:
        folder = default_data_dir()
        raise InputError(f"{folder} cannot be used for data: {error.strerror}.") from None
