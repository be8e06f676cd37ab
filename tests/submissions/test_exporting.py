"""Whatever is accepted survives export to a data package and reading back."""

import random
from collections import Counter
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal

import pytest

from apps.comparisons.stages import Stage
from apps.evaluations.snapshot import current_snapshot
from apps.formats.cells import fold
from apps.formats.folder import open_folder_files, write_folder
from apps.metrology.budget import Band, Budget, BudgetRow, Correlation, StatedTotals, recompute
from apps.metrology.errors import InputError
from apps.reports.document.redaction import redact
from apps.submissions import exporting, instruments, results
from apps.submissions.budgets.submitting import submit_budget
from apps.submissions.designs import annexes_of
from apps.submissions.entry import Entry
from apps.submissions.snapshot import own_snapshot
from tests.submissions import steps

ROUNDS = 25
PLAIN = ("Laser", "Self-attraction", "diffraction", "Tilt of the beam", "Зеркало", "温度")
# What a reader could take for a heading, a total, a figure, a formula or the end of a cell.
AWKWARD = (
    *("uSelf-attraction", "u(Laser)", "Uncertainty", "Site", "k", "g", "Date", "Total", "Budget:"),
    *("Combined standard uncertainty, u", "Warning:", "negligible", "n/a", "-", "12", "1,5", "=A1"),
    *(
        "'x",
        "a;b",
        'a,"b"',
        "a\tb",
        "a\nb",
        " x ",
        "x / mGal",
        "x (k=2)",
        "a@example.org",
        "x" * 300,
    ),
)


class Maker:
    def __init__(self, seed):
        self.random = random.Random(seed)

    def maybe(self, value, chance=0.3):
        return value if self.random.random() < chance else None

    def text(self):
        return self.random.choice(AWKWARD if self.random.random() < 0.3 else PLAIN)

    def size(self):
        digits = self.random.choice((1, 3, 25, 1000, 1234, 2500, 123456789012345))
        return Decimal(digits).scaleb(self.random.choice((0, -1, -3, -3, -9, -20)))

    def row(self, name):
        inputs = ("type_a", "type_b", "u", "u_or_a", "variance", "u_contribution")
        fields = {self.random.choice(inputs): self.size()}
        for key in ("sensitivity", "correction", "covariance"):
            fields[key] = self.maybe(self.size() * self.random.choice((1, -1)), 0.1)
        return BudgetRow(
            name=name,
            value=self.maybe(self.text()) or "",
            unit=self.random.choice(("", "", "%", "mK", "10^-8 m/s²")),
            distribution=self.random.choice(("", "normal", "rectangular", "normal (k=2)")),
            divisor=self.maybe(Decimal("1.732"), 0.1),
            dof=self.maybe(Decimal(self.random.choice((1, 30, 1000)))),
            **fields,
        )

    def budget(self):
        names = list(dict.fromkeys(self.text() for _ in range(self.random.randint(1, 4))))
        pairs = [Correlation(first=names[0], second=each, r=Decimal("-0.5")) for each in names[1:2]]
        band = self.maybe(Band(low=self.size(), includes_low=False, unit="Hz", series="phase"))
        return Budget(
            name=self.text(),
            unit=self.random.choice(("µGal", "%", "°", "")),
            role="band" if band else self.random.choice(("instrument", "site")),
            band=band,
            rows=tuple(map(self.row, names)),
            stated=StatedTotals(u=self.maybe(self.size()), U=self.maybe(self.size())),
            correlations=tuple(self.maybe(pairs) or ()),
        )

    def entry(self, cast):
        rows = steps.rows(cast, "alpha", self.random.randint(-9, 9))
        if not steps.is_network(cast):
            return Entry(rows=[row | {"U": str(self.size()), "k": "1.96"} for row in rows])
        texts = {"operators": self.text(), "sets_and_drops": self.text()}
        corrections = [
            {
                "site": site,
                "name": self.text(),
                "value": str(-self.size()),
                "u": self.maybe("1") or "",
            }
            for site in self.random.choices("ABC", k=self.random.randint(0, 3))
        ]
        rows = [row | texts | {"dof": self.maybe("1000") or ""} for row in rows]
        return Entry(rows=rows, corrections=corrections)


def figures(snapshot, annexes):
    def of_budget(budget):
        result = recompute(budget)
        rows = [(fold(part.row.name), part.u) for part in result.contributions]
        return fold(budget.name), budget.unit, budget.band, budget.stated, result.U, rows

    owner = list(annexes.owners(snapshot))[1]
    cells = annexes.figures(annexes.rows(snapshot, owner))
    return (
        {(place, fold(what)): fold(text) for (place, what), text in cells.items()},
        [of_budget(one) for each in snapshot.budgets for one in each.budgets],
        annexes.answers(snapshot, owner),
    )


@pytest.mark.parametrize("fixture", ["cast", "artefact_cast"])
def test_every_accepted_submission_reads_back_from_a_data_package(request, fixture):
    cast = request.getfixturevalue(fixture)
    steps.submit_all(cast)
    alpha, pilot, own = cast.viewer("alpha"), cast.viewer("pilot"), steps.instrument(cast, "alpha")
    annexes, accepted = annexes_of(cast.comparison), Counter()
    answers, key = (steps.GRAVIMETER, "laser") if fixture == "cast" else (steps.SYSTEM, "method")

    @contextmanager
    def counting(kind):
        try:
            yield
            accepted[kind] += 1
        except InputError:
            accepted["refused"] += 1

    for seed in range(ROUNDS):
        make = Maker(f"{fixture} {seed}")
        with counting("annex A"):
            instruments.describe(alpha, own, answers | {key: make.text()})
        with counting("results"):
            results.submit_results(alpha, own, make.entry(cast), acknowledged=True)
        with counting("budget"):
            submit_budget(alpha, own, [make.budget(), make.budget()], acknowledged=True)
        snapshot = redact(current_snapshot(pilot))
        read_back = open_folder_files(write_folder(snapshot)).snapshot
        assert figures(read_back, annexes) == figures(snapshot, annexes), seed
    assert min(accepted[kind] for kind in ("annex A", "results", "budget")) > ROUNDS / 3


def test_a_budget_that_would_not_read_back_is_refused(cast, gravimeter):
    row = BudgetRow(name="Laser", type_a=Decimal("1E-70"), dof=Decimal("-5"))
    with pytest.raises(InputError, match="would not read back"):
        submit_budget(cast.viewer("alpha"), gravimeter, [Budget(name="", unit="%", rows=(row,))])
    assert not gravimeter.submissions.filter(kind="budget").exists()


def test_results_that_would_not_read_back_are_refused(cast, gravimeter):
    assert cast.comparison.stage == Stage.MEASUREMENT
    [first, *_] = results.results_in(steps.submit(cast, "alpha"))
    snapshot = own_snapshot(cast.viewer("alpha"))
    with pytest.raises(InputError, match=r"would not read back.*duplicate"):
        exporting.check_results(cast.comparison, snapshot, "AG-A", [first, replace(first)])
