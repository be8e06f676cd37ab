import hashlib
import json
import shutil

import pytest

from apps.config.cli import main
from apps.examples import CASES
from apps.reports.package.building import build_package
from tests.reports.documents import FINAL, case


@pytest.fixture
def package(tmp_path):
    path = tmp_path / "data.zip"
    path.write_bytes(build_package(*case("coomet-m-g-s1"), FINAL))
    return path


def test_confirms_and_prints_the_packages_own_hash(package, capsys):
    assert main(["verify", str(package)]) == 0
    printed = capsys.readouterr().out
    assert "Confirmed" in printed
    assert hashlib.sha256(package.read_bytes()).hexdigest() in printed


def test_an_unpacked_or_repacked_package_works_too(package, tmp_path):
    shutil.unpack_archive(package, tmp_path / "unpacked")
    again = shutil.make_archive(tmp_path / "again", "zip", tmp_path, "unpacked")
    assert main(["verify", str(tmp_path / "unpacked")]) == 0
    assert main(["verify", again]) == 0


def test_refutes_with_exit_status_1(package, tmp_path, capsys):
    shutil.unpack_archive(package, tmp_path / "unpacked")
    results = tmp_path / "unpacked/results/GBT.csv"
    results.write_bytes(results.read_bytes().replace(b"569.6", b"579.6"))
    assert main(["verify", str(tmp_path / "unpacked"), "--json"]) == 1
    verdict = json.loads(capsys.readouterr().out)
    assert verdict["confirmed"] is False
    assert verdict["discrepancies"][0].startswith("results/GBT.csv")
    assert main(["verify", str(tmp_path / "unpacked")]) == 1
    assert "Refuted" in capsys.readouterr().out


@pytest.mark.parametrize("path", ["coomet-m-g-s1", "coomet-m-g-s1/sites.csv", "absent.zip"])
def test_anything_else_is_bad_input(path, capsys):
    assert main(["verify", str(CASES / path)]) == 2
    assert path in capsys.readouterr().err
