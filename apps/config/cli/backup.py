import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from apps.config import installation
from apps.config.backup.saving import back_up


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the zip file to create")
    installation.add_data_dir(parser, installation.default_data_dir())


def run(arguments: Namespace) -> int:
    """Exits with 1 if the backup was made, but a stored file was missing or changed."""
    installation.open_installation(arguments.data_dir)
    manifest, faults = back_up(arguments.file)
    print(f"{arguments.file} holds {manifest}.")
    for fault in faults:
        print(f"keycomp backup: {fault} An earlier backup may have it.", file=sys.stderr)
    return int(bool(faults))
