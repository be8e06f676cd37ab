"""Any layout in English is read rightly with no question; any other, rightly or with one."""

import random
from datetime import UTC, datetime
from decimal import Decimal as D
from itertools import chain

import pytest

from apps.formats.annex_b import NetworkContext, read_annex_b
from apps.formats.artefact_results import read_results
from apps.formats.consensus import read_consensus
from apps.formats.mapping import Use, read_mapping, write_mapping
from apps.metrology.network.snapshot import Instrument
from tests.formats.artefact_results.test_reader import CONTEXT
from tests.formats.makers import said
from tests.formats.proposals.layouts import Field, Part, figures, sheet

TRIALS = 60
STANDARD = ["Standard uncertainty", "Combined standard uncertainty u_c", "Std. unc."]
EXPANDED = ["Expanded uncertainty", "U", "Uncertainty", "U(x)"]
NETWORK = NetworkContext(sites=("N", "S", "W"), instruments=(Instrument(name="G1", institute="L"),))


def uncertainty(us, units, chance, how, **options):
    """Standard; or expanded, with k in the heading or in a field of its own."""
    if how == "u":
        return [figures("u", chance.choice(STANDARD), us, units, chance, **options)]
    name, k = chance.choice(EXPANDED), D(chance.choice(["2", "2.5"]))
    in_heading = str(k) if how == "heading" else ""
    expanded = figures("U", name, [u * k for u in us], units, chance, in_heading, **options)
    column = Field(Use("k", **options), chance.choice(["k", "Coverage factor"]), [k] * len(us))
    return [expanded] if in_heading else [expanded, column]


def consensus(chance):
    labs, values = ["NIST", "PTB", "Lab 3", "NPL"], [D("200.0"), D("250.0"), D("125.0"), D("400.0")]
    us, how = [D("0.40"), D("0.50"), D("0.25"), D("1.00")], chance.choice(["u", "heading", "k"])
    stated, units = us, [("mg", 0), ("µg", -3)]
    if chance.random() < 0.3:
        stated, units = [u / x for u, x in zip(us, values, strict=True)], [("%", -2), ("ppm", -6)]
    groups = [
        [figures("value", chance.choice(["Value", "Result", "x_i"]), values, [("mg", 0)], chance)],
        uncertainty(stated, units, chance, how),
        [Field(Use("dof"), "Degrees of freedom", [D(9)] * 4)][: chance.randrange(2)],
    ]
    chance.shuffle(groups)
    fields = [Field(Use("lab"), chance.choice(["Laboratory", "NMI"]), labs), *chain(*groups)]
    return [Part(fields, summary=chance.random() < 0.3)], set(zip(labs, values, us, strict=True))


def results(chance):
    points, how = list(CONTEXT.points[:3]), chance.choice(["u", "heading", "k"])
    known = {
        "magnitude": ([D("125.00"), D("160.00"), D("200.00")], [D("0.1"), D("0.2"), D("0.4")]),
        "phase": ([D("179.92"), D("179.82"), D("179.72")], [D("0.1"), D("0.1"), D("0.3")]),
    }
    arrangement = chance.choice(["blocks", "groups", "names", "own points"])

    def point(key=""):
        name, units = chance.choice(["Frequency", "f"]), [("Hz", 0), ("kHz", 3)]
        return figures("point", name, points, units, chance, series=key)

    parts = (
        [] if arrangement == "blocks" else [Part([] if arrangement == "own points" else [point()])]
    )
    for key, (values, us) in known.items():
        units = u_units = [("°", 0), ("deg", 0)]
        if key == "magnitude":
            units, u_units = [("fC/(m/s²)", 0), ("pC/(m·s⁻²)", 3)], [("%", 0), ("ppm", -4)]
            if chance.random() < 0.3:
                us, u_units = [u * x / 100 for u, x in zip(us, values, strict=True)], units
        name = key.title() if arrangement == "names" else chance.choice(["Value", "Result"])
        fields = [figures("value", name, values, units, chance, series=key)]
        fields += uncertainty(us, u_units, chance, how, series=key)
        fields[:0] = [point(key)] if arrangement in ("blocks", "own points") else []
        for each in fields if arrangement in ("groups", "own points") else ():
            each.group = key.title()
        if arrangement == "blocks":
            parts.append(Part(fields, title=chance.choice([key, f"Results: {key} of the sensor"])))
        else:
            parts[0].fields += fields
    return parts, {(key, *row) for key in known for row in zip(points, *known[key], strict=True)}


