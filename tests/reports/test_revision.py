"""After Draft B: the committee's comments, a revision, and a Draft B that is kept to members."""

from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.comparisons import audit, extensions, setup
from apps.comparisons.viewer import Hidden
from apps.evaluations import decisions
from apps.evaluations.published import figures_of
from apps.metrology.artefact import snapshot as artefacts
from apps.metrology.errors import InputError
from apps.metrology.network import snapshot as networks
from apps.planning import progress
from apps.reports import answers, comments, manuscript, readiness, releases
from apps.reports.models import Answer, Document, Kind, PublishedResult, ReportVersion
from apps.submissions import proposals
from tests.api.calling import Caller
from tests.cast import Cast, sent_mail
from tests.evaluations.steps import evaluate
from tests.planning.steps import set_dates
from tests.reports import steps
from tests.submissions import steps as submissions


def exclude_beta(cast, reason="The committee asked for it."):
    exclusion = (
        networks.Exclusion(instrument="AG-B", site="C", reason=reason)
        if submissions.is_network(cast)
        else artefacts.Exclusion(participant="Beta", series="magnitude", reason=reason)
    )
    decisions.exclude(cast.viewer("pilot"), exclusion)


def public_view(cast):
    api, client = Caller.of(cast, "public"), cast.client("public")
    pages = [reverse("reports:index"), cast.url("reports:list"), cast.url("comparisons:overview")]
    pages.append(reverse("reports:history") + "?institute=Beta")
    answers = [api.list_reports(), api.list_published_results(), api.get_published_result()]
    return answers + [client.get(page).text for page in pages]


def duties(cast, who):
    return [duty.text for duty in extensions.duties_of([cast.viewer(who)])]


@pytest.mark.parametrize("design", ["network", "artefact"])
def test_a_revision_replaces_the_public_draft_only_once_all_have_approved_it(db, design):
    cast = Cast(design)
    first = steps.publish(cast)
    set_dates(cast, draft_b=timezone.now().date() - timedelta(days=5))
    before, files = public_view(cast), [row.file.read() for row in first.files.all()]
    matrix = [row.cells for row in progress.matrix(cast.viewer("pilot")).rows]

    exclude_beta(cast)
    change = submissions.submit(cast, "alpha", 3, reason="A slip in the height.")
    for who in ("beta", "pilot"):
        proposals.answer(cast.viewer(who), change, agrees=True)
    sent_mail()
    revision = steps.revise(cast)
    assert "revised Draft B" in sent_mail()[0].body
    assert "The committee asked for it." in steps.page_of(revision)
    assert duties(cast, "beta") == ["Approve the revised Draft B, or say why not"]
    assert [row.cells for row in progress.matrix(cast.viewer("pilot")).rows] == matrix
    assert "replaced" not in cast.get("beta", "reports:version", first.pk).text

    steps.answer_all(cast, ["pilot", "alpha"])
    with pytest.raises(InputError, match=r"No answer to .* from Beta"):
        steps.release(cast, Kind.DRAFT_B)
    answers.answer(cast.viewer("beta"), revision, Answer.OBJECT, "Not yet.")
    with pytest.raises(InputError, match="Beta did not approve"):
        steps.release(cast, Kind.DRAFT_B)
    steps.answer_all(cast, ["beta"])
    with pytest.raises(InputError, match="Release it first"):
        steps.release(cast, Kind.FINAL)
    assert duties(cast, "beta") == []
    assert public_view(cast) == before
    assert cast.get("outsider", "reports:read", revision.pk).status_code == 404

    second = steps.release(cast, Kind.DRAFT_B)
    api = Caller.of(cast, "public")
    assert [(r["kind"], r["number"]) for r in api.list_reports()] == [
        ("draft-b", 2),
        ("draft-b", 1),
    ]
    assert api.get_published_result() != before[2]
    indexed = api.list_published_results()
    assert len(indexed) == len(before[1])
    assert indexed != before[1]
    assert second.get_absolute_url() in cast.get("public", "reports:version", first.pk).text
    assert [row.file.read() for row in first.files.all()] == files
    assert steps.preview(cast, Kind.FINAL).run == second.run == revision.run != first.run
    assert list(audit.verify(cast.comparison)) == []


