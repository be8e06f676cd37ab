"""CCAUV.V-K5 against its final report (Bruns et al., 2021)."""

from decimal import Decimal

import numpy as np
import pytest

from apps.metrology.artefact.consensus import OUTSIDE_SUBSET
from apps.metrology.evaluation import evaluate
from apps.metrology.rounding import places_of, round_to_places
from tests.metrology.artefact.test_lcs import enumerated
from tests.metrology.examples import example, table


@pytest.fixture(scope="module")
def points():
    return {(each.series, each.point): each for each in evaluate(example("ccauv-v-k5")).points}


def as_printed(number, printed):
    return round_to_places(number, places_of(Decimal(printed))) == Decimal(printed)


def test_every_reference_value_to_the_printed_digit(points):
    rows = table("ccauv-v-k5/published/reference_values.csv")
    assert len(rows) == 186
    for row in rows:
        point = points[row["series"], Decimal(row["point"])]
        assert as_printed(point.value, row["value"]), row
        assert as_printed(2 * point.u, row["U"]), row


def test_every_degree_of_equivalence_and_exclusion_but_one_misprint(points):
    rows, different = table("ccauv-v-k5/published/degrees_of_equivalence.csv"), {}
    assert len(rows) == 2573
    for row in rows:
        point = points[row["series"], Decimal(row["point"])]
        (found,) = (r for r in point.degrees_of_equivalence if r.participant == row["participant"])
        assert found.in_reference == (row["in_reference"] == "yes"), row
        for name in ("d", "U"):
            if not as_printed(getattr(found, name), row[name]):
                different[row["participant"], row["series"], row["point"], name] = getattr(
                    found, name
                )
    assert different == {("VNIIM", "SE-magnitude", "12500", "U"): pytest.approx(2.247, abs=5e-4)}


def test_the_subsets_and_their_ties_equal_enumeration(points):
    excluding = [
        point
        for point in points.values()
        if any(each.reason == OUTSIDE_SUBSET for each in point.degrees_of_equivalence)
    ]
    assert (len(points), len(excluding), sum(bool(each.ties) for each in excluding)) == (
        248,
        72,
        30,
    )
    for point in excluding:
        x, u = np.array([(each.value, each.u) for each in point.degrees_of_equivalence]).T
        expected = sorted(enumerated(x, u).values())
        found = [each.chi_squared for each in (point.consistency, *point.ties)]
        assert found == pytest.approx(expected[:6])
        assert point.more_ties == (len(expected) > 6)
