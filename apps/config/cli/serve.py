import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from apps.config import installation, launcher


def add_arguments(parser: ArgumentParser) -> None:
    launcher.add_port(parser)
    installation.add_data_dir(parser, installation.default_data_dir())
    parser.add_argument(
        "--host", default=launcher.LOOPBACK, help="the address to listen on (default: loopback)"
    )


def run(arguments: Namespace) -> int:
    os.environ.pop("KEYCOMP_DEMO", None)
    count = installation.process_count("KEYCOMP_WEB_PROCESSES", 2)
    return launcher.launch(arguments.host, arguments.port, arguments.data_dir, _first_run, count)


def _first_run() -> Iterator[str]:
    if link := installation.first_run_link():
        yield f"First, create the administrator's account: {link}"
