import re
from unittest import mock

import pytest
from playwright.sync_api import expect

from apps.comparisons import audit
from apps.evaluations import decisions
from apps.mail import waking
from apps.metrology.errors import InputError
from apps.metrology.network.snapshot import Exclusion
from apps.reports import citation_index, citing, layout, manuscript, tasks
from apps.reports.contents.arrangement import MOVABLE
from apps.reports.models import CitationIndex, Document, Kind, Prose
from tests.api.calling import Caller, upload
from tests.cast import EVERYONE, Cast
from tests.processes import chromium
from tests.reports import steps
from tests.reports.test_manuscript import picture

REPORT = Document.REPORT


def live(cast, text, document="report", who="pilot"):
    address = cast.url(f"reports:{document}_live") + "?section=introduction"
    return cast.client(who).post(address, {"text": text})


def test_a_fault_is_refused_at_the_line_on_which_it_was_typed(cast):
    cast.jump_to("evaluation")
    text = "<!-- one\ntwo -->\nThree <!-- a\nb --> four\n<!-- five\n--> $\\foo$"
    with pytest.raises(InputError, match=r"“Discussion”, line 6: \$\\foo\$"):
        manuscript.write(cast.viewer("pilot"), REPORT, "discussion", text)
    assert "Line 7." in live(cast, "\r\n" + text).text
    assert "no evaluation to cite yet" in live(cast, "{{doe AG-A}}").text


def test_text_saved_before_there_were_marks_is_released_as_it_was(cast):
    runs, text = steps.evaluated(cast), r"$\foo$ and $x$[^1] {{doe}}"
    with cast.recording():
        Prose.objects.create(comparison_id=cast.id, document=REPORT, section="link", text=text)
    page = cast.get("pilot", "reports:report_section", data={"section": "link"})
    assert "saved before KeyComp had equations" in page.text
    manuscript.write(cast.viewer("pilot"), REPORT, "link", text)
    assert text in steps.page_of(steps.release_draft_a(cast, runs))


def test_the_editor_numbers_and_prints_as_the_report_does(cast):
    runs, pilot = steps.evaluated(cast), cast.viewer("pilot")
    manuscript.add_figure(pilot, REPORT, "measurand", "Piers", "plan.png", picture())
    manuscript.write(pilot, REPORT, "introduction", "Table own: Mine\n\n|a|\n|-|\n|1|")
    Caller.of(cast, "pilot").arrange_report(left_out=["timetable"])
    offered = citing.catalogue(pilot, REPORT).search("")
    assert {"table_added_own", "doe.sd", "reference A"} <= {one.name for one in offered}
    manuscript.write(pilot, REPORT, "discussion", "\n\n".join(f"Is {o.mark}." for o in offered))
    page = steps.preview(cast, Kind.DRAFT_A, runs).files.get(format="page").file.read().decode()
    for one in offered:
        link = f'<a href="#{one.name}">{one.printed}</a>'
        assert f"<p>Is {one.printed}.</p>" in page or f"<p>Is {link}.</p>" in page, one


def test_the_worker_stores_what_the_editor_offers(cast, django_capture_on_commit_callbacks):
    def offered():
        return citing.catalogue(cast.viewer("pilot"), REPORT).search("")

    def after(step):
        """What a page finds for itself; then the same, with no report built outside the worker."""
        with mock.patch.object(waking, "_hand_over") as sent:
            with django_capture_on_commit_callbacks(execute=True):
                step(cast)
            [(_, arguments)] = (c.args for c in sent.call_args_list if c.args[0] == task.name)
        own = offered()
        task(*arguments)
        with mock.patch.object(citation_index, "_packed", side_effect=AssertionError):
            assert offered() == own
        return own

    def without_alpha(cast):
        decisions.exclude(cast.viewer("pilot"), Exclusion(instrument="AG-A", reason="A test."))
        steps.evaluate(cast)

    task = tasks.index_citations
    first = after(steps.evaluated)
    assert after(without_alpha) != first
    assert after(lambda cast: steps.release_draft_a(cast, [cast.comparison.runs.first()]))
    assert CitationIndex.objects.count() == 1
    assert not any(CitationIndex.objects.visible_to(cast.viewer(who)) for who in EVERYONE[1:])


