from datetime import date
from decimal import Decimal
from functools import partial

import pytest

from apps.accounts import erasure
from apps.comparisons import audit, setup, teams
from apps.comparisons.models import Instrument, Invitation, Operator
from apps.comparisons.stages import Stage
from apps.metrology.errors import InputError
from apps.metrology.network.snapshot import Slot
from apps.planning.timetable import editing
from apps.submissions import instruments
from tests.api.calling import Caller, causes, upload
from tests.cast import person, sent_mail
from tests.submissions.steps import GRAVIMETER

PAGE = "comparisons:participant_table"
TABLE = """Country\tInstitute\tGravimeters\tNMI or DI\tOperators\tE-mail
Utopia\tpilot lab\tFG5-1\tyes\tOperator 1\tpilot@example.org
Erewhon\tAlpha\tFG5-2 and A10-3\tyes\tOperator 2; Operator 3\talpha@example.org 3@example.org
Atlantis\tGamma\tAQG-4\tno\tOperator 4\t4@example.org
"""


def enter(cast, text=TABLE, **more):
    preview = cast.post("pilot", PAGE, data={"pasted": text})
    return cast.post("pilot", PAGE, data={"table": preview.context["encoded"], **more})


def owners(cast):
    return dict(
        cast.comparison.instruments.filter(removed=False).values_list("name", "participant__name")
    )


def test_a_preview_changes_nothing_and_one_confirmation_enters_all(cast, settings):
    settings.MAIL_GOES_OUT = True
    sent_mail()
    head = audit.head(cast.comparison)
    preview = cast.post("pilot", PAGE, data={"pasted": TABLE}).context["preview"]
    assert (preview.new_institutes, preview.new_instruments, preview.invitations) == (1, 4, 2)
    assert (audit.head(cast.comparison), owners(cast), sent_mail()) == (head, {}, [])

    enter(cast, invite="on")

    assert owners(cast) == {
        "FG5-1": "Pilot Lab",
        "FG5-2": "Alpha",
        "A10-3": "Alpha",
        "AQG-4": "Gamma",
    }
    gamma = cast.comparison.participants.get(name="Gamma")
    assert (gamma.nmi_or_di, gamma.country, cast.institute("pilot").country) == (
        False,
        "Atlantis",
        "Utopia",
    )
    invited = dict(Invitation.objects.values_list("email", "participant__name"))
    assert invited == {"3@example.org": "Alpha", "4@example.org": "Gamma"}
    assert sorted(letter.to[0] for letter in sent_mail()) == sorted(invited)
    assert "Operator 2, Operator 3" in cast.get("beta", "comparisons:people").text

    head = audit.head(cast.comparison)
    enter(cast, invite="on")
    assert (audit.head(cast.comparison), sent_mail()) == (head, [])
    assert list(audit.verify(cast.comparison)) == []


def test_invitations_can_wait_and_a_site_without_mail_shows_their_links(cast, settings):
    settings.MAIL_GOES_OUT = False
    enter(cast)
    assert (Operator.objects.count(), Invitation.objects.count()) == (4, 0)
    links = enter(cast, invite="on").context["links"]
    assert 'value="Operator 4"' in cast.client("public").get(links["4@example.org"]).text


def test_every_fault_is_named_and_nothing_is_entered(cast):
    more = (
        "X\tDelta\tFG5-2\tyes\nX\tEta\t\tyes\tOperator\tbeta@example.org\n"
        "X\tZeta\t\tno\t\t4@example.org"
    )
    pilot = Caller.of(cast, "pilot")
    told = causes(pilot.enter_participant_table(file=upload("t.tsv", TABLE + more), expect=400))
    assert "Delta: FG5-2 is an instrument of Alpha already." in told
    assert "beta@example.org is participant here already" in told
    assert "4@example.org is listed for Gamma and Zeta" in told
    assert (cast.comparison.participants.count(), owners(cast)) == (3, {})
    assert list(audit.verify(cast.comparison)) == []
    for who in ("alpha", "organiser", "administrator"):
        assert cast.post(who, PAGE, data={"pasted": TABLE}).status_code == 404


