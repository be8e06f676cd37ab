"""The table of who sees what, written out again independently of the policy."""

import pytest
from allauth.mfa.models import Authenticator

from apps.comparisons import people, sealing, setup
from apps.comparisons.models import Role
from apps.comparisons.policy import POLICY, Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden, WrongStage, viewer_of, viewers_of, writing
from apps.metrology.errors import InputError
from tests.cast import EVERYONE, Cast

MEMBERS = {"pilot", "alpha", "beta", "organiser", "reviewer"}


def who_can(cast, action):
    return {name for name in EVERYONE if cast.viewer(name).can(action)}


def test_every_action_has_a_rule():
    assert set(POLICY) == set(Action)


@pytest.mark.parametrize(
    ("stage", "all_values", "draft", "report"),
    [
        (Stage.MEASUREMENT, set(), set(), set()),
        (Stage.EVALUATION, {"pilot"}, set(), set()),
        (Stage.DRAFT_A, {"pilot"}, MEMBERS, set()),
        (Stage.DRAFT_B, {"pilot"}, MEMBERS, set(EVERYONE)),
        (Stage.FINAL, {"pilot"}, MEMBERS, set(EVERYONE)),
    ],
)
def test_who_sees_what(cast, stage, all_values, draft, report):
    cast.jump_to(stage)
    assert who_can(cast, Action.SEE_ALL_SUBMISSIONS) == all_values
    assert who_can(cast, Action.SEE_EVALUATION) == all_values
    assert who_can(cast, Action.SEE_DRAFT) == draft
    assert who_can(cast, Action.SEE_PUBLIC_REPORT) == report
    assert who_can(cast, Action.SEE_SETUP) == MEMBERS
    assert who_can(cast, Action.SEE_PROGRESS) == {"pilot", "organiser", "reviewer"}


def test_a_measuring_pilot_sees_others_only_after_sealing(cast):
    cast.jump_to(Stage.MEASUREMENT)
    assert cast.viewer("pilot").is_blinded
    sealing.seal(cast.viewer("pilot"))
    assert who_can(cast, Action.SEE_ALL_SUBMISSIONS) == {"pilot"}


def test_a_pilot_that_does_not_measure_needs_no_seal_and_cannot_start_measuring_later(db):
    cast = Cast(pilot_measures=False)
    cast.set(stage=Stage.MEASUREMENT, holds_results=True)
    pilot = cast.viewer("pilot")
    assert pilot.can(Action.SEE_ALL_SUBMISSIONS)
    assert not pilot.can(Action.SUBMIT)
    with pytest.raises(InputError, match="cannot change now that results are in"):
        setup.save_participant(pilot, cast.institute("pilot"), measures=True)


def test_a_measuring_pilot_cannot_unblind_itself_through_the_settings(cast):
    cast.set(stage=Stage.MEASUREMENT, holds_results=True)
    with pytest.raises(InputError, match="cannot change"):
        setup.save_participant(cast.viewer("pilot"), cast.institute("pilot"), measures=False)
    with pytest.raises(InputError, match="cannot change"):
        setup.change_settings(cast.viewer("pilot"), organiser_receives_results=True)


def test_an_organiser_who_receives_results_is_blind_until_its_own_institute_seals(cast):
    cast.set(stage=Stage.MEASUREMENT, organiser_receives_results=True)
    cast.join("alpha", Role.ORGANISER)
    cast.join("pilot", Role.ORGANISER)
    assert who_can(cast, Action.SEE_ALL_SUBMISSIONS) == {"organiser"}

    leaving = cast.comparison.memberships.get(user=cast.users["alpha"], role=Role.PARTICIPANT)
    people.remove(cast.viewer("pilot"), leaving)
    assert who_can(cast, Action.SEE_ALL_SUBMISSIONS) == {"organiser"}

    cast.jump_to(Stage.EVALUATION)
    assert who_can(cast, Action.SEE_ALL_SUBMISSIONS) == {"organiser", "alpha", "pilot"}
    assert who_can(cast, Action.SEE_EVALUATION) == {"pilot"}


def test_a_role_in_one_comparison_opens_nothing_in_another(cast):
    other = Cast(identifier="OTHER")
    other.join("outsider", Role.PILOT, other.institute("pilot"))
    stranger = viewer_of(other.users["outsider"], cast.comparison)
    assert stranger.standings == cast.viewer("public").standings | {*POLICY[Action.APPLY].who}
    assert [viewer.comparison.identifier for viewer in viewers_of(stranger.user)] == ["OTHER"]


def test_a_disabled_account_is_the_public(cast):
    cast.users["pilot"].is_active = False
    assert cast.viewer("pilot").standings == cast.viewer("public").standings


def test_a_required_second_factor_suspends_the_pilot_until_it_is_set_up(cast):
    with pytest.raises(InputError, match="First turn on"):
        setup.change_settings(cast.viewer("pilot"), pilot_needs_second_factor=True)
    cast.set(pilot_needs_second_factor=True)
    assert cast.get("pilot", "comparisons:settings").url == "/accounts/2fa/totp/activate/"
    Authenticator.objects.create(user=cast.users["pilot"], type="totp", data={})
    assert cast.viewer("pilot").can(Action.EDIT_SETUP)
    assert cast.get("pilot", "comparisons:settings").url.startswith("/accounts/2fa/reauthenticate/")


def test_writing_checks_the_stage_and_role_as_they_are_now(cast):
    cast.jump_to(Stage.MEASUREMENT)
    earlier = cast.viewer("alpha")
    cast.jump_to(Stage.EVALUATION)
    with pytest.raises(WrongStage), writing(earlier, Action.SUBMIT):
        pass
    people.remove(cast.viewer("pilot"), cast.comparison.memberships.get(user=earlier.user))
    with pytest.raises(Hidden), writing(earlier, Action.CORRECT):
        pass
