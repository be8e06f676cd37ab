import logging
from argparse import ArgumentParser, Namespace

from django.core.management import call_command
from django.db import connection

from apps.config import installation

logger = logging.getLogger(__name__)
_LOCK = int.from_bytes(b"KeyComp")


def add_arguments(parser: ArgumentParser) -> None:
    """The environment says everything."""


def run(arguments: Namespace) -> int:
    installation.open_production()
    from apps.accounts import administration

    with connection.cursor() as cursor:
        # Machines that start together take turns. The lock ends with the connection.
        cursor.execute("SELECT pg_advisory_lock(%s)", [_LOCK])
    call_command("migrate", verbosity=0)
    logger.info("The database is up to date.")
    if administration.needs_administrator():
        logger.warning("There is no administrator yet. Run `keycomp administrator`.")
    return 0