def test_the_same_table_serves_artefacts(artefact_cast):
    pilot = Caller.of(artefact_cast, "pilot")
    preview = pilot.preview_participant_table(file=upload("t.tsv", TABLE))
    assert "instruments are not used" in preview["warnings"][0]
    assert preview["links"] == {}
    pilot.enter_participant_table(file=upload("t.tsv", TABLE), invite="later")
    assert set(owners(artefact_cast)) == {"Pilot Lab", "Alpha", "Beta", "Gamma"}
    assert len(pilot.list_operators()) == 4


def test_annex_a_stays_the_institutes_own(cast):
    alpha, pilot = cast.institute("alpha"), Caller.of(cast, "pilot")
    typed = {"instruments": "• FG5-2\r\n• A10-3", "operators": "Operator 2 <o@example.org>"}
    cast.post("pilot", "comparisons:team", alpha.pk, data=typed)
    cast.jump_to(Stage.REGISTRATION)
    assert "FG5-2" in cast.get("alpha", "submissions:index").text
    named = Instrument.objects.get(name="FG5-2")
    assert cast.get("pilot", "submissions:annex_a", named.pk).status_code == 404
    assert instruments.register(cast.viewer("alpha"), "FG5-2", GRAVIMETER) == named

    with pytest.raises(InputError, match="Only it can remove or rename it"):
        teams.set_instruments(cast.viewer("pilot"), alpha, [])
    pilot.name_instruments(alpha.pk, names=["FG5-2", "A10-4"])
    assert set(owners(cast)) == {"FG5-2", "A10-4"}


def test_the_published_timetable_loses_no_instrument_unannounced(cast):
    enter(cast)
    pilot, gamma, night = (
        cast.viewer("pilot"),
        cast.comparison.participants.get(name="Gamma"),
        date(2043, 8, 3),
    )
    staying = Slot(night=night, site="A", instrument="FG5-1")
    editing.replace_draft(pilot, [staying, Slot(night=night, site="B", instrument="AQG-4")])
    editing.publish(pilot)
    for remove in (setup.remove_participant, partial(teams.set_instruments, names=[])):
        with pytest.raises(InputError, match="AQG-4 is in the published timetable"):
            remove(pilot, gamma)
    editing.replace_draft(pilot, [staying])
    editing.publish(pilot)
    teams.set_instruments(pilot, gamma, [])
    assert "AQG-4" not in cast.get("beta", "comparisons:people").text
    assert cast.get("beta", "planning:timetable").status_code == 200
    setup.remove_participant(pilot, gamma)
    assert list(audit.verify(cast.comparison)) == []


def test_an_erased_account_leaves_the_operators(cast):
    operators = [{"name": "Operator 9", "email": "nine@example.org"}, {"name": "Operator 8"}]
    Caller.of(cast, "pilot").name_operators(cast.institute("beta").pk, operators=operators)
    erasure.erase(person("nine"), cast.users["administrator"])
    assert [operator.name for operator in Operator.objects.all()] == ["Operator 8"]
    assert list(audit.verify(cast.comparison)) == []


def test_the_forms_take_what_a_protocol_prints(cast):
    place = {"latitude": "40° 07.86′ North", "longitude": "105.2327 West", "altitude_m": "1683 m"}
    cast.post("pilot", "comparisons:station", data=place | {"correlation": "0.75"})
    station = cast.comparison.station
    assert (station.latitude, station.longitude, station.altitude_m) == tuple(
        map(Decimal, ("40.131", "-105.2327", "1683"))
    )
    wrong = cast.post("pilot", "comparisons:station", data={"latitude": "95 N", "correlation": "0"})
    assert "less than or equal to 90" in wrong.text
    pasted = "· Laser frequency\r\n· [bookmark: OLE_LINK3]Own effect"
    Caller.of(cast, "pilot").change_settings(
        required_influences=pasted, add_gravimetry_influences=True
    )
    assert cast.comparison.influences[:3] == ("Laser frequency", "Own effect", "Rb-clock frequency")
