import pytest

from apps.formats.budgets import unified_fg5_budgets
from apps.metrology.errors import InputError
from apps.submissions.budgets.submitting import submit_budget
from apps.submissions.versions import Unacknowledged
from tests.submissions import steps


def test_any_caller_meets_the_warnings_and_the_limit(cast, gravimeter):
    steps.submit(cast, "alpha")
    alpha, budgets = cast.viewer("alpha"), unified_fg5_budgets()
    with pytest.raises(Unacknowledged, match=r"2\.2 µGal, is below"):
        submit_budget(alpha, gravimeter, budgets)
    with pytest.raises(InputError, match="at most 200 budgets"):
        submit_budget(alpha, gravimeter, budgets * 101, acknowledged=True)
    assert len(submit_budget(alpha, gravimeter, budgets, acknowledged=True).warnings) == 3
