"""The mapping that is stored with a submission."""

import hashlib

import pytest
from django.db import connection

from apps.comparisons import audit, sealing, setup
from apps.formats.mapping import read_mapping
from apps.submissions import sources
from tests.cast import EVERYONE, Cast
from tests.submissions import steps
from tests.submissions.budgets.pages import Operator

FIRST = ("a.csv", b"Source,Contribution / %\nLaser,24\nClock,32\nSpare,9\n")
NEXT = ("b.csv", b"Source,Contribution / %\nSpare,18\nLaser,48\nTilt,64\n")


@pytest.fixture
def alpha(artefact_cast):
    """Has submitted a budget whose last row is not used."""
    alpha = Operator(artefact_cast)
    alpha.upload(FIRST)
    alpha.change({"t1-4": "unused"})
    alpha.submit()
    return alpha


def test_it_is_downloaded_by_those_who_may_see_the_original(alpha):
    cast, budget = alpha.cast, alpha.current

    def opening(name, pk):
        return {who for who in EVERYONE if cast.get(who, name, pk).status_code == 200}

    def alike():
        both = opening("submissions:file", budget.files.get().pk)
        assert opening("submissions:mapping", budget.pk) == both
        return both

    assert alike() == {"alpha"}
    steps.submit(cast, "pilot")
    sealing.seal(cast.viewer("pilot"))
    assert alike() == {"alpha", "pilot"}
    mapping = read_mapping(cast.get("alpha", "submissions:mapping", budget.pk).content, "m.json")
    assert mapping == sources.mapping_of(budget)
    assert mapping.blocks[0].rows[3].role == "unused"
    typed = steps.submit(cast, "alpha")
    assert cast.get("alpha", "submissions:mapping", typed.pk).status_code == 404


def test_the_receipts_hash_covers_it(alpha):
    budget = alpha.current
    record = alpha.cast.get("alpha", "submissions:record", budget.pk).content
    assert hashlib.sha256(record).hexdigest() == budget.sha256
    with connection.cursor() as cursor:
        changed = budget.source.replace("unused", "component")
        cursor.execute("UPDATE submissions_submission SET source = %s", [changed])
    assert any("differs from what entry" in each for each in audit.verify(alpha.cast.comparison))


def test_it_is_offered_for_the_next_sheet_and_can_be_declined(alpha):
    assert "the roles that you chose for version 1" in alpha.upload(NEXT)
    assert alpha.totals == ["80.0"]
    [question] = alpha.grid.reading.questions
    assert (question.row, "you left this out" in question.cause) == (2, True)
    assert "the roles that you chose" not in alpha.change(button="propose")
    assert alpha.totals == ["82.0"]


def test_what_the_next_sheets_title_says_goes_first(alpha):
    def titled(series):
        rows = b"Source,10 - 1000 Hz contribution\nLaser,24\nClock,32\nSpare,9\n"
        return "c.csv", b"Uncertainty budget for the %s\n" % series + rows

    alpha.upload(titled(b"magnitude"))
    alpha.change({"t1-5": "unused"}, "confirm t1-B")
    alpha.submit()
    assert "the roles that you chose" in alpha.upload(titled(b"phase"))
    [budget] = alpha.grid.reading.values
    assert (budget.band.series, len(budget.rows), "magnitude" in budget.name) == ("phase", 2, False)


def test_the_same_proposal_is_not_offered_as_a_choice(artefact_cast):
    alpha = Operator(artefact_cast)
    alpha.upload(FIRST)
    alpha.submit()
    assert "the roles that you chose" not in alpha.upload(NEXT)


def test_it_is_offered_in_the_institutes_other_comparisons_and_to_nobody_else(alpha):
    other = Cast("artefact", "TEST-K3")
    assert "version 1 of Alpha in TEST-K2" in Operator(other).upload(NEXT)
    steps.submit(alpha.cast, "pilot")
    sealing.seal(alpha.cast.viewer("pilot"))
    for cast in (other, alpha.cast):
        for who in ("beta", "pilot"):
            assert "the roles that you chose" not in Operator(cast, who).upload(NEXT)


def test_not_where_the_same_person_acts_for_another_institute(alpha):
    other = Cast("artefact", "TEST-K3")
    setup.save_participant(other.viewer("pilot"), other.institute("alpha"), name="Gamma")
    other.institute = lambda who: other.comparison.participants.get(name="Gamma")
    assert "the roles that you chose" not in Operator(other).upload(NEXT)
