import json
import re
import shutil

import pytest

from apps.config.cli import main
from apps.examples import CASES
from apps.formats.folder import open_folder
from apps.formats.problems import ReadError


def run(capsys, *words):
    status = main(list(map(str, words)))
    return status, *capsys.readouterr()


def test_an_unknown_language_through_a_saved_mapping(tmp_path, capsys):
    sheet, saved = tmp_path / "a.csv", tmp_path / "a.json"
    sheet.write_text("Labor;Wert;Unsicherheit\nNIST;10,1;0,2\nPTB;10,3;0,2")
    status, _, error = run(capsys, "consensus", sheet, "--save-mapping", saved)
    assert (status, "in English" in error, "--mapping FILE" in error) == (2, True, True)
    mapping = json.loads(saved.read_text())
    for column, role in (("B", "value"), ("C", "u")):
        mapping["tables"][0]["columns"][column]["role"] = role
    saved.write_text(json.dumps(mapping))
    printed = json.loads(run(capsys, "consensus", sheet, "--mapping", saved, "--json")[1])
    assert printed["questions"] == []
    assert [printed[key] for key in ("value", "U")] == pytest.approx([10.2, 0.4 / 2**0.5])
    sheet.write_text("Labor;Unsicherheit;Wert\nNIST;0,2;10,1\nPTB;0,2;10,3")
    status, text, _ = run(capsys, "consensus", sheet, "--mapping", saved, "--save-mapping", saved)
    assert (status, text.startswith("Question: "), "expects “Wert”" in text) == (0, True, True)
    assert "expects “Wert”" in run(capsys, "consensus", sheet, "--mapping", saved)[1]


@pytest.mark.parametrize(
    ("option", "name", "cause"),
    [
        ("--mapping", "a.csv", "a mapping is JSON"),
        ("--mapping", "none.json", "cannot be read"),
        ("--save-mapping", "a.csv", "the sheet itself"),
        ("--save-mapping", "none/a.json", "cannot be written"),
    ],
)
def test_bad_paths(option, name, cause, tmp_path, capsys):
    (sheet := tmp_path / "a.csv").write_text(text := "lab,value,u\nA,1,1")
    status, _, error = run(capsys, "consensus", sheet, option, tmp_path / name)
    assert (status, cause in error, sheet.read_text()) == (2, True, text)


def test_a_folders_question_is_settled_by_its_mapping(tmp_path, capsys):
    folder = shutil.copytree(CASES / "coomet-m-g-s1", tmp_path / "folder")
    sheet, saved = folder / "results/GBT.csv", folder / "mappings/results/GBT.csv.json"
    sheet.write_text(sheet.read_text("utf-8").replace("Standard unc", "Unc"), "utf-8")
    status, text, _ = run(capsys, "evaluate", folder, "--json")
    assert (status, "results/GBT.csv, column" in json.loads(text)["questions"][0]) == (0, True)
    with pytest.raises(ReadError, match="a standard or an expanded"):
        open_folder(folder)
    saved.parent.mkdir(parents=True)
    assert run(capsys, "read", sheet, "--save-mapping", saved)[1].startswith("Question: ")
    answered = re.sub('"question": "[^"]*"', '"confirmed": true', saved.read_text("utf-8"))
    saved.write_text(answered, "utf-8")
    assert (
        json.loads(run(capsys, "read", sheet, "--mapping", saved, "--json")[1])["questions"] == []
    )
    assert open_folder(folder).snapshot == open_folder(CASES / "coomet-m-g-s1").snapshot
