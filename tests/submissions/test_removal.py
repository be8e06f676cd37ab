from datetime import date

import pytest

from apps.comparisons import audit, sealing
from apps.comparisons.models import Instrument
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden, WrongStage
from apps.metrology.errors import InputError
from apps.planning.timetable import slots
from apps.planning.timetable.review import review
from apps.submissions import instruments, receipts
from apps.submissions.deliveries import delivered_at
from apps.submissions.models import Kind
from apps.submissions.snapshot import add_submissions
from tests.planning import steps as planning
from tests.planning.reading import recipients
from tests.submissions import steps
from tests.submissions.browsing import text_of


def test_a_removed_instrument_is_on_no_list_and_in_no_snapshot(cast):
    steps.submit_all(cast)
    alpha, pilot = cast.viewer("alpha"), cast.viewer("pilot")
    before = add_submissions(pilot, setup_snapshot(pilot))
    mistake = steps.register(cast, "alpha", "AG-X")
    instruments.withdraw(alpha, mistake)

    instruments.remove(alpha, mistake)

    assert add_submissions(pilot, setup_snapshot(pilot)) == before
    assert mistake not in Instrument.objects.visible_to(pilot)
    assert "AG-X" not in repr(receipts.receipts_seen_by(pilot))
    assert delivered_at(Kind.RESULTS, [cast.comparison])[alpha.institute.pk]


def test_its_name_is_free_and_its_receipt_stays(cast, gravimeter):
    annex_a = gravimeter.submissions.get()
    assert "/remove/" in cast.get("alpha", "submissions:index").text
    cast.post("alpha", "submissions:remove", gravimeter.pk)

    assert delivered_at(Kind.ANNEX_A, [cast.comparison])[gravimeter.participant_id] is None
    assert annex_a.sha256 in text_of(cast.get("alpha", "submissions:receipt", annex_a.pk))
    assert "been removed" in text_of(cast.get("alpha", "submissions:submission", annex_a.pk))
    assert "Removed instrument AG-A" in text_of(cast.get("beta", "comparisons:audit"))
    assert cast.get("alpha", "submissions:annex_a", gravimeter.pk).status_code == 404
    assert steps.register(cast, "beta", "AG-A") != gravimeter
    assert list(audit.verify(cast.comparison)) == []


def test_it_leaves_the_draft_timetable(cast, gravimeter):
    steps.register(cast, "beta"), steps.register(cast, "pilot")
    planning.add_session(cast, "1", date(2099, 3, 2))
    planning.optimise(cast), recipients()

    instruments.remove(cast.viewer("alpha"), gravimeter)

    assert {slot.instrument for slot in slots.draft(cast.viewer("organiser"))} == {"AG-B", "AG-P"}
    assert not review(cast.viewer("organiser")).conflicts
    assert recipients() == ["organiser", "pilot"]


@pytest.mark.parametrize(
    "use",
    [
        lambda cast: steps.submit(cast, "pilot"),
        lambda cast: steps.submit_budget(cast, "pilot"),
        lambda cast: planning.publish_timetable(cast, date(2099, 3, 2)),
        lambda cast: sealing.seal(cast.viewer("pilot")),
    ],
    ids=["results", "budget", "timetable", "seal"],
)
def test_one_on_which_something_rests_can_only_be_withdrawn(cast, gravimeter, use):
    own = steps.register(cast, "pilot")
    use(cast)
    assert "/remove/" not in cast.get("pilot", "submissions:index").text
    with pytest.raises(InputError, match="withdraw it"):
        instruments.remove(cast.viewer("pilot"), own)


def test_only_its_institute_removes_it_and_only_until_the_closing(cast, gravimeter):
    for who in ("beta", "pilot", "organiser"):
        with pytest.raises(Hidden):
            instruments.remove(cast.viewer(who), gravimeter)
    cast.jump_to(Stage.EVALUATION)
    with pytest.raises(WrongStage):
        instruments.remove(cast.viewer("alpha"), gravimeter)


def test_a_laboratory_keeps_its_one_calibration_system(artefact_cast):
    cast = artefact_cast
    cast.jump_to(Stage.MEASUREMENT)
    with pytest.raises(InputError, match="cannot be removed"):
        instruments.remove(cast.viewer("alpha"), steps.instrument(cast, "alpha"))
