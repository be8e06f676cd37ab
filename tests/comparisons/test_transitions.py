import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.comparisons import protocol, transitions
from apps.comparisons.models import Site
from apps.comparisons.stages import Stage
from apps.metrology.errors import InputError
from tests.cast import sent_mail


def move(cast, stage):
    return cast.post("pilot", "comparisons:stage", data={"stage": stage}, follow=True)


def test_the_page_says_what_is_missing_and_going_on_is_recorded(cast):
    version = protocol.issue(cast.viewer("pilot"), "protocol.pdf", b"%PDF")
    protocol.approve(cast.viewer("alpha"), version)
    page = cast.get("pilot", "comparisons:stage").text
    assert "not yet approved by Pilot Lab, Beta" in page
    assert "Who will see what afterwards" in page
    sent_mail()
    move(cast, Stage.REGISTRATION)
    assert "although: The protocol is not yet" in cast.get("beta", "comparisons:audit").text
    assert len(sent_mail()) == 5


def test_a_second_click_does_not_move_two_stages(cast):
    move(cast, Stage.REGISTRATION)
    assert "cannot move to Registration" in move(cast, Stage.REGISTRATION).text
    assert cast.comparison.stage == Stage.REGISTRATION


def test_measurements_need_a_complete_set_up(cast):
    cast.jump_to(Stage.REGISTRATION)
    Site.objects.all().delete()
    assert "no sites yet" in move(cast, Stage.MEASUREMENT).text
    assert cast.comparison.stage == Stage.REGISTRATION


def test_closing_seals_the_pilot_and_reopening_keeps_the_seal(cast):
    cast.jump_to(Stage.MEASUREMENT)
    transitions.enter(cast.viewer("pilot"), Stage.EVALUATION)
    assert "Reopen submissions" in cast.get("pilot", "comparisons:stage", data={"back": 1}).text
    move(cast, Stage.MEASUREMENT)
    assert cast.comparison.stage == Stage.MEASUREMENT
    assert cast.institute("pilot").sealed_at
    assert not cast.institute("alpha").sealed_at


@pytest.mark.parametrize(
    ("now", "target"),
    [
        (Stage.PREPARATION, Stage.MEASUREMENT),
        (Stage.EVALUATION, Stage.DRAFT_A),
        (Stage.DRAFT_A, Stage.EVALUATION),
        (Stage.DRAFT_B, Stage.DRAFT_A),
    ],
)
def test_no_stage_is_skipped_and_no_release_is_undone_or_bypassed(cast, now, target):
    cast.jump_to(now)
    with pytest.raises(InputError, match="cannot move"):
        transitions.change_stage(cast.viewer("pilot"), target)


def test_a_revised_protocol_needs_new_approvals_and_only_the_latest_is_public(cast):
    first = protocol.issue(cast.viewer("pilot"), "protocol.pdf", b"first")
    cast.post("alpha", "comparisons:approve_protocol", first.pk)
    assert "Approve for" not in cast.get("alpha", "comparisons:protocol").text
    data = {"file": SimpleUploadedFile("second.html", b"second"), "changes": "New dates."}
    cast.post("pilot", "comparisons:issue_protocol", data=data)
    assert "Approve for Alpha" in cast.get("alpha", "comparisons:protocol").text
    with pytest.raises(InputError, match="newer version"):
        protocol.approve(cast.viewer("beta"), first)

    second = cast.comparison.protocols.first()
    assert cast.get("public", "comparisons:protocol_file", second.pk).status_code == 404
    cast.set(protocol_is_public=True)
    answer = cast.get("public", "comparisons:protocol_file", second.pk)
    assert b"".join(answer) == b"second"
    assert answer["Content-Disposition"].startswith("attachment")
    assert answer["Content-Type"] == "application/octet-stream"
    assert cast.get("public", "comparisons:protocol_file", first.pk).status_code == 404
