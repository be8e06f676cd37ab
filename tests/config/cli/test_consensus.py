import csv
import json

import pytest

from apps.config.cli import main
from tests.shared_data import shared

DATASETS = [
    "bipm_ri_k1_co60_nicob",
    "ccem_rf_k25w",
    "ccl_k1_gauge_1mm",
    "ccqm_k25_pcb28",
    "ccqm_k30_lead_in_wine",
    "cct_k7_water_triple_point",
]


@pytest.fixture
def solve(capsys):
    def solve(dataset, method, *options):
        path = shared("scalar") / f"{dataset}.csv"
        assert main(["consensus", str(path), "--method", method, "--json", *options]) == 0
        return json.loads(capsys.readouterr().out)

    return solve


@pytest.mark.parametrize("dataset", DATASETS)
def test_agrees_with_metafor_and_metrology(dataset, solve):
    with (shared("scalar") / "expected.csv").open() as file:
        (expected,) = (row for row in csv.DictReader(file) if row["dataset"] == dataset)
    mean = solve(dataset, "weighted-mean")
    test = mean["consistency"]
    found = {"wm": mean["value"], "wm_u": mean["u"], "Q": test["chi_squared"], "p": test["p_value"]}
    for key, method in (("dl", "dersimonian-laird"), ("mp", "mandel-paule")):
        result = solve(dataset, method)
        found |= {
            f"{key}_mean": result["value"],
            f"{key}_u": result["u"],
            f"{key}_tau": result["tau"],
        }
    assert found == pytest.approx({key: float(expected[key]) for key in found}, rel=1e-9, abs=0)
    both = zip(
        mean["degrees_of_equivalence"], solve(dataset, "lcs")["degrees_of_equivalence"], strict=True
    )
    dropped = [a["participant"] for a, b in both if a["in_reference"] and not b["in_reference"]]
    assert "+".join(dropped) == expected["lcs_dropped"]


def test_the_published_power_moderated_mean_with_repeated_laboratories(solve):
    result = solve("bipm_sir_co60", "power-moderated")
    assert (round(result["value"], 1), round(result["u"], 1)) == (7062.0, 2.3)
    rows = [(row["participant"], row["in_reference"]) for row in result["degrees_of_equivalence"]]
    assert (len(rows), rows[:2]) == (67, [("AECL", False), ("AECL", True)])


@pytest.mark.parametrize("seed", "123")
def test_the_bootstrap_is_within_5_percent_of_nists(solve, seed):
    rows = solve("ccqm_k25_pcb28", "dersimonian-laird", "--seed", seed)["degrees_of_equivalence"]
    published = [3.76, 3.48, 3.60, 3.36, 3.29, 3.29]
    assert [row["U_bootstrap"] for row in rows] == pytest.approx(published, rel=0.05)


@pytest.fixture
def command(tmp_path, capsys):
    def command(text, *options):
        (tmp_path / "point.csv").write_text(text)
        return main(["consensus", str(tmp_path / "point.csv"), *options]), *capsys.readouterr()

    return command


def test_prints_a_table(command):
    text = "lab,value,u,in_kcrv\nA,10,0.3,1\nB,11,0.4,1\nC,20,1,0\n"
    status, out, _ = command(text)
    assert status == 0
    assert "Reference value: 10.36 ± 0.24 (k = 1)" in out
    assert ["C", "*", "9.6", "2.1", "4.69", "0.000", "NO"] in [
        row.split() for row in out.splitlines()
    ]
    assert "Bootstrap U95" in command(text, "--method", "mandel-paule")[1]


def test_no_two_agreeing_is_an_answer(command):
    status, out, _ = command("lab,value,u\nA,0,1\nB,10,1\n", "--method", "lcs", "--json")
    assert (status, json.loads(out)["value"]) == (0, None)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("lab,value,u\nA,1,1\nB,2,0\n", [], "point.csv, row 3, column C"),
        ("lab,value,u\nA,1,1\nB,2,1e-90\n", [], "point.csv, row 3"),
        ("lab,value,u,in_kcrv\nA,1,1,0\n", [], "no result in the reference"),
        ("lab,value,u\nA,1,1\n", ["--method", "best"], "Choose from: weighted-mean, lcs"),
    ],
)
def test_bad_input_exits_with_2(command, text, options, message):
    status, out, error = command(text, *options)
    assert (status, out) == (2, "")
    assert message in error
