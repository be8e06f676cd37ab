from apps.comparisons import setup
from apps.comparisons.extensions import duties_of
from apps.evaluations import decisions, inputs
from apps.evaluations.models import Run
from apps.evaluations.staleness import is_stale
from apps.metrology.network.snapshot import Exclusion
from apps.submissions import proposals
from tests.cast import EVERYONE
from tests.evaluations.steps import evaluate, evaluated
from tests.reports.steps import release_draft_a
from tests.submissions import steps


def is_asked_again(cast):
    """Whether the pilot has the duty. Nobody else has it, and it agrees with staleness."""
    asked = [
        who
        for who in EVERYONE
        if any(duty.text.startswith("Evaluate again") for duty in duties_of([cast.viewer(who)]))
    ]
    assert asked == ["pilot"] * is_stale(cast.viewer("pilot"), Run.objects.first())
    return bool(asked)


def test_a_correction_asks_for_another_run(cast):
    evaluated(cast)
    steps.send_notice(cast, "alpha")
    assert not is_asked_again(cast)
    steps.submit(cast, "alpha", offset=3, reason="A slip.")
    assert is_asked_again(cast)
    assert "Evaluate again" in cast.client("pilot").get("/").text
    evaluate(cast)
    assert not is_asked_again(cast)


def test_a_proposal_does_so_once_it_is_agreed(cast):
    release_draft_a(cast, evaluated(cast))
    proposal = steps.submit(cast, "alpha", offset=3, reason="A slip.")
    assert not is_asked_again(cast)
    evaluate(cast)
    for who in ("beta", "pilot"):
        proposals.answer(cast.viewer(who), proposal, agrees=True)
    assert is_asked_again(cast)


def test_a_decision_does_so_while_the_run_differs_in_it(cast):
    evaluated(cast)
    pilot, exclusion = cast.viewer("pilot"), Exclusion(instrument="AG-A", reason="It drifted.")
    decision = decisions.exclude(pilot, exclusion)
    assert is_asked_again(cast)
    decisions.revoke(pilot, decision)
    assert not is_asked_again(cast)
    decision = decisions.exclude(pilot, exclusion)
    evaluate(cast)
    decisions.revoke(pilot, decision)
    assert is_asked_again(cast)


def test_so_does_an_input(artefact_cast):
    evaluated(artefact_cast)
    inputs.set_max_ties(artefact_cast.viewer("pilot"), 2)
    assert is_asked_again(artefact_cast)
    inputs.set_max_ties(artefact_cast.viewer("pilot"), 5)
    assert not is_asked_again(artefact_cast)


def test_so_does_the_set_up(cast):
    evaluated(cast)
    setup.change_settings(cast.viewer("pilot"), time_zone="UTC")
    assert not is_asked_again(cast)
    setup.change_settings(cast.viewer("pilot"), title="Another title")
    assert is_asked_again(cast)
