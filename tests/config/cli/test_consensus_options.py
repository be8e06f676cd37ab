import csv
import json

import pytest

from apps.config.cli import main
from tests.shared_data import shared


def solve(capsys, path, *options):
    assert main(["consensus", str(path), "--json", *map(str, options)]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.fixture
def table(tmp_path):
    (path := tmp_path / "a.csv").write_text("lab,value,u\nA,1,1\nB,5,1")
    return path


def test_codata_with_its_correlations_and_expansion(capsys):
    folder = shared("published/codata-g")
    options = ("--method", "generalised-mean", "--correlations", folder / "correlations.csv")
    found = solve(capsys, folder / "results.csv", *options, "--expand", "3.9")
    assert [found["value"], found["u"]] == pytest.approx([6.67430, 0.00015], abs=5e-6)


def test_an_assigned_value_gives_the_official_degrees_of_equivalence(capsys):
    folder = shared("published/ccqm-k88-lead")
    options = ("--method", "assigned", "--value", "197.2", "--U", "0.9")
    found = solve(capsys, folder / "results.csv", *options)
    official = list(csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines()))
    assert found["U"] == pytest.approx(0.9)
    for each, row in zip(found["degrees_of_equivalence"], official, strict=True):
        expected = [float(row["d_official"]), float(row["U_official"])]
        assert [each["d"], each["U"]] == pytest.approx(expected, abs=0.0051), row["lab"]


def test_expansion_by_the_birge_ratio(table, capsys):
    found = solve(capsys, table, "--method", "weighted-mean", "--expand", "birge")
    assert [found["expansion"], found["u"], found["U"]] == pytest.approx([8**0.5, 2, 4])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--value", "1"], "belong to --method assigned"),
        (["--method", "assigned", "--value", "1"], "give --value and --U"),
        (["--expand", "0"], "--expand: must be greater than zero"),
    ],
)
def test_bad_options(options, cause, table, capsys):
    assert main(["consensus", str(table), *options]) == 2
    assert cause in capsys.readouterr().err
