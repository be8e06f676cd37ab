import os
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from apps.config import installation
from apps.config.backup.saving import NoFiles, back_up
from apps.metrology.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the zip file to create")
    parser.add_argument(
        "--even-without-files",
        action="store_true",
        help="save the database although none of its stored files is found",
    )
    installation.add_data_dir(parser, installation.default_data_dir())


def run(arguments: Namespace) -> int:
    """Exits with 1 if the backup was made, but a stored file was missing or changed."""
    advice = installation.where_the_site_is(arguments.data_dir)
    installation.open_existing(arguments.data_dir)
    from apps.jobs import heartbeats

    try:
        manifest, faults = back_up(arguments.file, needs_files=not arguments.even_without_files)
    except NoFiles:
        place = os.environ.get("KEYCOMP_S3_BUCKET") or arguments.data_dir
        raise InputError(
            f"No backup was made: {place} holds none of the site's stored files. {advice}",
            "If they are all lost, --even-without-files saves the database.",
        ) from None
    if not faults:
        heartbeats.record("backup")
    print(f"{arguments.file} holds {manifest}.")
    for fault in faults:
        print(f"keycomp backup: {fault} An earlier backup may have it.", file=sys.stderr)
    return int(bool(faults))
