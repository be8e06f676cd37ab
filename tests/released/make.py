"""Make this version's fixtures, once, when it is released: `python -m tests.released.make`."""

import os
import sys
import tempfile
from pathlib import Path
from unittest import mock

from apps import __version__
from apps.config import installation
from apps.config.backup.saving import back_up

FOLDER = Path(__file__).with_name(__version__)
STAND_IN = b"/* Stands in for plotly.js, which is 5 MB and not ours to keep here. */\n"


def make():
    from django.apps import apps
    from django.core.management import call_command

    from apps.reports.render import html
    from tests.released.contents import fill

    call_command("migrate", verbosity=0)
    asset = html._asset
    with mock.patch.object(html, "_asset", lambda n: STAND_IN if "plotly" in n else asset(n)):
        published = fill()
    ours = (model for model in apps.get_models() if model.__module__.startswith("apps."))
    if empty := [model._meta.label for model in ours if not model._base_manager.exists()]:
        sys.exit(f"Give these a row in contents.py first: {', '.join(empty)}.")
    FOLDER.mkdir()
    for report in published:
        package = report.files.get(format="package").file.read()
        (FOLDER / f"{report.comparison.design}-package.zip").write_bytes(package)
    print(back_up(FOLDER / "backup.zip")[0])


if __name__ == "__main__":
    if FOLDER.exists():
        sys.exit(f"{FOLDER} exists. A released version's fixtures are never made again.")
    for name in list(os.environ):
        if name.startswith("KEYCOMP_") or name in ("DATABASE_URL", "REDIS_URL"):
            del os.environ[name]
    os.environ["KEYCOMP_URL"] = "https://keycomp.example.org"
    with tempfile.TemporaryDirectory() as scratch:
        installation.open_installation(Path(scratch))
        make()
