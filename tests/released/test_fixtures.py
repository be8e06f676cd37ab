"""What each released version wrote still opens. If this fails, mend the code, never the files."""

import hashlib
import html
import io
import re
import zipfile
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client

from apps import __version__
from apps.accounts.models import User
from apps.comparisons import audit
from apps.comparisons.models import Comparison
from apps.comparisons.viewer import viewer_of
from apps.config.backup import archive
from apps.config.backup.restoring import restore
from apps.config.cli import main
from apps.evaluations.snapshot import current_snapshot
from apps.formats.folder import open_folder_zip
from apps.metrology.evaluation import evaluate
from apps.records.models import StoredFile
from apps.reports.models import ReportFile
from tests.cast import PASSWORD, person, run_jobs, sent_mail

HERE = Path(__file__).parent
BACKUPS, PACKAGES = sorted(HERE.glob("*/backup.zip")), sorted(HERE.glob("*/*-package.zip"))
_ID = r"[0-9a-f]{8}-[0-9a-f-]{27}"


def name(path):
    return path.relative_to(HERE).as_posix()


def test_this_version_has_its_fixtures():
    made = {path.name for path in (HERE / __version__).glob("*.zip")}
    assert made == {"backup.zip", "network-package.zip", "artefact-package.zip"}


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("path", BACKUPS, ids=name)
def test_a_backup_migrates_and_opens_whole(path):
    with archive.opened(path) as backup:
        restore(backup)
    with connection.cursor() as cursor:
        for table in backup.manifest.tables.keys() & connection.introspection.table_names():
            cursor.execute(f"SELECT count(*) FROM {table}")
            assert cursor.fetchone()[0] >= backup.manifest.tables[table].rows, table
    assert sum(file.is_intact() for file in StoredFile.objects.all()) == len(backup.manifest.files)

    pilot = Client()
    pilot.post("/accounts/login/", {"login": "pilot@example.org", "password": PASSWORD})
    assert [job.state for job in run_jobs()] == ["done"], "the job that was waiting"
    assert sent_mail()
    assert {each.design for each in Comparison.objects.all()} == {"network", "artefact"}
    for comparison in Comparison.objects.all():
        assert list(audit.verify(comparison)) == []
        if comparison.report_versions.exists():
            assert len(_walk(pilot, comparison.get_absolute_url())) > 25
            _open_reports(pilot, comparison)


def _walk(client, start):
    """Follow the links within a comparison, to one page of each kind."""
    seen, waiting = {start}, [start]
    while waiting:
        answer = client.get(address := waiting.pop(), follow=True)
        assert answer.status_code == 200, address
        if not answer.streaming and answer["Content-Type"].startswith("text/html"):
            for link in re.findall(f'href="({start}[^"#]*)', answer.text):
                if (kind := re.sub(rf"{_ID}|\?.*", "", link)) not in seen:
                    seen.add(kind)
                    waiting.append(html.unescape(link))
    return seen


def _open_reports(client, comparison):
    for row in ReportFile.objects.filter(version__comparison=comparison):
        if row.format in ("page", "asset"):
            query = {"asset": row.file.name} if row.format == "asset" else {}
            answer = client.get(comparison.url("reports:read", row.version_id), query)
        else:
            answer = client.get(comparison.url("reports:file", row.pk))
        assert hashlib.sha256(answer.getvalue()).hexdigest() == row.file.sha256


@pytest.mark.parametrize("path", PACKAGES, ids=name)
def test_a_data_package_verifies_and_imports(path, db, client):
    assert main(["verify", str(path)]) == 0
    client.force_login(person("pilot", may_open_comparisons=True))
    client.post("/import/", {"file": SimpleUploadedFile(path.name, path.read_bytes())})
    imported = current_snapshot(viewer_of(User.objects.get(), Comparison.objects.get()))
    assert evaluate(imported) == evaluate(open_folder_zip(path.read_bytes(), path.name).snapshot)


@pytest.mark.parametrize("path", BACKUPS + PACKAGES, ids=name)
def test_no_fixture_names_a_folder_of_the_machine_that_made_it(path):
    def check(data, place):
        assert not re.search(rb"/(tmp|home|root|Users|work)/|site-packages", data), place
        if data.startswith(b"PK\3\4"):
            with zipfile.ZipFile(io.BytesIO(data)) as packed:
                for member in packed.namelist():
                    check(packed.read(member), f"{place}/{member}")

    check(path.read_bytes(), path.name)
