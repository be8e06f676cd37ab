import pytest

from apps.comparisons import audit
from apps.comparisons.stages import Stage
from apps.formats.problems import ReadError
from apps.submissions import results
from apps.submissions.budgets import submitting
from apps.submissions.entry import Entry
from apps.submissions.snapshot import own_is_unchanged, own_snapshot
from tests.submissions import steps


@pytest.mark.parametrize(
    ("design", "unit", "size", "key", "enough", "too_little"),
    [
        ("cast", "µGal", "2.4", "u", "2.5", "1.4"),
        ("artefact_cast", "%", "0.11", "U", "0.32", "0.10"),
    ],
)
def test_an_uncertainty_below_the_own_budget_is_a_warning(
    request, design, unit, size, key, enough, too_little
):
    cast = request.getfixturevalue(design)
    cast.jump_to(Stage.MEASUREMENT)

    def warnings(u):
        rows = [row | {key: u} for row in steps.rows(cast, "alpha")]
        own = steps.instrument(cast, "alpha")
        reading = results.read(cast.viewer("alpha"), own, Entry(rows=rows))
        return [each for each in reading.warnings if "of the budget" in each.cause]

    def submit_budget(who):
        table = f"Source,Standard contribution / {unit}\nLaser,{size}\n".encode()
        budgets = submitting.read_budget_files([("budget.csv", table)])
        own = steps.instrument(cast, who)
        submitting.submit_budget(cast.viewer(who), own, budgets, acknowledged=True)

    submit_budget("beta")
    assert warnings(too_little) == []
    submit_budget("alpha")
    assert warnings(too_little)
    assert warnings(enough) == []


def test_results_are_read_again_if_the_set_up_changed_while_they_waited_for_the_lock(cast):
    cast.jump_to(Stage.MEASUREMENT)
    viewer, own = cast.viewer("alpha"), steps.instrument(cast, "alpha")
    since = audit.length(cast.comparison)
    entry, before = Entry(rows=steps.rows(cast, "alpha")), own_snapshot(viewer)
    reading = results.read(viewer, own, entry)
    assert len(reading.checked()) == 3
    with cast.recording():
        cast.comparison.sites.filter(name="C").update(name="D")
    with pytest.raises(ReadError, match="unknown site “C”"):
        results.submit_reading(viewer, own, entry, before, reading, acknowledged=True, since=since)
    assert not own.submissions.filter(kind="results").exists()


def test_only_other_institutes_submissions_leave_the_own_snapshot_surely_unchanged(cast):
    cast.jump_to(Stage.MEASUREMENT)
    for who in ("alpha", "beta"):
        steps.submit(cast, who)
    viewer, since = cast.viewer("alpha"), audit.length(cast.comparison)
    steps.submit(cast, "beta", offset=7)
    assert own_is_unchanged(viewer, since)
    steps.submit(cast, "alpha", offset=7)
    assert not own_is_unchanged(viewer, since)
