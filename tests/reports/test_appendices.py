import pytest

from apps.comparisons import audit, protocol
from apps.comparisons.viewer import Hidden
from apps.metrology.errors import InputError
from apps.reports import appendices, layout, releases
from apps.reports.models import Appendix, Kind
from apps.submissions import instruments
from tests.api.calling import Caller, upload
from tests.cast import Cast
from tests.reports import steps
from tests.reports.documents import pdf_pages
from tests.reports.files import pdf
from tests.submissions import steps as submissions


@pytest.fixture
def runs(cast):
    submissions.submit_all(cast)
    signed = [("signed.pdf", pdf("Signed by Beta"))]
    instruments.attach_report(cast.viewer("beta"), submissions.instrument(cast, "beta"), signed)
    cast.jump_to("evaluation")
    return steps.evaluate(cast)


def agreed(cast, who="beta", kind="report", file=None):
    appendix = appendices.prepare(cast.viewer(who), kind, file)
    appendices.agree(cast.viewer(who), appendix)
    return appendix


def test_nothing_is_appended_until_its_owner_has_agreed(cast, runs):
    beta, pilot, alpha = Caller.of(cast, "beta", "pilot", "alpha")
    made = beta.prepare_appendix(kind="report")
    assert pdf_pages(beta.download_appendix(made)) == ["Signed by Beta"]
    assert pilot.list_appendices() == []
    pilot.agree_to_appendix(made, expect=404)
    assert "Signed report" not in steps.page_of(steps.preview(cast, Kind.DRAFT_A, runs))

    beta.agree_to_appendix(made)
    assert [one["title"] for one in pilot.list_appendices()] == ["Signed report of Beta"]
    pilot.remove_appendix(made, expect=400)
    alpha.download_appendix(made, expect=404)
    alpha.prepare_appendix(kind="protocol", file=upload("a.pdf", pdf("a")), expect=400)

    draft = steps.release_draft_a(cast, runs, formats=["pdf"])
    assert "Signed by Beta" in pdf_pages(draft.files.get(format="pdf").file.read())[-1]
    name = draft.files.get(format="asset", content_type="application/pdf").file.name
    assert f'href="?asset={name}"' in steps.page_of(draft)
    assert cast.get("alpha", "reports:read", draft.pk, data={"asset": name}).status_code == 200
    assert cast.get("public", "reports:read", draft.pk, data={"asset": name}).status_code != 200
    beta.remove_appendix(made)
    assert list(audit.verify(cast.comparison)) == []


def test_an_agreement_taken_back_stops_a_preview_and_leaves_draft_b(cast, runs):
    appendix = agreed(cast)
    steps.release_draft_a(cast, runs)
    assert "Signed report of Beta" in steps.page_of(steps.circulate(cast))
    steps.answer_all(cast)
    preview = steps.preview(cast, Kind.DRAFT_B)
    appendices.remove(cast.viewer("beta"), appendix)
    with pytest.raises(InputError, match="No longer agreed to: “Signed report of Beta”"):
        releases.release_previewed(cast.viewer("pilot"), preview)
    assert "Signed report of Beta" not in steps.page_of(steps.preview(cast, Kind.DRAFT_B))


def test_a_correction_lapses_the_appendix(cast, runs):
    appendix = agreed(cast)
    submissions.send_notice(cast, "beta")
    submissions.submit(cast, "beta", offset=7, reason="A slip")
    assert appendices.standing(cast.viewer("pilot")) == []
    assert "lapsed" in cast.get("beta", "reports:appendices").text
    with pytest.raises(InputError, match="Since this copy was made"):
        appendices.agree(cast.viewer("beta"), appendix)


def test_the_protocol_says_who_has_not_approved_it_and_the_pilot_can_leave_it_out(cast, runs):
    pilot = cast.viewer("pilot")
    with pytest.raises(InputError, match="There is no PDF"):
        appendices.prepare(pilot, "protocol")
    protocol.approve(cast.viewer("alpha"), protocol.issue(pilot, "p.pdf", pdf("The protocol")))
    appendix = agreed(cast, "pilot", "protocol")
    assert "Beta" in appendix.disclosures[0]
    assert "Alpha" not in appendix.disclosures[0]
    with pytest.raises(Hidden):
        appendices.remove(cast.viewer("beta"), appendix)
    title = "Technical protocol, version 1"
    assert title in steps.page_of(steps.preview(cast, Kind.DRAFT_A, runs))
    layout.arrange(pilot, left_out=[appendix.key])
    assert title not in steps.page_of(steps.preview(cast, Kind.DRAFT_A, runs))
    protocol.issue(pilot, "p.pdf", pdf("Another"), "All")
    assert appendices.standing(pilot) == []


def test_an_institute_whose_results_are_left_out_has_no_appendix(db):
    cast = Cast(require_budget=True)
    cast.jump_to("measurement")
    for who in submissions.MEASURING:
        submissions.submit(cast, who)
    submissions.submit_budget(cast, "pilot"), submissions.submit_budget(cast, "alpha")
    cast.jump_to("evaluation")
    for who in ("alpha", "beta"):
        agreed(cast, who, file=("a.pdf", pdf("Signed")))
    page = steps.page_of(steps.release_draft_a(cast, steps.evaluate(cast)))
    assert ("Signed report of Alpha" in page, "Signed report of Beta" in page) == (True, False)


def test_the_page(cast, runs):
    assert "There is no appendix yet" in cast.get("alpha", "reports:appendices").text
    refused = cast.post("alpha", "reports:appendices", data={"kind": "budget"})
    assert "Upload the one to append" in refused.text
    data = {"kind": "budget", "file": upload("b.pdf", pdf("Ask ann@example.org"))}
    assert (
        "ann@example.org" in cast.post("alpha", "reports:appendices", data=data, follow=True).text
    )
    cast.post("alpha", "reports:agree_appendix", Appendix.objects.get().pk)
    assert "Uncertainty budget of Alpha" in cast.get("pilot", "reports:sections").text
    cast.post("alpha", "reports:remove_appendix", Appendix.objects.get().pk)
    assert not Appendix.objects.exists()