def test_the_editor_follows_the_order_of_the_sections(cast):
    runs, pilot = steps.evaluated(cast), cast.viewer("pilot")
    layout.arrange(pilot, MOVABLE[::-1], ["pairwise", "budgets"])
    page = steps.page_of(steps.preview(cast, Kind.DRAFT_A, runs))
    printed = re.findall(r'<(?!tr )[^<>]* id="((?:table|figure)_[^"]+)"', page)
    assert [one.name for one in citing.catalogue(pilot, REPORT).numbered] == printed != []


def test_only_the_sighted_pilot_reads_a_cited_figure_and_never_in_the_protocol(cast):
    steps.evaluated(cast)
    (one,) = Caller.of(cast, "pilot").list_citable(q="doe.d AG-B")
    assert one["printed"] in live(cast, one["mark"]).text
    assert one["printed"] not in live(cast, one["mark"], "protocol").text
    assert "doe" not in cast.get("pilot", "reports:protocol_citable", data={"q": "AG"}).text
    for who in ("alpha", "organiser", "reviewer", "administrator"):
        assert live(cast, one["mark"], who=who).status_code == 404
        assert cast.get(who, "reports:report_citable").status_code == 404
    assert cast.comparison.audit_entries.filter(event="opened").exists()


def test_authors_are_offered_and_having_none_is_a_warning(cast):
    steps.release_draft_a(cast)
    api = Caller.of(cast, "pilot")
    offered = api.list_offered_authors()
    assert [one["name"] for one in offered] == ["Pilot account", "Alpha account", "Beta account"]

    assert "names no authors" in cast.get("pilot", "reports:prepare").text
    assert [one["lacks_authors"] for one in api.list_next_releases()] == [False, True]
    api.write_report_section(section="authors", text="Operator 1; Alpha")
    assert "names no authors" not in cast.get("pilot", "reports:prepare").text


def test_the_logo_and_the_sections(cast):
    runs, api = steps.evaluated(cast), Caller.of(cast, "pilot")
    api.set_report_logo(file=upload("logo.svg", "<svg/>"), expect=400)
    cast.post("pilot", "reports:report_logo", data={"file": upload("logo.png", picture())})
    cast.post("pilot", "reports:sections", data={"up": "measurand", "left_out": ["introduction"]})
    assert api.get_arrangement()["order"][1:3] == ["measurand", "participants"]
    api.arrange_report(left_out=["method"], expect=400)
    api.arrange_report(order=["method"], expect=400)
    draft = steps.release_draft_a(cast, runs)
    page = steps.page_of(draft)
    assert page.index('id="measurand"') < page.index('id="participants"')
    assert 'id="introduction"' not in page
    assert b"private remark" not in draft.files.get(file__name="logo.png").file.read()
    api.remove_report_logo()
    api.arrange_report()
    assert steps.release_draft_a(cast, runs).changes == [
        "The order or the choice of sections has changed.",
        "The logo has changed.",
    ]
    assert list(audit.verify(cast.comparison)) == []


@pytest.mark.browser
def test_writing_with_the_live_preview(live_server):
    cast = Cast()
    steps.evaluated(cast)
    session = cast.client("pilot").cookies["sessionid"].value
    editor = live_server.url + cast.url("reports:report_section")
    with chromium() as browser:
        page, errors = browser.new_page(), []
        page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.goto(editor + "?section=discussion")
        text, printed = page.get_by_role("textbox", name="Text"), page.locator("#printed")
        text.fill("One\n$x^$ ")
        expect(printed).to_contain_text("Line 2.")
        text.fill("One\n$x^2$ ")
        page.get_by_text("Cite a table").click()
        page.get_by_role("searchbox").fill("standard deviation")
        page.get_by_role("button", name="Insert doe.sd").click()
        expect(printed).to_contain_text("µGal")
        expect(printed.locator("math")).to_be_visible()
        page.get_by_role("button", name="Save").click()
        expect(page.locator("#discussion")).to_contain_text("µGal")

        page.goto(editor + "?section=authors")
        page.get_by_role("button", name="Add Beta account").click()
        expect(printed).to_contain_text("Beta account")
    assert errors == []
