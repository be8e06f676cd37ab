import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from filelock import FileLock, Timeout

from apps.config import installation
from apps.config.backup import archive
from apps.config.backup.restoring import restore
from apps.config.cli import audit
from apps.metrology.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a file from `keycomp backup`")
    installation.add_data_dir(parser, installation.default_data_dir())


def run(arguments: Namespace) -> int:
    """Exits with 1 if the backup was restored, but what it holds does not verify."""
    in_production = os.environ.get("KEYCOMP_PRODUCTION") == "1"
    in_a_folder = not os.environ.get("KEYCOMP_S3_BUCKET")
    if in_production and in_a_folder and installation.overrides_environment(arguments.data_dir):
        advice = installation.where_the_site_is(arguments.data_dir)
        raise InputError(f"The site would not find its files in {arguments.data_dir}. {advice}")
    with archive.opened(arguments.file) as backup:
        installation.open_installation(arguments.data_dir)
        try:
            with FileLock(arguments.data_dir / "launcher.lock", timeout=0):
                restore(backup)
        except Timeout:
            raise InputError(f"KeyComp is running on {arguments.data_dir}. Stop it.") from None
    print(f"Restored {backup.manifest}.")
    files_are_intact = check_files()
    changed = audit.run(Namespace(**vars(arguments), identifier=None, head=None, json=False))
    return int(changed or not files_are_intact)


def check_files() -> bool:
    """The audit passes over a file that no row points to any more, such as a removed figure."""
    from apps.records.models import StoredFile

    lost = [file.path for file in StoredFile.objects.iterator() if not file.is_intact()]
    lines = [f"{path} is missing or was changed." for path in lost]
    print(f"Stored files: {'CHANGED' if lost else 'intact'}", *lines, sep="\n  ")
    return not lost
