"""No sheet, and no role that a person may give, makes a reader of results raise."""

import random
from dataclasses import replace

import pytest

from apps.formats import annex_b, artefact_results, consensus
from apps.formats.cells import StoredNumber, Unreadable
from apps.formats.mapping import Line, Use, changed, completed, joined, split, turned
from tests.formats.proposals.layouts import sheet
from tests.formats.proposals.test_layouts import KINDS
from tests.formats.test_any_input import PIECES

TRIALS = 60
VOCABULARIES = {
    each.VOCABULARY.kind: each.VOCABULARY for each in (annex_b, artefact_results, consensus)
}
TEXTS = [
    *PIECES,
    *("phase", "U", "k", "Value", "Mean", "Correction", "Site", "mg", "1e-59 %", "1e59 ± 1e-59"),
    *("0(0)", "k=0", "UTC+14", "1950-01-01 00:00", "(", "10^99 m", "10^0", "\0", "a/", "in", "±"),
    *(StoredNumber("0"), Unreadable("#REF!")),
]


def spoiled(table, chance):
    grid = [list(row) for row in table.grid]
    for _ in range(chance.randrange(5)):
        if row := chance.choice(grid):
            row[chance.randrange(len(row))] = (
                chance.choice(TEXTS).strip() if chance.random() < 0.9 else TEXTS[-1]
            )
    if chance.random() < 0.3:
        del grid[chance.randrange(len(grid))]
    hidden = frozenset(chance.sample(range(6), chance.randrange(2)))
    return replace(table, grid=grid, hidden_rows=hidden, hidden_columns=hidden)


def edited(tables, mapping, chance):
    number = chance.randrange(len(mapping.blocks))
    block = mapping.blocks[number]
    axis, lines = chance.choice([("table", {0: block.use}), *block.axes, *block.axes])
    line = Line(number, axis, chance.choice(list(lines)))
    if chance.random() < 0.1:
        return chance.choice([turned, joined])(tables, mapping, number)
    if axis == "row" and chance.random() < 0.1:
        return split(tables, mapping, line)
    key, role = chance.choice(list(VOCABULARIES[mapping.kind].roles(block, axis).items()))
    options = {name: chance.choice(TEXTS) for name in role.options if chance.random() < 0.3}
    return changed(tables, mapping, line, Use(key, **options))


@pytest.mark.parametrize("kind", KINDS)
def test_spoiled_sheets_and_roles_at_random(kind):
    make, read, _ = KINDS[kind]
    for seed in range(TRIALS):
        chance = random.Random(seed)
        tables = [spoiled(sheet(make(chance)[0], kind, chance)[0], chance)]
        reading = read(tables)
        for _ in range(4):
            assert reading.rows or reading.errors, seed
            assert completed(tables, reading.mapping, VOCABULARIES[kind]) == reading.mapping, seed
            assert all(reading.mapping.use(each.line) for each in reading.questions), seed
            reading = read(tables, edited(tables, reading.mapping, chance))
