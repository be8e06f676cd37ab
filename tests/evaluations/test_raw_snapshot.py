import pytest

from apps.evaluations import encoding
from apps.evaluations.snapshot import delivered_snapshot
from tests.cast import Cast
from tests.submissions.steps import submit_all


@pytest.mark.parametrize("design", ["network", "artefact"])
def test_undecoded_submissions_have_the_digests_of_decoded_ones(db, design):
    submit_all(cast := Cast(design, require_budget=True))
    pilot = cast.viewer("pilot")
    raw, decoded = delivered_snapshot(pilot, raw=True), delivered_snapshot(pilot)
    assert raw.budgets != decoded.budgets
    assert encoding.digests(raw) == encoding.digests(decoded)
