import hashlib
import io
import json
import zipfile
from dataclasses import replace

import pytest

from apps.formats.folder import open_folder_zip
from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from apps.metrology.snapshot import SubmittedBudgets
from apps.reports.package.building import build_package
from apps.reports.package.verification import verify_files
from tests.reports.documents import FINAL, NETWORKS, THREE, artefacts, case

RESULTS = "evaluation/results.json"


def unpacked(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture(scope="module")
def package():
    return unpacked(build_package(*case("simulated-tmgo"), FINAL))


def rehashed(files):
    manifest = json.loads(files.pop("manifest.json"))
    manifest["sha256"] = {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    return files | {"manifest.json": json.dumps(manifest).encode()}


def edited(files, path, old, new):
    assert old in files[path]
    return files | {path: files[path].replace(old, new, 1)}


def findings(files):
    return "\n".join(verify_files(files).discrepancies)


def test_an_untouched_package_is_confirmed(package):
    verdict = verify_files(package)
    assert verdict.confirmed
    assert verdict.figures > 1000


@pytest.mark.parametrize("name", NETWORKS)
def test_a_package_imports_as_the_same_comparison(name):
    snapshot, result = case(name)
    content = build_package(snapshot, result, FINAL)
    assert open_folder_zip(content, "package.zip").snapshot == snapshot
    assert content == build_package(snapshot, result, FINAL)


def test_changed_missing_and_added_files_are_named(package):
    files = edited(package, "README.txt", b"KeyComp", b"Other") | {"extra.txt": b""}
    del files["schedule.csv"]
    assert [line.split(":")[0] for line in verify_files(files).discrepancies] == [
        "README.txt",
        "extra.txt",
        "schedule.csv",
    ]


@pytest.mark.parametrize(
    ("path", "old", "new", "named"),
    [
        ("results/AG-1.csv", b"979622761.2", b"979622761.3", "AG-1"),
        ("results/AG-1.csv", b",2.4,", b",2.5,", "AG-1"),
        ("results/AG-1.csv", b"979622761.2", b"words", "results/AG-1.csv"),
        ("sites.csv", b"-322.3", b"-322.4", "reference_values (AG) value"),
        ("comparison.toml", b'"weighted"', b'"unweighted"', "method"),
        ("evaluation/degrees_of_equivalence.csv", b"AG-4,12.", b"AG-4,2.", "(AG-4) d"),
        ("evaluation/degrees_of_equivalence.csv", b",no\n", b",yes\n", "in_reference"),
        ("evaluation/reference_values.csv", b"site,value,u", b"site,value,U", "(AG) u"),
        (RESULTS, b'"in_reference": false', b'"in_reference": true', "in_reference"),
        (RESULTS, b"{", b"[", RESULTS),
    ],
)
def test_tampering_is_refuted_even_with_fresh_hashes(package, path, old, new, named):
    found = findings(rehashed(edited(package, path, old, new)))
    assert named in found
    assert "SHA-256" not in found


@pytest.mark.parametrize(
    ("shift", "confirmed"), [(0.001, False), (float("nan"), False), (2e-7, True)]
)
def test_a_nanogal_in_ten_digits_is_noticed_and_rounding_noise_is_not(package, shift, confirmed):
    stored = json.loads(package[RESULTS])
    stored["result"]["reference_values"][0]["value"] += shift
    assert (
        verify_files(rehashed(package | {RESULTS: json.dumps(stored).encode()})).confirmed
        == confirmed
    )


def test_dropping_a_result_or_all_results_is_refuted(package):
    stored = json.loads(package[RESULTS])
    del stored["result"]["degrees_of_equivalence"][3]
    assert "13 entries" in findings(rehashed(package | {RESULTS: json.dumps(stored).encode()}))
    assert "missing" in findings(rehashed({k: v for k, v in package.items() if k != RESULTS}))


def test_a_damaged_manifest_is_bad_input(package):
    with pytest.raises(InputError, match=r"manifest\.json"):
        verify_files(package | {"manifest.json": b"{}"})


def test_a_package_is_not_built_from_anothers_results():
    other = evaluate(artefacts(THREE | {"A": ("1.01", "0.20")}))
    with pytest.raises(InputError, match="do not follow"):
        build_package(artefacts(THREE), other, FINAL)


def test_a_package_has_no_suspects_and_nothing_of_those_left_out():
    results = THREE | {"D": ("3.0", "0.2"), "E": ("7.7777", "0.2")}
    accepted = tuple(
        SubmittedBudgets(owner=name, accepted_as_document="Signed.") for name in "ABCD"
    )
    snapshot = artefacts(results, require_budget=True, budgets=accepted)
    result = evaluate(snapshot, "median")
    assert result.suspects
    files = unpacked(build_package(snapshot, result, replace(FINAL, method="median")))
    assert not any(b"7.7777" in content for content in files.values())
    assert json.loads(files[RESULTS])["result"]["suspects"] == []
    assert b'method = "median"' in files["comparison.toml"]
