import os
import stat
import threading
from datetime import UTC, datetime
from decimal import Decimal
from types import SimpleNamespace
from unittest import mock

import pytest
from allauth.account.models import EmailAddress
from django.apps import apps
from django.contrib.sessions.models import Session
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import connection
from django.db.models import JSONField, Value

from apps.comparisons.designs import network
from apps.config import environment
from apps.config.backup import archive, tables
from apps.config.backup.restoring import restore
from apps.config.backup.saving import back_up
from apps.config.cli.restore import check_files
from apps.mail import outbox
from apps.mail.models import Letter
from apps.metrology.errors import InputError
from apps.records.models import StoredFile
from apps.submissions import holding
from tests.cast import Cast, person
from tests.deploy.bucket import mock_bucket
from tests.processes import keycomp
from tests.submissions.steps import submit_all

pytestmark = pytest.mark.django_db(transaction=True)


def everything():
    """Each row as its repr, which shows a decimal's trailing zeros and a time's microseconds."""
    models = [model for model in apps.get_models(include_auto_created=True) if model != Session]
    return {
        model._meta.label: [repr(row) for row in model._base_manager.order_by("pk").values_list()]
        for model in models
    }


def lose_everything():
    for file in StoredFile.objects.all():
        default_storage.delete(file.path)
    call_command("flush", interactive=False)


def put_back(path):
    with archive.opened(path) as backup:
        restore(backup)


def test_every_row_and_file_returns_exactly(tmp_path):
    cast = Cast(require_budget=True)
    network.save_site(cast.viewer("pilot"), name="Å 𝔤 \\N", b=Decimal("-308.600000000000000010"))
    submit_all(cast)
    holding.hold(cast.viewer("alpha"), [("bytes", bytes(range(256)) * 5000)])
    cast.set(created_at=datetime(2026, 3, 29, 1, 2, 3, 999, UTC), title="null")
    cast.set(import_notes=Value(None, JSONField()))
    EmailAddress.objects.create(user=cast.users["alpha"], email="alpha@example.org")
    stored = StoredFile.store("large", os.urandom(3 << 20))
    before = everything()

    path = tmp_path / "backup.zip"
    assert back_up(path)[1] == []
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    if connection.vendor == "postgresql":  # move to an embedded installation, and back
        embedded = SimpleNamespace(data_dir=tmp_path / "data", environment={})
        restored = keycomp(embedded, "restore", path)
        assert restored.stdout.endswith("files: intact\nTEST-K1: intact\n"), restored.stderr
        path.unlink()
        assert keycomp(embedded, "backup", path).returncode == 0
    lose_everything()
    put_back(path)

    assert everything() == before
    assert stored.is_intact()
    added = EmailAddress.objects.create(user=cast.users["beta"], email="beta@example.org")
    assert added.pk > EmailAddress.objects.get(user=cast.users["alpha"]).pk


def test_files_move_from_a_disk_to_a_bucket_and_back(tmp_path, settings, monkeypatch):
    StoredFile.store("small", b"g,979622743.1")
    StoredFile.store("large", os.urandom(9 << 20))  # a bucket takes it in parts
    on_disk, before = settings.STORAGES, everything()
    files = {file.path: file.read() for file in StoredFile.objects.all()}
    assert back_up(tmp_path / "disk.zip")[1] == []
    lose_everything()
    with mock_bucket() as s3, monkeypatch.context() as patch:
        patch.setenv("KEYCOMP_S3_BUCKET", "keycomp")
        settings.STORAGES = on_disk | {"default": environment.files(tmp_path)}
        put_back(tmp_path / "disk.zip")
        stored = {path: s3.get_object(Bucket="keycomp", Key=path)["Body"].read() for path in files}
        assert stored == files
        assert back_up(tmp_path / "bucket.zip")[1] == []
        lose_everything()
    settings.STORAGES = on_disk
    put_back(tmp_path / "bucket.zip")
    assert everything() == before
    assert {file.path: file.read() for file in StoredFile.objects.all()} == files


def test_a_writer_neither_waits_for_a_backup_nor_appears_in_it(tmp_path):
    def write():
        outbox.send_text(["a@example.org"], "Meanwhile", "Text")
        StoredFile.store("meanwhile", b"bytes")
        connection.close()

    def dump_after_a_write(model, dump=tables.dump):
        if model._meta.db_table == "mail_letter":
            writer = threading.Thread(target=write)
            writer.start()
            writer.join(30)
            assert not writer.is_alive()
        return dump(model)

    with mock.patch.object(tables, "dump", dump_after_a_write):
        manifest, _ = back_up(tmp_path / "backup.zip")
    assert Letter.objects.count() == 1
    assert (manifest.tables["mail_letter"].rows, manifest.files) == (0, [])


def test_lost_files_are_named_and_the_rest_is_saved(tmp_path, capsys):
    gone, changed, kept = (StoredFile.store(name, name.encode()) for name in "abc")
    default_storage.delete(gone.path)
    with default_storage.open(changed.path, "wb") as file:
        file.write(b"other")
    manifest, faults = back_up(tmp_path / "backup.zip")
    assert set(faults) == {
        f"The stored file {gone.path} is missing.",
        f"The stored file {changed.path} was changed.",
    }
    assert set(manifest.files) == {changed.path, kept.path}
    assert not check_files()
    printed = capsys.readouterr().out
    assert [file.path in printed for file in (gone, changed, kept)] == [True, True, False]


def test_a_backup_that_fails_leaves_no_file_and_none_is_replaced(tmp_path):
    full = OSError(28, "No space left on device")
    with mock.patch("os.fsync", side_effect=full), pytest.raises(InputError, match="No space"):
        back_up(tmp_path / "backup.zip")
    assert list(tmp_path.iterdir()) == []
    (tmp_path / "backup.zip").write_text("earlier")
    with pytest.raises(InputError, match="exists already"):
        back_up(tmp_path / "backup.zip")


def test_an_older_backup_replaces_no_data_and_is_migrated_forward_whole_or_not_at_all(tmp_path):
    """allauth's later migrations put addresses in lower case, and then alter their table."""
    files = [StoredFile.store(name, name.encode() * 9) for name in "abc"]
    EmailAddress.objects.create(user=person("alpha"), email="Alpha@Example.org")
    try:
        call_command("migrate", "account", "0005", verbosity=0)
        back_up(tmp_path / "backup.zip")
    finally:
        call_command("migrate", verbosity=0)
    with pytest.raises(InputError, match="holds data"):
        put_back(tmp_path / "backup.zip")
    lose_everything()
    empty, saved = everything(), []

    def save_two(name, content, save=default_storage.save):
        if len(saved) == 2:
            raise OSError(28, "No space left on device")
        saved.append(save(name, content))

    with mock.patch.object(default_storage, "save", save_two):  # noqa: SIM117
        with pytest.raises(InputError, match=r"Nothing was restored.*No space"):
            put_back(tmp_path / "backup.zip")
    assert everything() == empty
    assert not any(default_storage.exists(file.path) for file in files)

    with default_storage.open(saved[0], "wb") as cut_short:  # as a power cut leaves it
        cut_short.write(b"a")
    put_back(tmp_path / "backup.zip")
    assert all(file.is_intact() for file in files)
    assert EmailAddress.objects.get().email == "alpha@example.org"
