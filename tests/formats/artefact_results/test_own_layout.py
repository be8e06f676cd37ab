"""The proposal from a few rows is the one that all the rows give."""

import random
from dataclasses import replace
from decimal import Decimal

import pytest

from apps.formats.artefact_results import ArtefactContext
from apps.formats.artefact_results.own_layout import abridged_proposal
from apps.formats.artefact_results.proposal import _propose, propose_results
from apps.formats.tables import Table
from apps.metrology.artefact.snapshot import Series

HEADINGS = ["series", "point", "value", "U", "k"]
NAMES = ["magnitude", "phase", "mean", "Note", "of", "U", "series", "a b c d", "10", "1 kg", "%"]
TITLES = ["", "", "phase", "Budget", "U in %, k = 1", "values in mg"]
ODD_CELLS = ["", "-", "-3", "1,5", "2 mg", "1(2)", "mean", "1e3", "1 2"]


def case(chance):
    series = tuple(
        Series(
            key=key,
            artefact=chance.choice(NAMES[:8] * 3 + NAMES),
            quantity=chance.choice(NAMES[:3]),
            unit=chance.choice(["mg", "°", "%", ""]),
            relative=chance.random() < 0.5,
        )
        for key in chance.sample(NAMES, chance.randint(1, 3))
    )
    points = [Decimal(n) for n in range(chance.choice([0, 1, 10]), 40)]
    size = chance.choice([0.001, 1, 1000])
    grid = [
        [each.key, str(point), f"{chance.choice([1, 1, -1]) * size:.3f}", f"{size / 50:.5f}", "2"]
        for each in series
        for point in points
    ]
    if chance.random() < 0.3:
        chance.choice(grid)[chance.randrange(5)] = chance.choice(ODD_CELLS)
    name = chance.choice(["point", "frequency", "value"])
    table = Table("f.csv", [HEADINGS, *grid], title=chance.choice(TITLES))
    return [table], ArtefactContext(series=series, points=tuple(points), point_name=name)


def test_random_tables():
    chance, abridged = random.Random(1), 0
    for tables, context in (case(chance) for _ in range(150)):
        if mapping := abridged_proposal(tables, context, _propose):
            assert mapping == _propose(tables, context)
            abridged += 1
    assert 40 < abridged < 120


@pytest.mark.parametrize(
    "concealed", [{"hidden_rows": frozenset({5})}, {"struck": {(5, 2): "127.0"}}]
)
def test_a_concealed_row_is_not_passed_over(concealed):
    context = ArtefactContext(series=(Series(key="mass", artefact="A", quantity="m", unit="g"),))
    table = Table("f.csv", [HEADINGS, *(["mass", str(n), "127.0", "1", "2"] for n in range(30))])
    assert abridged_proposal([table], context, _propose)
    tables = [replace(table, **concealed)]
    assert not abridged_proposal(tables, context, _propose)
    assert propose_results(tables, context) == _propose(tables, context)
