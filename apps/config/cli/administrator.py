from argparse import ArgumentParser, Namespace

from apps.config import installation
from apps.metrology.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    """The environment says everything."""


def run(arguments: Namespace) -> int:
    """A command of its own, because what `migrate` prints ends up in a log."""
    installation.join_production()
    if (link := installation.first_run_link()) is None:
        raise InputError("There is an administrator, who can appoint others on the site.")
    print(f"Create the administrator's account: {link}")
    return 0
