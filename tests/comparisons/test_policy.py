"""Every action, role and stage, written out from docs/security.md and the manual of each role."""

from contextlib import nullcontext

import pytest
from allauth.mfa.models import Authenticator

from apps.comparisons.models import Role
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden, WrongStage, viewers_of
from tests.cast import Cast

# The stages are Preparation, Registration, Measurement, Evaluation, Draft A, Draft B and Final.
# The pilot measures, so it is blind until submissions close. "receiver" is the organiser of a
# comparison whose protocol gives it the results, and "outsider" is signed in with no role.
EXPECTED = """
                      pilot   alpha   organiser receiver reviewer administrator outsider public
SEE_SUMMARY           PRMEABF PRMEABF PRMEABF   PRMEABF  PRMEABF  PRMEABF       PRMEABF  PRMEABF
SEE_PROTOCOL          PRMEABF PRMEABF PRMEABF   PRMEABF  PRMEABF  PRMEABF       PRMEABF  PRMEABF
SEE_SETUP             PRMEABF PRMEABF PRMEABF   PRMEABF  PRMEABF  -             -        -
SEE_PEOPLE            PRMEABF PRMEABF PRMEABF   PRMEABF  PRMEABF  PRMEABF       -        -
SEE_AUDIT_TRAIL       PRMEABF PRMEABF PRMEABF   PRMEABF  PRMEABF  PRMEABF       -        -
IMPORT                P       -       -         -        -        -             -        -
COPY_SETUP            PR      -       -         -        -        -             -        -
EDIT_SETUP            PRMEAB  -       -         -        -        -             -        -
EDIT_STATION          PRMEAB  -       PRMEAB    PRMEAB   -        -             -        -
CHANGE_STAGE          PRMEAB  -       -         -        -        -             -        -
APPLY                 PR      PR      PR        PR       PR       PR            PR       -
ACCEPT_INVITATION     PRMEABF PRMEABF PRMEABF   PRMEABF  PRMEABF  PRMEABF       PRMEABF  PRMEABF
MANAGE_INSTITUTES     PRME    -       -         -        -        -             -        -
NAME_INSTRUMENTS      PRM     -       -         -        -        -             -        -
MANAGE_PEOPLE         PRMEABF -       -         -        -        PRMEABF       -        -
INVITE                PRMEABF PRMEABF -         -        -        PRMEABF       -        -
WRITE_PROTOCOL        PRMEA   -       -         -        -        -             -        -
APPROVE_PROTOCOL      PRMEA   PRMEA   -         -        -        -             -        -
PLAN                  PRMEAB  -       PRMEAB    PRMEAB   -        -             -        -
TAKE_PART             PRM     PRM     -         -        -        -             -        -
CONFIRM_SHIPMENT      PRME    PRME    PRME      PRME     -        -             -        -
SEE_LOGISTICS         PRMEABF PRMEABF PRMEABF   PRMEABF  -        -             -        -
SEE_PROGRESS          PRMEABF -       PRMEABF   PRMEABF  PRMEABF  -             -        -
SEE_RECEIPTS          PRMEABF PRMEABF PRMEABF   PRMEABF  PRMEABF  -             -        -
SEE_OWN_SUBMISSIONS   PRMEABF PRMEABF -         -        -        -             -        -
SEE_SUBMISSIONS       PRMEABF PRMEABF -         PRMEABF  -        -             -        -
SEE_ALL_SUBMISSIONS   EABF    -       -         PRMEABF  -        -             -        -
SEE_HISTORY           PRMEABF PRMEABF -         -        -        -             -        -
REGISTER              RM      RM      -         -        -        -             -        -
SUBMIT                M       M       -         -        -        -             -        -
CORRECT               EAB     EAB     -         -        -        -             -        -
SEAL                  ME      ME      -         -        -        -             -        -
PREPARE_EVALUATION    PRMEAB  -       -         -        -        -             -        -
ASSIGN_VALUES         EAB     -       -         -        -        -             -        -
SEE_EVALUATION_INPUTS PRMEABF -       -         -        -        -             -        -
SEE_EVALUATION        EABF    -       -         -        -        -             -        -
EVALUATE              EAB     -       -         -        -        -             -        -
ACCEPT_BUDGET         EAB     -       -         -        -        -             -        -
SEND_NOTICE           E       -       -         -        -        -             -        -
ANSWER_NOTICE         E       E       -         -        -        -             -        -
WRITE_REPORT          EAB     -       -         -        -        -             -        -
APPEND                EAB     EAB     -         -        -        -             -        -
RELEASE               EAB     -       -         -        -        -             -        -
SEE_DRAFT             ABF     ABF     ABF       ABF      ABF      -             -        -
SEE_DISCUSSION        ABF     ABF     -         -        -        -             -        -
SEE_COMMENTS          ABF     ABF     -         -        BF       -             -        -
COMMENT               AB      AB      -         -        B        -             -        -
VOTE                  AB      AB      -         -        -        -             -        -
SEE_PUBLIC_REPORT     BF      BF      BF        BF       BF       BF            BF       BF
AMEND_REPORT          F       -       -         -        -        -             -        -
"""
PEOPLE, *ROWS = (line.split() for line in EXPECTED.strip().splitlines())
STAGES = dict(zip("PRMEABF", Stage, strict=True))


