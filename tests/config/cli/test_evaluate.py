import json
import re
import shutil

import pytest

from apps.config.cli import main
from apps.examples import CASES
from apps.formats.folder import read_folder


@pytest.fixture
def output(capsys):
    def output(case, *options):
        assert main(["evaluate", str(CASES / case), *options]) == 0
        return capsys.readouterr().out

    return output


def test_json_of_a_network(output):
    result = json.loads(output("simulated-onsala", "--method", "correlated", "--json"))
    assert result["method"] == "correlated"
    assert result["observations"][0].keys() >= {"instrument", "site", "g", "u"}
    assert result["reference_values"][0].keys() >= {"site", "value", "u"}
    assert result["degrees_of_equivalence"][0].keys() >= {"participant", "d", "U", "in_reference"}
    assert result["pairwise"][0].keys() >= {"first", "second", "d", "U"}


def test_json_of_artefacts(output):
    result = json.loads(output("ccauv-v-k5", "--json"))
    point = result["points"][1]
    assert (result["method"], point["series"], point["point"]) == ("lcs", "SE-magnitude", 12.5)
    assert (round(point["value"], 3), round(2 * point["u"], 3)) == (126.594, 0.085)
    assert point["degrees_of_equivalence"][0].keys() >= {"participant", "d", "U", "in_reference"}


@pytest.mark.parametrize(
    ("case", "line"),
    [
        ("coomet-m-g-s1", "GBT − IMGC-02: −21.5 ± 23.2 µGal (k = 2), equivalent"),
        ("simulated-onsala", "These results are simulated."),
        ("ccauv-v-k5", "SE-magnitude at 10 Hz\nReference value: 126.571 ± 0.042 fC/(m/s²) (k = 1)"),
    ],
)
def test_prints_tables(output, case, line):
    assert line in output(case)


def test_a_disconnected_network_exits_with_2(tmp_path, capsys):
    folder = shutil.copytree(CASES / "coomet-m-g-s1", tmp_path / "case")
    results, sites = folder / "results" / "GBT.csv", folder / "sites.csv"
    results.write_bytes(results.read_bytes().replace(b"INRiM.2", b"Cellar"))
    sites.write_bytes(sites.read_bytes() + b"Cellar,,,-300,,\n")
    assert main(["evaluate", str(folder), "--json"]) == 2
    out, error = capsys.readouterr()
    assert not out
    assert "GBT on Cellar; IMGC-02 on INRiM.2" in error


@pytest.mark.parametrize(
    ("case", "point"),
    [("drift", 10), ("loops", "1 mm steel"), ("masses", None), ("cylinders", None)],
)
def test_json_of_dependent_results(output, case, point):
    result = json.loads(output(f"simulated-{case}", "--json"))
    first = result["points"][0]
    own = first["degrees_of_equivalence"][0]
    assert (first["point"], result["questions"]) == (point, [])
    assert own["value"] - own["reference"] == pytest.approx(own["d"])
    assert own["u_reference"] > 0
    if case == "drift":
        assert first["link"]["degrees_of_equivalence"][0].keys() == {"participant", "d", "U"}


def test_uncorrected_drift_is_printed_first(tmp_path, capsys):
    folder = shutil.copytree(CASES / "simulated-drift", tmp_path / "case")
    settings = folder / "comparison.toml"
    settings.write_bytes(re.sub(rb"\[drift\].*?\n\n", b"", settings.read_bytes(), flags=re.S))
    assert main(["evaluate", str(folder)]) == 0
    out = capsys.readouterr().out
    assert out.startswith("Warning: The monitoring of magnitude shows significant drift")
    assert out.count("significant drift") == 1


def test_an_open_question_comes_first_and_stops_a_report(tmp_path, capsys):
    folder = shutil.copytree(CASES / "simulated-cylinders", tmp_path / "case")
    (folder / "results" / "Laboratory 2.csv").write_text(
        "series,value,uncertainty\nCO2,398.32,0.16\n"
    )
    assert main(["evaluate", str(folder)]) == 0
    assert capsys.readouterr().out.startswith("Question: results/Laboratory 2.csv")
    assert main(["evaluate", str(folder), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["questions"]
    assert main(["report", str(folder), "--out", str(tmp_path / "report.html")]) == 2
    assert "To settle a question" in capsys.readouterr().err
    with pytest.warns(UserWarning, match="Laboratory 2"):
        read_folder(folder)
