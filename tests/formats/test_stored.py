import json
import math
from dataclasses import replace

import pytest

from apps.examples import CASES
from apps.formats import stored
from apps.formats.folder import read_folder
from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from tests.formats.folder.test_writer import full_artefact, full_network


def through_json(content):
    return json.loads(json.dumps(content, allow_nan=False))


@pytest.mark.parametrize("make", [full_network, full_artefact])
def test_a_snapshot_keeps_its_digits(make):
    snapshot = make()
    assert repr(stored.load_snapshot(through_json(stored.dump_snapshot(snapshot)))) == repr(
        snapshot
    )


def test_a_result_reads_back_even_with_an_infinity():
    result = evaluate(read_folder(CASES / "coomet-m-g-s1"))
    result = replace(result, pairwise=(replace(result.pairwise[0], U=math.inf),))
    assert stored.load_result(through_json(stored.dump_result(result))) == result


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": 2}, "has format 2"),
        ({"design": "ring"}, "unknown design"),
        ({"snapshot": {}}, "damaged"),
    ],
)
def test_what_cannot_be_loaded_says_why(change, cause):
    with pytest.raises(InputError, match=cause):
        stored.load_snapshot(stored.dump_snapshot(full_artefact()) | change)