def column(who):
    return {name: cells[PEOPLE.index(who)] for name, *cells in ROWS}


def allowed(cast, who, *, sealed=False):
    """For each action, the stages at which this person may do it."""
    found = dict.fromkeys((action.name for action in Action), "")
    if sealed:
        cast.jump_to(Stage.EVALUATION)
    for letter, stage in STAGES.items():
        cast.jump_to(stage)
        for action in filter(cast.viewer(who).can, Action):
            found[action.name] += letter
    return {name: stages or "-" for name, stages in found.items()}


@pytest.mark.parametrize("who", PEOPLE)
def test_who_may_do_what_and_when(cast, who):
    cast.set(organiser_receives_results=who == "receiver")
    assert allowed(cast, "organiser" if who == "receiver" else who) == column(who)


SEALED = column("pilot") | {
    "SEE_ALL_SUBMISSIONS": "PRMEABF",
    "SEE_EVALUATION": "PRMEABF",
    "ASSIGN_VALUES": "PRMEAB",
    "ACCEPT_BUDGET": "MEAB",
}


def test_sealing_early_opens_the_results_but_no_later_stage(cast):
    assert allowed(cast, "pilot", sealed=True) == SEALED
    assert not cast.viewer("pilot").is_blinded


def test_a_pilot_that_does_not_measure_sees_as_a_sealed_one_and_is_no_participant(db):
    own = "APPROVE_PROTOCOL TAKE_PART SEE_OWN_SUBMISSIONS REGISTER SUBMIT CORRECT SEAL"
    own += " ANSWER_NOTICE VOTE"
    assert allowed(Cast(pilot_measures=False), "pilot") == SEALED | dict.fromkeys(own.split(), "-")


def test_a_pilot_with_no_seal_is_blind_in_the_evaluation_and_no_longer(cast):
    cast.set(stage=Stage.EVALUATION)
    lacking = {name for name, stages in SEALED.items() if "E" in stages}
    lacking -= {action.name for action in filter(cast.viewer("pilot").can, Action)}
    assert lacking == {
        *("SEE_ALL_SUBMISSIONS", "SEE_EVALUATION", "ASSIGN_VALUES", "EVALUATE", "ACCEPT_BUDGET"),
        *("SEND_NOTICE", "WRITE_REPORT", "RELEASE"),
    }
    cast.set(stage=Stage.DRAFT_A)
    assert cast.viewer("pilot").can(Action.SEE_EVALUATION)


def test_a_draft_b_that_is_kept_to_members_opens_nothing_to_the_public(cast):
    cast.set(keep_draft_b_to_members=True)
    assert allowed(cast, "public") == column("public") | {"SEE_PUBLIC_REPORT": "F"}


def test_at_another_stage_a_page_to_see_is_absent_and_a_thing_to_do_is_closed(cast):
    cast.jump_to(Stage.EVALUATION)  # which seals the pilot's results
    for letter, stage in STAGES.items():
        cast.set(stage=stage)
        for who, expected in (("pilot", SEALED), ("alpha", column("alpha"))):
            viewer = cast.viewer(who)
            for name, stages in expected.items():
                refusal = Hidden if name.startswith("SEE_") or stages == "-" else WrongStage
                with nullcontext() if letter in stages else pytest.raises(refusal):
                    viewer.require(Action[name])


def test_without_a_required_second_factor_the_pilot_and_the_receiver_have_less(cast):
    cast.set(pilot_needs_second_factor=True)
    assert not cast.viewer("organiser").lacks_second_factor
    cast.set(organiser_receives_results=True)
    assert allowed(cast, "pilot") == column("outsider")
    assert allowed(cast, "organiser") == column("organiser")
    assert allowed(cast, "alpha") == column("alpha")
    Authenticator.objects.create(user=cast.users["organiser"], type="totp", data={})
    assert allowed(cast, "organiser") == column("receiver")


def test_a_pilot_without_it_still_acts_as_a_participant_where_it_has_that_role(cast):
    cast.set(pilot_needs_second_factor=True)
    cast.join("pilot", Role.PARTICIPANT, cast.institute("pilot"))
    assert allowed(cast, "pilot") == column("alpha")


def test_a_reviewer_from_a_measuring_institute_does_not_act_for_it(cast):
    cast.join("outsider", Role.REVIEWER, cast.institute("alpha"))
    assert allowed(cast, "outsider") == column("reviewer")


def test_an_ended_role_opens_nothing(cast):
    with cast.recording():
        cast.users["alpha"].memberships.update(ended_at=cast.comparison.created_at)
    assert allowed(cast, "alpha") == column("outsider")
    assert viewers_of(cast.users["alpha"]) == []


def test_the_public_is_no_person_and_an_organiser_no_institute(cast):
    public, alpha = cast.viewer("public"), cast.viewer("alpha")
    assert (alpha.person, alpha.institute) == (cast.users["alpha"], cast.institute("alpha"))
    assert (alpha.may["see_setup"], public.may["see_setup"]) == (True, False)
    assert (public.lacks_second_factor, alpha.is_blinded) == (False, False)
    with pytest.raises(Hidden):
        public.person  # noqa: B018
    with pytest.raises(Hidden):
        cast.viewer("organiser").institute  # noqa: B018
