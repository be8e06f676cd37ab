"""No page or list of the API makes more queries for a larger comparison."""

import re
from collections import Counter

import pytest
import time_machine

from tests.blindness.asking import undone
from tests.pages.life import NOW, Life
from tests.pages.tour import Tour

# They exist only on an empty installation, and in the demo.
NOT_WITH_A_COMPARISON = {"accounts:first_run", "examples:roles"}


def queries_at(design, size):
    with undone(), time_machine.travel(NOW, tick=True):
        tour = Tour(Life(design, size), with_api=True)
        list(tour)
    assert tour.unreached() == NOT_WITH_A_COMPARISON
    return {key: visit.queries for key, visit in tour.visits.items()}


def tables(queries):
    return Counter(" ".join(re.findall(r'^\w+|FROM "\w+"', sql)[:2]) for sql in queries)


@pytest.mark.parametrize("design", ["network", "artefact"])
def test_query_counts_are_the_same_at_two_sizes(db, design):
    small, large = queries_at(design, 1), queries_at(design, 2)
    assert small.keys() <= large.keys()
    grown = [
        f"{key}: {len(few)} queries, then {len(many)}; more of {dict(tables(many) - tables(few))}"
        for key, few in small.items()
        if len(many := large[key]) != len(few)
    ]
    assert not grown, "\n".join(grown)
