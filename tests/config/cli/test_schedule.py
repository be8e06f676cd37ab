import json

import pytest

from apps.config.cli import main


def schedule(*flags, **changes):
    options = {"sites": "A,B,C,D", "sessions": "3,2", "occupations": "3", "nights": "3"} | changes
    try:
        return main(["schedule", *(f"--{key}={text}" for key, text in options.items()), *flags])
    except SystemExit as stop:
        return stop.code


def test_json_numbers_sessions_and_nights_from_one(capsys):
    assert schedule("--json") == 0
    assignments = json.loads(capsys.readouterr().out)["assignments"]
    assert {(a["instrument"], a["session"], a["night"]) for a in assignments} == {
        (f"AG-{i}", 1 if i <= 3 else 2, night) for i in range(1, 6) for night in (1, 2, 3)
    }
    assert len({(a["session"], a["night"], a["site"]) for a in assignments}) == 15


def test_tables(capsys):
    assert schedule() == 0
    output = capsys.readouterr().out
    assert output.count("AG-5") == 3
    assert "Sum of squared overlaps: 45" in output


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sites": "A,,B"}, "--sites: name 2 of 'A,,B' is empty"),
        ({"sites": "A,B,A"}, "Site A is listed 2 times"),
        ({"sessions": "3,x"}, "--sessions: 'x' is not a whole number"),
        ({"sessions": "400,400"}, "800 instruments"),
        ({"nights": "0"}, "--nights: '0' is not a whole number from 1"),
        ({"nights": "2"}, "one site a night"),
        ({"sessions": "5"}, "one instrument a night"),
    ],
)
def test_bad_arguments(capsys, change, message):
    assert schedule("--json", **change) == 2
    output = capsys.readouterr()
    assert message in output.err
    assert not output.out
