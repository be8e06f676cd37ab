"""The backup commands of docs/hosting.md, run as they are printed."""

import os
import re
import subprocess
import zipfile
from pathlib import Path

import pytest

from tests.deploy.stack import ROOT
from tests.processes import KEYCOMP, own_services

MANUAL = (ROOT / "docs/hosting.md").read_text()
OLD_BACKUP = ROOT / "tests/released/0.1.0/backup.zip"


def printed(heading):
    return re.search(rf"^#+ {heading}\n.*?```sh\n(.*?)```", MANUAL, re.DOTALL | re.MULTILINE)[1]


def files_in(path):
    with zipfile.ZipFile(path) as backup:
        return sum(name.startswith("files/") for name in backup.namelist())


class Shell:
    """With a site's environment: in production where the suite has its services."""

    def __init__(self, environment, folder):
        self.folder = folder
        self.environment = environment | {
            "PATH": f"{Path(KEYCOMP).parent}{os.pathsep}{os.environ['PATH']}",
            "KEYCOMP_DATA_DIR": str(folder / "var"),
        }
        self.in_production = {"DATABASE_URL", "REDIS_URL"} <= environment.keys()
        if self.in_production:
            self.environment |= {
                "KEYCOMP_PRODUCTION": "1",
                "KEYCOMP_URL": "https://keycomp.example.org",
                "KEYCOMP_SECRET_KEY": os.urandom(32).hex(),
            }
        folder.mkdir()

    def run(self, script):
        options = {"cwd": self.folder, "env": self.environment, "text": True}
        return subprocess.run(["sh", "-ec", script], capture_output=True, **options)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with own_services() as environment:
        shell = Shell(environment, tmp_path_factory.mktemp("manual") / "old")
        restored = shell.run(f"keycomp restore '{OLD_BACKUP}'")
        assert restored.returncode == 0, restored.stdout + restored.stderr
        yield shell


def test_the_printed_backup_holds_every_file_and_restores(site, tmp_path):
    made = site.run(printed("Backups"))
    assert made.returncode == 0, made.stderr
    [backup] = site.folder.glob("keycomp-*.zip")
    assert files_in(backup) == files_in(OLD_BACKUP) > 0
    with own_services() as environment:
        new = Shell(environment, tmp_path / "new")
        backup.rename(new.folder / re.search(r"\S+\.zip", printed("Restoring"))[0])
        restored = new.run(printed("Restoring"))
        assert restored.returncode == 0, restored.stdout + restored.stderr
        assert any((new.folder / "var/files").iterdir())


def test_no_printed_command_names_a_folder_that_the_environment_would_not():
    commands = re.findall(r"keycomp (?:backup|restore|audit)\b.*", MANUAL)
    assert len(commands) >= 6
    assert [command for command in commands if "--data-dir" in command] == []


def test_a_folder_that_is_not_the_sites_is_refused_and_not_made(site):
    refused = site.run("keycomp backup wrong.zip --data-dir keycomp-data")
    assert refused.returncode == 2
    assert "Leave --data-dir out" in refused.stderr
    assert not {"wrong.zip", "keycomp-data"} & set(os.listdir(site.folder))  # noqa: PTH208
    if site.in_production:
        refused = site.run(f"keycomp restore '{OLD_BACKUP}' --data-dir new-data")
        assert (refused.returncode, "would not find its files" in refused.stderr) == (2, True)


def test_a_backup_with_none_of_the_files_is_made_only_on_demand(site):
    (files := site.folder / "var/files").rename(away := site.folder / "unmounted")
    try:
        refused = site.run("keycomp backup bare.zip")
        assert (refused.returncode, "none of the site's stored files" in refused.stderr) == (
            2,
            True,
        )
        assert not (site.folder / "bare.zip").exists()
        assert site.run("keycomp backup bare.zip --even-without-files").returncode == 1
        assert files_in(site.folder / "bare.zip") == 0
    finally:
        away.rename(files)
