import json

import pytest

from apps.config.cli import main
from apps.examples import BUDGETS

FG5_221 = BUDGETS / "icag-2005" / "FG5-221.csv"


def test_json_lists_the_budgets_in_order(capsys):
    assert main(["budget", str(FG5_221), "--json"]) == 0
    instrument, site = json.loads(capsys.readouterr().out)["budgets"]
    assert instrument["name"] == "FG5-221: Instrumental uncertainty"
    assert (instrument["unit"], instrument["dof"], len(instrument["warnings"])) == ("m/s²", 12, 1)
    assert instrument["correction"] == pytest.approx(-1.72e-8, abs=1e-12)
    assert site["U"] == site["k"] * site["u"] == pytest.approx(5.2e-8, abs=0.05e-8)


def test_infinite_degrees_of_freedom_are_null(capsys):
    main(["budget", str(BUDGETS / "vibration-by-band.csv"), "--json"])
    assert [one["dof"] for one in json.loads(capsys.readouterr().out)["budgets"]] == [None] * 3


def test_table_shows_both_figures_and_a_broken_chain(capsys, tmp_path):
    path = tmp_path / "b.csv"
    sheet = FG5_221.read_bytes()
    path.write_bytes(sheet.replace(b"2.1E-08,,,,4.4E-16,1.0E+00,4.4E-16", b"3E-08,,,,,1,9E-16"))
    assert main(["budget", str(path)]) == 0
    output = " ".join(capsys.readouterr().out.split())
    assert "Laser beam verticality stated 1.70e-04 1.26e-09" in output
    assert "but “FG5-221: Instrumental uncertainty” gives 2.11e-08 m/s²" in output


def test_missing_file_exits_with_2(capsys, tmp_path):
    assert main(["budget", str(tmp_path / "absent.csv")]) == 2
    assert "absent.csv" in capsys.readouterr().err


def test_a_question_comes_first_and_a_saved_mapping_settles_it(capsys, tmp_path):
    sheet, saved = tmp_path / "b.csv", tmp_path / "m.json"
    sheet.write_text("Source;u;Zzz\nA;3;2\nB;4;0.5")
    assert main(["budget", str(sheet), "--save-mapping", str(saved)]) == 0
    assert capsys.readouterr().out.startswith("Question: ")
    mapping = json.loads(saved.read_text())
    mapping["tables"][0]["columns"] |= {"B": "standard", "C": "sensitivity"}
    saved.write_text(json.dumps(mapping))
    assert main(["budget", str(sheet), "--mapping", str(saved), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["questions"], found["budgets"][0]["u"]) == ([], pytest.approx(40**0.5))
