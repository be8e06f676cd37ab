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
        (["--method", "bayes-gauss"], "needs 3 results in the reference, and has only 2. Use: "),
        (["--method", "mean", "--coverage", "student"], "needs the uncertainty from “scatter”"),
        (["--expand", "0"], "--expand: must be greater than zero"),
    ],
)
def test_bad_options(options, cause, table, capsys):
    assert main(["consensus", str(table), *options]) == 2
    assert cause in capsys.readouterr().err


def test_the_text_has_students_k_and_the_advice(table, capsys):
    options = ["--method", "mean", "--uncertainty", "scatter", "--coverage", "student"]
    assert main(["consensus", str(table), *options]) == 0
    printed = capsys.readouterr().out
    assert "U: 25 (k = 12.7)" in printed
    assert "Methods that suit: dersimonian-laird" in printed
    assert solve(capsys, table, "--advice")["advice"]["checks"][0]["p_value"] < 0.05
