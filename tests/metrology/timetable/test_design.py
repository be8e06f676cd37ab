import csv
from datetime import date

import numpy as np
import pytest

from apps.examples import CASES
from apps.metrology.errors import InputError
from apps.metrology.network.snapshot import Slot
from apps.metrology.timetable.design import overlaps, precision
from tests.metrology.timetable.requests import slot

with (CASES / "simulated-tmgo" / "schedule.csv").open() as file:
    PUBLISHED = [
        Slot(night=date.fromisoformat(row["date"]), site=row["site"], instrument=row["instrument"])
        for row in csv.DictReader(file)
    ]


def test_the_published_timetable_of_sim_m_g_k1():
    found = overlaps(PUBLISHED)
    assert (found.missing_pairs, found.sum_of_squares) == ((), 352)


def test_an_instrument_with_no_slot_misses_everyone():
    found = overlaps([slot("X", 0, "A"), slot("X", 1, "B"), slot("Y", 1, "A")], ["Z", "X"])
    assert found.matrix == ((0, 0, 0), (0, 2, 1), (0, 1, 1))
    assert found.missing_pairs == (("Z", "X"), ("Z", "Y"))


def test_a_complete_design_gives_the_uncertainty_of_the_weighted_mean():
    grid = [slot("X", 0, "A"), slot("X", 1, "B"), slot("Y", 1, "A"), slot("Y", 0, "B")]
    assert precision(grid).u == pytest.approx({"A": 0.5**0.5, "B": 0.5**0.5})
    assert precision(grid, {"X": 3, "Y": 4}).u == pytest.approx({"A": 2.4, "B": 2.4})


def test_precision_agrees_with_eliminating_the_constraint():
    u = {f"AG-{n}": 1 + n / 3 for n in range(1, 15)}
    sites = sorted({s.site for s in PUBLISHED})
    rows = np.array(
        [[s.site == k for k in sites] + [s.instrument == i for i in u] for s in PUBLISHED]
    )
    weights = np.array(list(u.values())) ** -2
    free = rows[:, :-1] - np.outer(rows[:, -1], np.r_[np.zeros(8), weights[:-1] / weights[-1]])
    free /= np.array([[u[s.instrument]] for s in PUBLISHED])
    expected = np.sqrt(np.diag(np.linalg.inv(free.T @ free)))[:8]
    assert precision(PUBLISHED, u).u == pytest.approx(dict(zip(sites, expected, strict=True)))


def test_a_disconnected_or_empty_design_says_so():
    found = precision([slot("X", 0, "A"), slot("Y", 0, "B"), slot("Z", 1, "A")])
    assert found.u == {}
    assert found.problem.endswith("no common site: X, Z; Y.")
    assert precision([]).problem == "No site is occupied yet."


@pytest.mark.parametrize("given", [{}, {"X": 0}, {"X": float("nan")}])
def test_a_useless_uncertainty_is_refused(given):
    with pytest.raises(InputError, match="X needs an uncertainty"):
        precision([slot("X", 0, "A")], given)
