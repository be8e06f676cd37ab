"""No input raises anything but the reader's own error."""

import random
import re
from contextlib import suppress
from dataclasses import replace

import pytest

from apps.formats.annex_a import read_annex_a
from apps.formats.annex_b import read_annex_b
from apps.formats.consensus import read_consensus
from apps.formats.folder import open_folder_files, write_folder
from apps.formats.problems import ReadError
from apps.formats.protocol.heights import read_height_differences
from apps.formats.protocol.schedule import read_schedule
from apps.formats.tables import read_tables
from apps.formats.variation import read_gravity_variation
from tests.formats.folder.test_writer import full_artefact, full_network
from tests.formats.tables.test_g_report import FG5
from tests.formats.test_variation import GGP, TSF

TRIALS = 100
PIECES = [
    *(
        "",
        "0",
        "-1",
        "1e59",
        "1e-59",
        "9" * 30,
        "x",
        "-",
        '"',
        ",",
        ";",
        "\n",
        "[]",
        "{}",
        "true",
        "²",
    ),
    *(
        "inf",
        "0001-01-01",
        "9999-12-31T23:59:59-12:00",
        "01/02/2016",
        "24:00",
        "%",
        "[[link]]",
        "=",
        "é",
    ),
]


def mutated(text, chance):
    pieces = re.split(r"([,\n:= ])", text)
    for _ in range(chance.randint(1, 3)):
        pieces[chance.randrange(len(pieces))] = chance.choice(PIECES)
    return "".join(pieces).encode()


@pytest.mark.parametrize(
    ("reader", "text"),
    [
        (read_annex_b, FG5),
        (read_annex_a, "Manufacturer,A\nModel,B,C\nReference height / cm,121"),
        (read_consensus, "lab,value,U,k,dof,in_kcrv\nA,1,2,2,4,1\nB,1,2,2,,0"),
        (read_schedule, "Site,2016-10-03,2016-10-04\nAG,X1,X2\nAH,X2,X1"),
        (read_schedule, "Night,AG,AH\n2016-10-03,X1,X2\n2016-10-04,X2,X1"),
        (read_height_differences, "from_m,to_m,dg_uGal,u_uGal\n0.25,1.25,-310,1"),
        (None, TSF),
        (None, GGP),
        (None, "date,time,g_uGal\n2022-05-13,00:00,1.5\n2022-05-13,00:01,1.6"),
        (None, "time,g_uGal\n2022-05-13 00:00,1.5\n2022-05-13T00:01+00:00,1.6"),
    ],
    ids=range(10),
)
def test_single_files(reader, text):
    chance, refused = random.Random(1), 0
    for _ in range(TRIALS):
        data = mutated(text, chance)
        with suppress(ReadError):
            reading = (
                reader(read_tables(data, "f")) if reader else read_gravity_variation(data, "f")
            )
            assert reading.rows or reading.errors
            refused += bool(reading.errors)
    assert refused


@pytest.mark.parametrize("make", [full_network, full_artefact])
def test_folders(make):
    written = write_folder(replace(make(), budgets=()))
    others = [name for name in written if name.startswith("results/")][1:]
    files = {name: data for name, data in written.items() if name not in others}
    chance, refused = random.Random(1), 0
    for _ in range(TRIALS):
        name = chance.choice([*files, *["comparison.toml"] * 5])
        try:
            open_folder_files(files | {name: mutated(files[name].decode(), chance)})
        except ReadError:
            refused += 1
    assert 0 < refused < TRIALS
