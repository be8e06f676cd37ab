import io
import zipfile
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from apps.comparisons import audit
from apps.comparisons.models import Comparison
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import viewer_of
from apps.evaluations.snapshot import current_snapshot
from apps.examples import CASES
from apps.formats.folder import read_folder
from apps.imports.folders import IMPORTED
from apps.metrology.evaluation import evaluate
from tests.cast import person


def zipped(case, change=lambda name, data: data):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path in filter(lambda path: path.is_file(), (CASES / case).rglob("*")):
            name = path.relative_to(CASES).as_posix()
            if (data := change(name, path.read_bytes())) is not None:
                archive.writestr(name, data)
    return SimpleUploadedFile("folder.zip", packed.getvalue())


@pytest.fixture
def pilot(db):
    client = Client()
    client.user = person("pilot", may_open_comparisons=True)
    client.force_login(client.user)
    return client


@pytest.mark.parametrize("case", sorted(path.name for path in CASES.iterdir()))
def test_the_site_evaluates_an_imported_folder_as_the_command_line_does(pilot, case):
    pilot.post("/import/", {"file": zipped(case)})
    comparison = Comparison.objects.get()
    assert comparison.stage == Stage.EVALUATION
    on_site = current_snapshot(viewer_of(pilot.user, comparison))
    in_folder = read_folder(CASES / case)
    assert on_site.notes == (*in_folder.notes, IMPORTED)
    assert set(on_site.participants) == set(
        in_folder.participants
    )  # the site lists the pilot first
    assert replace(on_site, notes=in_folder.notes, participants=in_folder.participants) == in_folder
    assert evaluate(on_site) == evaluate(in_folder)
    assert list(audit.verify(comparison)) == []


def test_a_bad_folder_names_the_row_and_stores_nothing(pilot):
    def damage(name, data):
        return data.replace(b'"10,4"', b"0") if name.endswith("results/GBT.csv") else data

    page = pilot.post("/import/", {"file": zipped("coomet-m-g-s1", damage), "identifier": "Kept"})
    assert "results/GBT.csv, row 2" in page.text
    assert "greater than zero" in page.text
    assert 'value="Kept"' in page.text
    assert not Comparison.objects.exists()


def test_a_folder_imports_twice_only_under_another_identifier(pilot):
    pilot.post("/import/", {"file": zipped("coomet-m-g-s1")})
    assert "exists already" in pilot.post("/import/", {"file": zipped("coomet-m-g-s1")}).text
    pilot.post("/import/", {"file": zipped("coomet-m-g-s1"), "identifier": "COPY"})
    assert Comparison.objects.count() == 2


def test_a_folder_with_no_results_is_a_set_up_to_go_on_from(pilot):
    without = zipped("simulated-tmgo", lambda name, data: None if "/results/" in name else data)
    pilot.post("/import/", {"file": without})
    comparison = Comparison.objects.get()
    assert (comparison.stage, comparison.import_notes) == (Stage.PREPARATION, [])
    assert comparison.sites.count() == 8
