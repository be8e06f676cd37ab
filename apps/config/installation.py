"""Opening an installation from the command line."""

import os
from argparse import ArgumentParser
from pathlib import Path

import django
from django.core.exceptions import ImproperlyConfigured
from django.db import OperationalError, connection

from apps.metrology.errors import InputError


def add_data_dir(parser: ArgumentParser, default: str = "keycomp-data") -> None:
    parser.add_argument(
        "--data-dir",
        type=Path,
        default=Path(default),
        help=f"where the database, files and mail are kept (default: {default})",
    )


def default_data_dir() -> str:
    return os.environ.get("KEYCOMP_DATA_DIR", "keycomp-data")


def open_installation(data_dir: Path) -> None:
    """Set up Django on this data directory, for this process and its children."""
    os.environ["KEYCOMP_DATA_DIR"] = str(data_dir.resolve())
    os.environ["DJANGO_SETTINGS_MODULE"] = "apps.config.settings"
    try:
        django.setup()
        connection.ensure_connection()
    except ImproperlyConfigured as error:
        raise InputError(str(error)) from None
    except OperationalError as error:
        raise InputError(f"The database cannot be reached: {error}") from None
    except OSError as error:
        raise InputError(f"{data_dir} cannot be used for data: {error.strerror}.") from None
