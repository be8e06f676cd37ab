import pytest

from apps.comparisons import sealing
from apps.comparisons.models import Participant
from apps.comparisons.stages import Stage
from apps.metrology.errors import InputError
from apps.submissions import completeness, instruments, results
from apps.submissions.completeness import budget_gaps
from apps.submissions.deliveries import delivered_at
from apps.submissions.entry import Entry
from apps.submissions.models import Kind, Submission
from tests.evaluations.steps import evaluate
from tests.submissions import steps


@pytest.fixture
def cast(cast):
    Participant.objects.filter(name="Beta").update(nmi_or_di=False)
    cast.set(budget_nmi_or_di_only=True, annex_a_nmi_or_di_only=True)
    return cast


def owing(cast, kind):
    status = delivered_at(kind, [cast.comparison])
    return {each.name for each in Participant.objects.filter(pk__in=status) if not status[each.pk]}


def test_another_institute_only_names_its_instrument(cast):
    cast.jump_to(Stage.REGISTRATION)
    assert {"Alpha", "Beta"} <= owing(cast, Kind.ANNEX_A)
    with pytest.raises(InputError, match="an answer is needed"):
        instruments.register(cast.viewer("alpha"), "AG-A", {})
    assert "may leave the description empty" in cast.get("beta", "submissions:register").text
    assert "may leave the description empty" not in cast.get("alpha", "submissions:register").text
    assert cast.post("beta", "submissions:register", data={"name": "AG-B"}).status_code == 302
    assert {"Alpha", "Beta"} & owing(cast, Kind.ANNEX_A) == {"Alpha"}


def test_a_budget_is_checked_when_it_is_stored_and_again_when_the_rules_change(cast, monkeypatch):
    cast.set(require_budget=True, required_influences="Sunspots")
    cast.jump_to(Stage.MEASUREMENT)
    budget = steps.submit_budget(cast, "alpha")
    own = Submission.objects.filter(instrument=budget.instrument)
    with monkeypatch.context() as another_process:
        another_process.setattr(completeness, "_KNOWN", {})
        another_process.delattr(completeness, "why_incomplete")
        assert "Sunspots" in budget_gaps(own)[budget.instrument_id]
    cast.set(required_influences="")
    assert budget_gaps(own) == {}


def test_only_an_nmi_is_left_out_for_want_of_a_budget(cast):
    steps.submit_all(cast, seal=False)
    cast.set(require_budget=True)
    assert {"Alpha", "Beta"} & owing(cast, Kind.BUDGET) == {"Alpha"}
    gaps = budget_gaps(Submission.objects.all())
    assert [steps.instrument(cast, who).pk in gaps for who in ("alpha", "beta")] == [True, False]
    steps.submit_budget(cast, "pilot")
    sealing.seal(cast.viewer("pilot"))
    cast.jump_to(Stage.EVALUATION)
    [run] = evaluate(cast)
    assert [each.participant for each in run.result.left_out] == ["AG-A"]


def test_participant_and_pilot_hear_of_a_transfer_that_cannot_be_undone(cast):
    cast.jump_to(Stage.MEASUREMENT)
    own = steps.register(cast, "alpha", model="FG5", reference_height_m="")
    entry = Entry(rows=steps.rows(cast, "alpha"))
    with pytest.raises(InputError, match="give its reference height in Annex A"):
        results.submit_results(cast.viewer("alpha"), own, entry)
    results.submit_results(cast.viewer("alpha"), own, entry, acknowledged=True)
    steps.register(cast, "pilot")
    steps.submit(cast, "pilot")
    sealing.seal(cast.viewer("pilot"))
    cast.jump_to(Stage.EVALUATION)
    [run] = evaluate(cast)
    (warning,) = run.warnings
    assert warning.startswith("AG-A on A, B, C: g is given at 1.27 m, but an FG5 measures")
