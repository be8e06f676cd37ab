import csv
import io
import math
import random
from contextlib import suppress
from decimal import Decimal

from apps.examples import BUDGETS
from apps.formats.budgets import HEADINGS, budgets_from_tables, read_budgets, write_budgets
from apps.formats.problems import ReadError
from apps.formats.tables import Table
from apps.metrology.budget import (
    Band,
    Budget,
    BudgetRow,
    StatedTotals,
    chain_warnings,
    recompute,
    why_incomplete,
)

TEXTS = [
    *(
        "=1+1",
        "-2",
        "@x",
        "'=y",
        "1,5",
        'a "b"; c',
        "重力",
        "Total",
        "u",
        "U",
        "Role:",
        "Budget: x",
    ),
    *("Instrument uncertainty", "Site-dependent uncertainty", "Type A", "#DIV/0!", "10-20 Hz"),
]
ODD_CELLS = [
    *TEXTS,
    *HEADINGS.values(),
    *("", "0", "1e60", "1e-60", "-1e-60", "inf", "nan", "negligible", "k=0", "\x00", "9" * 50),
    *("Band from:", "Unit:", "Warning:", "Divisor", "√3", "Contribution / nm/s²", "µGal", "1,234"),
]


def random_budget(draw):
    def number():
        digits = draw.choice([0, 1234, draw.randint(1, 99999)])
        return draw.choice([None, Decimal(digits).scaleb(draw.choice([-3, draw.randint(-30, 9)]))])

    def text():
        return draw.choice(["", *TEXTS])

    def row():
        figures = [
            field for field, kind in BudgetRow.__annotations__.items() if kind == Decimal | None
        ]
        return BudgetRow(
            name=draw.choice(TEXTS),
            evaluation=draw.choice(["", "A", "B"]),
            mark=draw.choice(["", "", "negligible", "unknown"]),
            **{field: text() for field in ("value", "unit", "distribution", "unread")},
            **{field: number() for field in figures},
        )

    flags = {f"includes_{end}": draw.random() < 0.5 for end in ("low", "high")}
    limit = {draw.choice(["low", "high"]): number()}
    return Budget(
        name=draw.choice(TEXTS),
        unit=draw.choice(["m/s²", "ppm", text()]),
        role=draw.choice(["instrument", "site", "band"]),
        band=draw.choice([None, Band(unit=text(), series=text(), **limit, **flags)]),
        rows=tuple(row() for _ in range(draw.randint(0, 4))),
        stated=StatedTotals(**{field: number() for field in vars(StatedTotals())}),
        notes=tuple(draw.sample(TEXTS, draw.randint(0, 2))),
    )


def test_writing_then_reading_gives_the_same_budgets():
    draw = random.Random(1)
    for _ in range(150):
        budgets = tuple(random_budget(draw) for _ in range(draw.randint(1, 3)))
        assert read_budgets(write_budgets(budgets), "b.csv") == budgets


def test_a_row_may_be_named_like_a_heading():
    for name in HEADINGS.values():
        rows = (BudgetRow(name=name, mark="negligible"), BudgetRow(name=name))
        budgets = (Budget(name="A", unit="µGal", rows=rows),) * 2
        assert read_budgets(write_budgets(budgets), "b.csv") == budgets


def test_text_is_never_written_as_a_formula():
    budget = Budget(name="=1+1", unit="@x", rows=(BudgetRow(name="+A1", value="-B2"),))
    cells = [
        cell for line in csv.reader(io.StringIO(write_budgets([budget]).decode())) for cell in line
    ]
    assert {"'=1+1", "'@x", "'+A1", "'-B2"} <= set(cells)


def damaged(draw, sheet):
    lines = [list(line) for line in sheet]
    for _ in range(draw.randint(1, 25)):
        line = draw.choice(lines)
        at = draw.randint(0, len(line))
        line[at : at + draw.choice([0, 1, 1, 1, 9])] = draw.sample(ODD_CELLS, draw.randint(0, 1))
    lines.insert(draw.randrange(len(lines)), draw.choice(lines))
    return lines


def test_damaged_sheets_raise_only_the_readers_error():
    draw = random.Random(2)
    texts = [path.read_text(encoding="utf-8") for path in sorted(BUDGETS.rglob("*.csv"))]
    texts += [write_budgets([random_budget(draw)]).decode() for _ in range(5)]
    sheets = [list(csv.reader(io.StringIO(text))) for text in texts]
    read = 0
    for _ in range(100):
        with suppress(ReadError):
            budgets = budgets_from_tables([Table("b.csv", damaged(draw, draw.choice(sheets)))])
            read += 1
            assert all(math.isfinite(recompute(budget).U) for budget in budgets)
            chain_warnings(budgets)
            why_incomplete("network", budgets, ["Tide"])
    assert read > 33
