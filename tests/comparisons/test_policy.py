"""Every action, role and stage, written out from docs/security.md and the manual of each role."""

import pytest

from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage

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


def test_sealing_early_opens_the_results_but_no_later_stage(cast):
    assert allowed(cast, "pilot", sealed=True) == column("pilot") | {
        "SEE_ALL_SUBMISSIONS": "PRMEABF",
        "SEE_EVALUATION": "PRMEABF",
        "ASSIGN_VALUES": "PRMEAB",
        "ACCEPT_BUDGET": "MEAB",
    }


def test_a_draft_b_that_is_kept_to_members_opens_nothing_to_the_public(cast):
    cast.set(keep_draft_b_to_members=True)
    assert allowed(cast, "public") == column("public") | {"SEE_PUBLIC_REPORT": "F"}
