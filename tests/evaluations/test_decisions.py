import re
from decimal import Decimal

import pytest

from apps.comparisons.models import AuditEntry, Role
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden, WrongStage
from apps.evaluations import decisions
from apps.evaluations.models import Decision
from apps.metrology.artefact.snapshot import Exclusion, UncertaintyFloor, Withdrawal
from apps.metrology.errors import InputError
from tests.evaluations.pages import link, rows, soup

WITHDRAWAL = Withdrawal(artefact="Accelerometer 1", reason="Dropped.")


@pytest.fixture
def cast(artefact_cast):
    artefact_cast.jump_to(Stage.EVALUATION)
    return artefact_cast


def floor(u):
    return UncertaintyFloor(series="magnitude", u=Decimal(u), reason="Beta is 0.12345 off.")


def test_a_new_floor_replaces_the_old_and_revoking_keeps_the_history(cast):
    pilot, client = cast.viewer("pilot"), cast.client("pilot")
    first = decisions.set_floor(pilot, floor("0.1"))
    decisions.set_floor(pilot, floor("0.20"))
    assert decisions.in_force(pilot)["floors"] == (floor("0.20"),)
    with pytest.raises(InputError, match="revoked already"):
        decisions.revoke(pilot, first)
    page = soup(client.get(cast.url("evaluations:decisions")))
    revoke = link(page, "Revoke: u is at least 0.20 % for all laboratories in magnitude")
    history = rows(soup(client.post(revoke, {"reason": "No need."}, follow=True)), "Decisions")
    assert decisions.in_force(pilot)["floors"] == ()
    assert history["2"][0] == "u is at least 0.20 % for all laboratories in magnitude"
    assert "No need." in history["2"][3]
    assert "Replaced by decision 2." in history["1"][3]
    assert not AuditEntry.objects.filter(text__contains="0.12345").exists()


def test_faulty_decisions_are_refused(cast):
    pilot = cast.viewer("pilot")
    with pytest.raises(InputError, match="a reason is needed"):
        decisions.exclude(pilot, Exclusion(participant="Beta", reason=" "))
    with pytest.raises(InputError, match="no participant “Gamma”"):
        decisions.exclude(pilot, Exclusion(participant="Gamma", reason="Why not."))
    with pytest.raises(InputError, match="longer than 2000"):
        decisions.exclude(pilot, Exclusion(participant="Beta", reason="x" * 2001))
    typed = {"series": "phase", "u": "0", "reason": "Kept as typed."}
    page = cast.post("pilot", "evaluations:floor", data=typed).text
    assert "must be greater than 0" in page
    assert "Kept as typed." in page
    with pytest.raises(Hidden):
        decisions.withdraw(cast.viewer("alpha"), WITHDRAWAL)
    cast.set(stage=Stage.FINAL)
    with pytest.raises(WrongStage):
        decisions.withdraw(pilot, WITHDRAWAL)
    assert not Decision.objects.exists()


def test_a_blinded_pilot_may_withdraw_an_artefact_and_sees_no_other_decision(cast):
    other = decisions.withdraw(cast.viewer("pilot"), WITHDRAWAL)
    decisions.set_floor(cast.viewer("pilot"), floor("0.1"))
    cast.join("deputy", Role.PILOT, cast.institute("alpha"))
    cast.set(stage=Stage.MEASUREMENT)
    typed = {"artefact": "Accelerometer 1", "reason": "Lost."}
    page = soup(cast.post("deputy", "evaluations:withdraw", data=typed, follow=True))
    assert [cells[0] for cells in rows(page, "Decisions").values()] == ["Lost."]
    own = Decision.objects.get(number=3)
    for shown in (page, soup(cast.get("deputy", "evaluations:revoke", own.pk))):
        assert not re.search(r"(?i)decision 3|>3<", str(shown.main)), "it counts the others'"
    assert cast.get("deputy", "evaluations:revoke", other.pk).status_code == 404
