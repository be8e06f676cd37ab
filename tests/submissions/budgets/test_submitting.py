import pytest

from apps.formats.budgets import unified_fg5_budgets
from apps.metrology.errors import InputError
from apps.submissions.budgets.draft import uploaded
from apps.submissions.budgets.submitting import submit_budget
from apps.submissions.versions import Unacknowledged
from tests.submissions import steps
from tests.submissions.mapping.sheets import BANDS, UNKNOWN


def test_any_caller_meets_the_warnings_and_the_limit(cast, gravimeter):
    steps.submit(cast, "alpha")
    alpha, budgets = cast.viewer("alpha"), unified_fg5_budgets()
    with pytest.raises(Unacknowledged, match=r"2\.2 µGal, is below"):
        submit_budget(alpha, gravimeter, budgets)
    with pytest.raises(InputError, match="at most 200 budgets"):
        submit_budget(alpha, gravimeter, budgets * 101, acknowledged=True)
    assert len(submit_budget(alpha, gravimeter, budgets, acknowledged=True).warnings) == 3


def test_a_draft_of_files_leaves_out_one_with_a_question(cast, gravimeter):
    draft = uploaded(cast.viewer("alpha"), [BANDS, UNKNOWN])
    assert (len(draft.sheets), [each.is_read for each in draft.originals]) == (3, [True, False])
    assert "tolmek.csv" in draft.originals[1].problems[0]