def annex_b(chance):
    sites, days = list(NETWORK.sites), ["2026-03-15", "2026-03-16", "2026-03-17"]
    gs, us = [D("980533569.6"), D("980533580.1"), D("980533561.9")], [D("2.4"), D("2.2"), D("3.0")]
    gravity = [("µGal", 0), ("nm/s²", -1), ("mGal", 3), ("×10⁻⁸ m/s²", 0)]
    hour = chance.choice([10, 18])
    times = [Field(Use("time"), "Time", [f"{hour}:00 - {hour + 4}:00"] * 3)]
    if chance.random() < 0.4:
        times = [
            Field(Use(n.lower()), n, [f"{hour + h}:00"] * 3) for n, h in (("Start", 0), ("End", 4))
        ]
    times += [Field(Use("zone"), "Time zone", ["UTC+8"] * 3)] if hour == 18 else []
    site = Field(Use("site"), chance.choice(["Site", "Pier"]), sites)
    groups = [
        times,
        [site, Field(Use("instrument"), "Gravimeter", ["G1"] * 3)],
        [figures("g", chance.choice(["g", "Gravity"]), gs, gravity, chance)],
        [figures("height_m", "Height", [D("1.2100")] * 3, [("m", 0), ("cm", -2)], chance)],
        uncertainty(us, gravity, chance, chance.choice(["u", "heading", "k"])),
    ]
    chance.shuffle(groups)
    parts = [
        Part([Field(Use("date"), "Date", days), *chain(*groups)], summary=chance.random() < 0.3)
    ]
    spelling = chance.choice(["u{}", "u({})", "u_{}", "Uncertainty of {}", "{} unc.", "σ {}"])
    applied = []
    for name, value, u in (("Self-attraction", "-1.2", "0.2"), ("Diffraction", "1.4", "0.5")):
        for role, text, figure in (("correction", name, value), ("correction-u", spelling, u)):
            cells, key = [D(figure)] * 3, name.lower()
            applied.append(figures(role, text.format(name), cells, gravity, chance, name=key))
    if chance.random() < 0.5:
        parts.append(Part([site, *applied], use=Use("corrections")))
    else:
        parts[0].fields += applied
    starts = [datetime(2026, 3, day, 10, tzinfo=UTC) for day in (15, 16, 17)]
    made = (("self-attraction", D("-1.2"), D("0.2")), ("diffraction", D("1.4"), D("0.5")))
    return parts, {(*row, D("1.21"), made) for row in zip(sites, starts, gs, us, strict=True)}


KINDS = {
    "consensus": (consensus, read_consensus, lambda each: (each.lab, each.value, each.u)),
    "results": (
        results,
        lambda tables, mapping=None: read_results(tables, "Lab", CONTEXT, mapping=mapping),
        lambda each: (each.series, each.point, each.value, each.U / each.k),
    ),
    "annex-b": (
        annex_b,
        lambda tables, mapping=None: read_annex_b(tables, NETWORK, mapping),
        lambda e: (
            *(e.site, e.start, e.g, e.u, e.height_m),
            tuple((each.name, each.value, each.u) for each in e.corrections),
        ),
    ),
}


def headings(mapping):
    return [
        at for each in mapping.blocks for at, use in each.items.items() if use.role == "heading"
    ]


@pytest.mark.parametrize("foreign", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_layouts(kind, foreign):
    make, read, figures_of = KINDS[kind]
    for seed in range(TRIALS):
        chance = random.Random(seed)
        parts, known = make(chance)
        table, given = sheet(parts, kind, chance, foreign)
        reading = read([table])
        objections = said([*reading.errors, *reading.questions])
        assert foreign or not objections, (seed, objections, table.grid)
        assert objections or set(map(figures_of, reading.values)) == known, (seed, table.grid)
        if not given.blocks[0].across:
            assert headings(reading.mapping) == headings(given), (seed, table.grid)
        saved = read_mapping(write_mapping(reading.mapping), "saved")
        assert read([table], saved) == reading, seed
        told = read([table], given)
        assert said([*told.errors, *told.questions]) == "", (seed, table.grid)
        assert set(map(figures_of, told.values)) == known, (seed, table.grid)
