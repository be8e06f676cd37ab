import json
import zipfile
from datetime import UTC, datetime

import pytest

from apps.config.backup import archive
from apps.config.backup.restoring import restore
from apps.metrology.errors import InputError

FILE = "files/ab/abc"


@pytest.fixture
def path(tmp_path):
    with archive.creating(tmp_path / "backup.zip") as writer:
        writer.add(FILE, [b"some ", b"bytes"])
        when, migrations = datetime(2026, 1, 1, tzinfo=UTC), [("mail", "9999_later")]
        writer.finish(archive.Manifest(1, "9.0", when, migrations, {}, writer.sha256))
    return tmp_path / "backup.zip"


def contents(path):
    with archive.opened(path) as backup, backup.open(FILE) as file:
        return backup.manifest, file.read()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({FILE: b"some bites"}, f"{FILE} does not match its hash"),
        ({FILE: None}, f"{FILE} is missing"),
        ({"files/more": b""}, "files/more is not in its manifest"),
        ({"manifest.json": None}, "not a KeyComp backup"),
        ({"manifest.json": '{"keycomp_backup": 1, "version": "1"}'}, "missing required field"),
        ({"manifest.json": json.dumps({"keycomp_backup": 2, "version": "9.0"})}, "9.0.*format 2"),
    ],
)
def test_a_changed_archive_is_refused_with_the_cause(path, change, cause):
    with zipfile.ZipFile(path) as packed:
        members = {name: packed.read(name) for name in packed.namelist()} | change
    with zipfile.ZipFile(path, "w") as packed:
        for name, data in members.items():
            if data is not None:
                packed.writestr(name, data)
    with pytest.raises(InputError, match=cause):
        contents(path)


def test_no_changed_byte_and_no_cut_gives_other_contents(path):
    whole, expected, refused = path.read_bytes(), contents(path), 0
    for place in range(len(whole)):
        flipped = whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :]
        for damaged in (flipped, whole[:place]):
            path.write_bytes(damaged)
            try:
                assert contents(path) == expected
            except InputError:
                refused += 1
    assert refused > 1.5 * len(whole)


def test_a_later_versions_backup_asks_for_an_upgrade(path):
    with archive.opened(path) as backup, pytest.raises(InputError, match=r"9999_later\. Upgrade"):
        restore(backup)
