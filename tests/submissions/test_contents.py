import json
import random
from decimal import Decimal

import msgspec
import pytest

from apps.metrology.artefact.snapshot import Result
from apps.submissions.contents import unshared_results
from apps.submissions.models.submission import _indented


def result(point, value):
    return Result(participant="A", series="s", point=point, value=Decimal(value), U=Decimal(1))


def raw(rows):
    return msgspec.json.decode(msgspec.json.encode(rows), type=list[msgspec.Raw])


def test_unshared_results_are_those_whose_digits_the_other_lacks():
    chance = random.Random(1)
    for _ in range(200):
        first, second = (
            [result(n, chance.choice(["1"] * 8 + ["1.0", "2"])) for n in points]
            for points in (sorted(chance.sample(range(6), chance.randint(0, 6))) for _ in "ab")
        )
        expected = tuple(
            tuple(row for row in own if repr(row) not in map(repr, other))
            for own, other in ((first, second), (second, first))
        )
        assert repr(unshared_results(raw(first), raw(second))) == repr(expected)


@pytest.mark.parametrize("odd", ['µ😀\n"\\/\x7f', "\ud800", 1e22, -0.0, float("inf"), 10**30])
def test_a_record_has_the_bytes_that_its_stored_hash_was_taken_of(odd):
    record = {"b": [], "a": {}, "c": [{"z": [[], {}, [None, True, 1.5]], "y": odd}, ": , ["]}
    assert _indented(record) == json.dumps(record, indent=1, sort_keys=True).encode()
