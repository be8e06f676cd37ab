import pytest

from apps.comparisons.viewer import Hidden, WrongStage
from apps.metrology.errors import InputError
from apps.reports import comments
from apps.reports.models import Comment, Kind
from tests.cast import sent_mail
from tests.reports import steps


def test_a_thread_on_a_result_with_replies_and_its_resolution(cast):
    draft = steps.release_draft_a(cast)
    places = comments.anchors_of(draft)
    assert {place.kind for place in places} == {"section", "table", "figure", "result"}
    result = next(place for place in places if place.kind == "result")
    pilot, alpha, beta = map(cast.viewer, ("pilot", "alpha", "beta"))
    sent_mail()

    thread = comments.comment(alpha, draft, result.id, "Is 4.2 right?")
    assert thread.anchor_title == result.title
    assert [letter.to for letter in sent_mail()] == [["pilot@example.org"]]
    answer = comments.reply(pilot, thread, "Yes, 4.2.")
    [letter] = sent_mail()
    assert letter.to == ["alpha@example.org"]
    assert "4.2" not in letter.subject + letter.body
    assert comments.reply(beta, answer, "Agreed.").parent == thread

    with pytest.raises(InputError, match="Only the pilot"):
        comments.resolve(beta, thread)
    comments.resolve(pilot, thread)
    assert comments.threads(beta).get().resolved_by == pilot.user
    comments.resolve(alpha, thread, resolved=False)
    assert comments.threads(beta).get().resolved_at is None


def test_refusals(cast, artefact_cast):
    draft, alpha = steps.release_draft_a(cast), cast.viewer("alpha")
    for anchor, text, cause in [
        ("nowhere", "Words", "has no section"),
        ("", " \n", "is empty"),
        ("", "a\0b", "not text"),
        ("", "a" * 10_001, "at most 10000"),
    ]:
        with pytest.raises(InputError, match=cause):
            comments.comment(alpha, draft, anchor, text)
    for other in (
        steps.release_draft_a(artefact_cast),
        steps.preview(cast, Kind.DRAFT_A, [draft.run]),
    ):
        with pytest.raises(Hidden):
            comments.comment(cast.viewer("pilot"), other, "", "Words")
    thread = comments.comment(alpha, draft, "", "Words")
    assert comments.comment(alpha, draft, "", "Words") == thread, "a double click posts once"
    with pytest.raises(Hidden):
        comments.reply(artefact_cast.viewer("alpha"), thread, "Words")
    cast.set(stage="final")
    with pytest.raises(WrongStage):
        comments.reply(alpha, thread, "Too late")
    for who in ("organiser", "reviewer", "administrator", "public"):
        assert not Comment.objects.visible_to(cast.viewer(who)).exists()