def test_a_revision_that_was_not_approved_shows_in_no_later_report(cast):
    first, pilot = steps.publish(cast), cast.viewer("pilot")
    with pytest.raises(InputError, match="the same as Draft B, version 1"):
        steps.release(cast, Kind.FOR_APPROVAL, [first.run])
    manuscript.write(pilot, Document.REPORT, "discussion", "Secret words")
    [other] = evaluate(cast, "unweighted")
    steps.release(cast, Kind.FOR_APPROVAL, [other], note="A secret note")
    manuscript.write(pilot, Document.REPORT, "discussion", None)
    manuscript.write(pilot, Document.REPORT, "conclusions", "Unapproved words")
    again = steps.release(cast, Kind.FOR_APPROVAL, [first.run])
    assert again.changes == ["Revised: “Conclusions”."]

    exclude_beta(cast, "A secret reason")
    [lapses] = readiness.outlook(cast.viewer("pilot"), Kind.FINAL).missing
    assert "version 3 lapses" in lapses.text
    final = steps.finalise(cast)
    assert (final.run, final.changes) == (first.run, ["The results and the text are unchanged."])
    page = steps.page_of(final)
    assert not any(word in page for word in ("ecret", "Unapproved"))
    # Both reports name it in their annex of other solutions, and nowhere else.
    assert page.count(other.method_label) == steps.page_of(first).count(other.method_label)
    assert PublishedResult.objects.count() == 3


def test_a_reviewer_comments_on_draft_b_and_reads_no_other_discussion(cast):
    draft = steps.release_draft_a(cast)
    private = comments.comment(cast.viewer("alpha"), draft, "", "Between participants")
    with pytest.raises(Hidden):
        comments.comment(cast.viewer("reviewer"), draft, "", "Too early")
    draft_b = steps.publish(cast)
    place = comments.anchors_of(draft_b)[0].id
    cast.post("reviewer", "reports:place", draft_b.pk, data={"anchor": place, "text": "Why?"})
    [thread] = comments.threads(cast.viewer("reviewer"))
    assert "Answer and resolve two comments" in duties(cast, "pilot")
    sent_mail()
    comments.reply(cast.viewer("pilot"), thread, "Because.")
    assert [letter.to for letter in sent_mail()] == [["reviewer@example.org"]]

    assert "<strong>Reviewer</strong>" in cast.get("beta", "reports:thread", thread.pk).text
    assert "Between participants" not in cast.get("reviewer", "reports:comments").text
    assert cast.get("reviewer", "reports:marks", draft_b.pk).json()["counts"] == [[place, 1]]
    assert cast.get("reviewer", "reports:place", draft.pk).status_code == 404
    for act in (comments.reply, comments.resolve):
        with pytest.raises(Hidden):
            act(cast.viewer("reviewer"), private, "Yes")
    for who in ("organiser", "outsider"):
        assert cast.get(who, "reports:thread", thread.pk).status_code == 404
        assert cast.get(who, "reports:marks", draft_b.pk).json() == {}
    comments.resolve(cast.viewer("reviewer"), thread)
    assert [one["by_reviewer"] for one in Caller.of(cast, "reviewer").list_comments()] == [True]

    as_first_released = ReportVersion.objects.get(pk=draft_b.pk)
    as_first_released.anchors = "[]"
    assert comments.anchors_of(as_first_released) == comments.anchors_of(draft_b)


def test_a_kept_draft_b_is_never_public_and_the_final_report_is(db):
    cast = Cast(keep_draft_b_to_members=True)
    draft_b, api = steps.publish(cast), Caller.of(cast, "public")
    assert "Confidential to the participants and the committee" in steps.page_of(draft_b)
    assert "now public" not in sent_mail()[-1].body
    assert cast.get("reviewer", "reports:read", draft_b.pk).status_code == 200
    assert api.list_reports() == api.list_published_results() == []
    assert "TEST-K1" not in cast.client("public").get(reverse("reports:index")).text
    assert "are public" not in cast.get("public", "comparisons:overview").text
    with pytest.raises(Hidden):
        figures_of(cast.comparison)
    with pytest.raises(InputError, match="were promised that Draft B stays with the members"):
        setup.change_settings(cast.viewer("pilot"), keep_draft_b_to_members=False)

    final = steps.finalise(cast)
    assert "Confidential" not in steps.page_of(final)
    assert [report["kind"] for report in api.list_reports()] == ["final"]
    assert len(api.list_published_results()) == 3
    assert cast.get("outsider", "reports:read", draft_b.pk).status_code == 404
    assert list(audit.verify(cast.comparison)) == []


def test_what_the_public_has_seen_stays_as_it_is(cast):
    cast.jump_to("draft-b")
    for values, cause in [
        ({"keep_draft_b_to_members": True}, "public already"),
        ({"kind": "supplementary"}, "cannot change now that Draft B"),
    ]:
        with pytest.raises(InputError, match=cause):
            setup.change_settings(cast.viewer("pilot"), **values)


def test_a_preview_made_under_the_other_setting_is_not_released(cast):
    steps.circulate(cast)
    steps.answer_all(cast)
    preview = steps.preview(cast, Kind.DRAFT_B)
    setup.change_settings(cast.viewer("pilot"), keep_draft_b_to_members=True)
    with pytest.raises(InputError, match="who sees Draft B has changed"):
        releases.release_previewed(cast.viewer("pilot"), preview)
