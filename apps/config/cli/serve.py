import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from django.conf import settings
from django.urls import reverse

from apps.config import installation, launcher


def add_arguments(parser: ArgumentParser) -> None:
    launcher.add_port(parser)
    installation.add_data_dir(parser, installation.default_data_dir())
    parser.add_argument(
        "--host", default=launcher.LOOPBACK, help="the address to listen on (default: loopback)"
    )


def run(arguments: Namespace) -> int:
    os.environ.pop("KEYCOMP_DEMO", None)
    return launcher.launch(arguments.host, arguments.port, arguments.data_dir, _first_run)


def _first_run() -> Iterator[str]:
    from apps.accounts import administration

    if administration.needs_administrator():
        page = reverse("accounts:first_run", args=[administration.first_run_secret()])
        yield f"First, create the administrator's account: {settings.SITE_URL}{page}"
