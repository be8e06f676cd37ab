"""Whatever the readers of results accept survives writing to a folder and reading back."""

import random
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal as D

from apps.examples import CASES
from apps.formats.annex_b import NetworkContext, read_annex_b
from apps.formats.artefact_results import ArtefactContext, read_results
from apps.formats.cells import CellError, StoredNumber, read_name
from apps.formats.folder import open_folder_files, read_folder, write_folder
from apps.formats.protocol.points import parse_point
from apps.formats.tables import Table
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Series
from apps.metrology.network import snapshot as network
from apps.metrology.snapshot import Participant

TRIALS = 150
# Like headings, summaries, notes, units, figures, formulas and separators.
WORDS = [
    *("Site", "Date", "k", "U", "u", "g", "Value", "value", "series", "point", "Correction"),
    *("uSelf-attraction", "self-attraction", "Mean", "Total", "Note: a, b; c", "Temperature"),
    *("Unit", "mg", "Mg", "%", "1,5", "1.234", "10", "1 kg", "k=2", "-", "NA", "#1", "*", "(a)"),
    *(
        "=1+1",
        "'x",
        "@a",
        'a"b',
        "a|b",
        "a;b;c;d",
        "a",
        "A",
        "计量 院",
        "---",
        "UTC+8",
        "2026-01-01",
    ),
    *("sep=;", "10 ± 2", "x  y", "Budget", "distribution", "é", "é", "1e5", "95 %"),
]
TEXTS = [*WORDS, "", "A\nB", "A\r\nB", "A\rB", "A\r\r\nB", "A\n\nB", "A\tB", "A\u2028B", '"\n"']
IDENTITY = {"identifier": "T", "title": "", "pilot": "L", "require_budget": False}
LABORATORY = (Participant(name="L", nmi_or_di=True),)


def assert_reads_back(snapshot, rows, seed):
    back = open_folder_files(write_folder(snapshot)).snapshot
    assert repr(getattr(back, rows)) == repr(getattr(snapshot, rows)), seed


def annex_b(chance, sites, instrument):
    pick = chance.choice
    g = ["980533569.6", "980533570", "980533.57 mGal", StoredNumber("9.805336 m/s²")]
    days = [("2026-03-1{}", "18:00 - 06:00"), ("2026-03-1{} to 2027-01-01", "24:00 - 00:00:01.5")]
    headings = "Date,Time,Gravimeter,Site,g,Height / m,U / µGal,k,Operator,Sets,dof,Zone"
    grid = [headings.split(",")]
    for number, site in enumerate(sites):
        day, time = pick(days)
        figures = [pick(g), pick(["1", "1.3", "1.234", "121 cm"]), pick(["5", "4.8", "1.234"])]
        others = [pick(["1", "2.13"]), pick(TEXTS), pick(TEXTS), pick(["", "∞", "1e3"])]
        grid.append(
            [day.format(number), time, instrument, site, *figures, *others, pick(["UTC", "+8"])]
        )
    if chance.random() < 0.5:
        grid += [[], ["Site", "Correction", "Value", "Uncertainty"]]
        grid += [[pick(sites), pick(WORDS[:12] + WORDS), "-1.234", pick(["", "0"])] for _ in "abcd"]
    else:
        names = [f"{pick(WORDS)} correction" for _ in "ab"]
        grid += [[], ["Site", *names], *([site, "1.234", "2e-3 mGal"] for site in sites)]
    return Table("f", grid)


def test_annex_b():
    accepted = 0
    for seed in range(TRIALS):
        chance = random.Random(seed)
        instrument, *sites = (read_name(each) for each in chance.sample(WORDS, 3))
        own = (network.Instrument(name=instrument, institute="L"),)
        context = NetworkContext(sites=tuple(sites), instruments=own)
        reading = read_annex_b([annex_b(chance, sites, instrument)], context)
        snapshot = network.NetworkSnapshot(
            **IDENTITY,
            method="weighted",
            reference_height_m=D(1),
            participants=LABORATORY,
            instruments=own,
            sites=tuple(network.Site(name=name, b=D(-300)) for name in sites),
            observations=reading.values,
        )
        if not reading.errors:  # a question may be confirmed as it is
            accepted += 1
            assert_reads_back(snapshot, "observations", seed)
    assert accepted > TRIALS / 3


def test_artefact_results():
    accepted = 0
    for seed in range(TRIALS):
        chance = random.Random(seed)
        pick, points = chance.choice, {}
        series = tuple(
            Series(
                key=key,
                artefact=pick(WORDS),
                quantity=pick(WORDS),
                unit=pick(["", "mg", "%", "k", "counts / s"]),
                relative=chance.random() < 0.5,
            )
            for key in map(read_name, chance.sample(WORDS, chance.randint(1, 3)))
        )
        for each in series:
            with suppress(CellError):
                names = chance.sample([*WORDS, *"123456789"], pick([0, 1, 4]))
                points[each.key] = tuple(dict.fromkeys(map(parse_point, names)))
        setup = ArtefactSnapshot(
            **IDENTITY,
            method="lcs",
            participants=LABORATORY,
            point_name=pick(["frequency", *WORDS]),
            series=series,
            series_points=points,
        )
        grid = [["series", "point", "value", "U", "k", "date"]] + [
            [
                *(each.key, "" if point is None else str(point)),
                *(pick(["1.234", "-3", "1e-9"]), pick(["0.30", "1.234", "2 ppm"]), pick(["", "2"])),
                pick(["", "", "2026-03-01"]),
            ]
            for each in series
            for point in setup.points_of(each)
        ]
        reading = read_results([Table("f", grid)], "L", ArtefactContext.of(setup))
        if not reading.errors:
            accepted += 1
            assert len(reading.values) == len(grid) - 1, seed
            assert_reads_back(replace(setup, results=reading.values), "results", seed)
    assert accepted > TRIALS / 2


def test_corrections_as_the_first_release_misread_them():
    snapshot = read_folder(CASES / "coomet-m-g-s1")
    figures = {"self-attraction": ("-1.2", "0.2"), "diffraction": ("1.4", "0.5")}
    misread = tuple(
        network.AppliedCorrection(name=name, value=D(text))
        for name in figures
        for text in figures[name]
    )
    observations = tuple(replace(each, corrections=misread) for each in snapshot.observations)
    assert_reads_back(replace(snapshot, observations=observations), "observations", "")
