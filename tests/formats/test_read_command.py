import json

from apps.config.cli import main
from apps.examples import CASES
from tests.formats.annex_b.rows import HEADINGS, row
from tests.formats.makers import as_text

GBT = str(CASES / "coomet-m-g-s1/results/GBT.csv")


def test_json(capsys):
    assert main(["read", GBT, "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    expected = {
        **{
            "instrument": "GBT",
            "site": "INRiM.2",
            "start": "2015-12-17T16:30:00Z",
            "end": "2015-12-19T10:20:00Z",
        },
        **{
            "g": 980533569.6,
            "height_m": 0.718,
            "vgg": None,
            "reproducibility": None,
            "u": 10.4,
            "dof": None,
        },
    }
    assert expected.items() <= printed["observations"][0].items()
    assert printed["warnings"] == []


def test_table(capsys):
    assert main(["read", GBT]) == 0
    assert "cm → m" in capsys.readouterr().out


def test_bad_input_names_the_place_and_the_way_out(tmp_path, capsys):
    path = tmp_path / "b.csv"
    path.write_bytes(as_text([HEADINGS, row(date="03/10/2016")]))
    assert main(["read", str(path), "--json"]) == 2
    printed = capsys.readouterr()
    assert (printed.out, "b.csv, row 2, column A (Date)" in printed.err) == ("", True)
    assert main(["read", str(path), "--date-order", "day-first"]) == 0
