import pytest

from apps.comparisons.stages import Stage
from apps.submissions import results
from apps.submissions.entry import Entry
from tests.submissions import steps


@pytest.mark.parametrize(
    ("design", "key", "enough", "too_little"),
    [("cast", "u", "2.5", "1.4"), ("artefact_cast", "U", "0.32", "0.10")],
)
def test_an_uncertainty_below_the_own_budget_is_a_warning(request, design, key, enough, too_little):
    cast = request.getfixturevalue(design)
    cast.jump_to(Stage.MEASUREMENT)

    def warnings(u):
        rows = [row | {key: u} for row in steps.rows(cast, "alpha")]
        own = steps.instrument(cast, "alpha")
        reading = results.read(cast.viewer("alpha"), own, Entry(rows=rows))
        return [each for each in reading.warnings if "of the budget" in each.cause]

    steps.submit_budget(cast, "beta")
    assert warnings(too_little) == []
    steps.submit_budget(cast, "alpha")
    assert warnings(too_little)
    assert warnings(enough) == []
