from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.comparisons.extensions import duties_of
from apps.reports import comments, manuscript
from apps.reports.models import Answer, Comment, Document, Illustration, Kind, ReportVersion
from tests.cast import EVERYONE, run_jobs
from tests.reports import steps
from tests.reports.test_manuscript import picture

MARKUP = "<script>alert(1)</script>"


def readers(cast, version):
    def reads(who):
        client, page = cast.client(who), cast.url("reports:read", version.pk)
        answers = [
            client.get(version.get_absolute_url()),
            client.get(page),
            client.get(f"{page}?asset=report.js"),
            client.get(cast.url("reports:file", version.files.first().pk)),
        ]
        [outcome] = {answer.status_code == 200 for answer in answers}
        return outcome

    return [who for who in EVERYONE if reads(who)]


def test_the_pilot_previews_and_releases_and_each_role_sees_its_part(cast):
    first, second = steps.evaluated(cast, "correlated", "weighted")
    assert "Write and release Draft A" in [duty.text for duty in duties_of([cast.viewer("pilot")])]
    assert cast.url("reports:prepare") in cast.get("pilot", "comparisons:stage").text
    assert "Who will see what afterwards" in cast.get("pilot", "reports:prepare").text
    refused = cast.post("pilot", "reports:prepare", data={"run": "gone", "formats": ["word"]})
    assert "out of date" in refused.text
    assert refused.context["form"]["formats"].value() == ["word"]
    choice = {"run": second.pk, "candidates": [first.pk, second.pk]}
    cast.post("pilot", "reports:prepare", data=choice)
    run_jobs()
    trial = ReportVersion.objects.get()
    assert trial.candidates == ["weighted", "correlated"]
    assert readers(cast, trial) == ["pilot"]
    assert "Who will see what afterwards" in cast.get("pilot", "reports:version", trial.pk).text
    assert "(preview)" not in cast.get("alpha", "reports:list").text

    for _ in range(2):
        cast.post("pilot", "reports:release", trial.pk, data={"formats": ["kcdb"]})
    assert [job.state for job in run_jobs()] == ["done"]
    draft = steps.latest(cast)
    assert cast.post("pilot", "reports:release", trial.pk).url == draft.get_absolute_url()
    assert readers(cast, draft) == ["pilot", "alpha", "beta", "organiser", "reviewer"]
    assert readers(cast, trial) == ["pilot"]
    assert cast.get("public", "reports:version", draft.pk).url.startswith("/accounts/login/")
    assert cast.get("alpha", "reports:latest").url == draft.get_absolute_url()


def test_only_the_page_and_its_assets_are_inline(cast):
    draft = steps.release_draft_a(cast, formats=["kcdb"])
    page = cast.get("alpha", "reports:read", draft.pk)
    assert page["Content-Type"] == "text/html; charset=utf-8"
    assert "script-src 'self'" in page["Content-Security-Policy"]
    assert "no-store" in page["Cache-Control"]
    for row in draft.files.all():
        assert "attachment" in cast.get("alpha", "reports:file", row.pk)["Content-Disposition"]
    workbook = {"asset": draft.files.get(format="kcdb").file.name}
    assert cast.get("alpha", "reports:read", draft.pk, data=workbook).status_code == 404

    script = {"data": {"asset": "plotly.min.js"}}
    script["headers"] = {
        "If-None-Match": cast.get("alpha", "reports:read", draft.pk, **script)["ETag"]
    }
    assert cast.get("alpha", "reports:read", draft.pk, **script).status_code == 304
    assert cast.get("outsider", "reports:read", draft.pk, **script).status_code == 404


def test_a_places_many_comments_are_all_reached_page_by_page(cast):
    draft = steps.release_draft_a(cast)
    place = comments.anchors_of(draft)[0].id
    for number in range(26):
        comments.comment(cast.viewer("alpha"), draft, place, f"Remark {number}.")
    first, second = (
        cast.get("beta", "reports:place", draft.pk, data={"on": place, "page": page}).text
        for page in (1, 2)
    )
    assert f'href="?on={place}&amp;page=2"' in first
    assert all((f"Remark {n}." in first) != (f"Remark {n}." in second) for n in range(26))


def test_commenting_and_voting(cast):
    draft = steps.release_draft_a(cast)
    result = next(place for place in comments.anchors_of(draft) if place.kind == "result")
    form = cast.get("alpha", "reports:place", draft.pk, data={"on": result.id})
    assert f'value="{result.id}" selected' in form.text
    cast.post("alpha", "reports:place", draft.pk, data={"anchor": result.id, "text": MARKUP})
    thread = Comment.objects.get()
    cast.post("beta", "reports:thread", thread.pk, data={"text": "A reply"})
    listed = cast.get("pilot", "reports:comments").text
    assert "&lt;script&gt;alert" in listed
    assert "A reply" in listed
    assert cast.get("beta", "reports:marks", draft.pk).json()["counts"] == [[result.id, 1]]
    assert cast.get("organiser", "reports:marks", draft.pk).json() == {}
    cast.post("pilot", "reports:resolve", thread.pk)
    assert "A reply" not in cast.get("pilot", "reports:comments").text
    assert "A reply" in cast.get("pilot", "reports:comments", data={"state": "resolved"}).text

    assert "Kept" in cast.post("alpha", "reports:answer", draft.pk, data={"remark": "Kept"}).text
    cast.post("alpha", "reports:answer", draft.pk, data={"choice": draft.method, "remark": "Fine"})
    assert Answer.objects.get().participant.name == "Alpha"
    assert "Fine" in cast.get("beta", "reports:version", draft.pk).text
    assert "Fine" not in cast.get("organiser", "reports:version", draft.pk).text


def test_writing_with_a_live_preview_and_a_second_pilots_edit(cast):
    cast.jump_to("evaluation")
    client, query = cast.client("pilot"), "?section=discussion"
    live = client.post(cast.url("reports:report_live") + query, {"text": f"**Bold** {MARKUP}"})
    assert "<strong>Bold</strong> &lt;script&gt;" in live.text
    address = cast.url("reports:report_section") + query
    seen = client.get(address).context["form"]["revision"].value()
    manuscript.write(cast.viewer("pilot"), Document.REPORT, "discussion", "Their words")
    refused = client.post(address, {"text": "My words", "revision": seen})
    assert all(words in refused.text for words in ("Somebody saved", "Their words", "My words"))
    client.post(address, {"text": "Both", "revision": refused.context["form"]["revision"].value()})
    assert client.get(cast.url("reports:report_section") + "?section=method").status_code == 404

    upload = {"file": SimpleUploadedFile("a.png", picture()), "caption": "Piers", "section": "link"}
    cast.post("pilot", "reports:report_figure", data=upload)
    outline = cast.get("pilot", "reports:report").text
    assert "<p>Both</p>" in outline
    assert "Figure: Piers" in outline
    figure = Illustration.objects.get()
    assert cast.get("pilot", "reports:protocol_figure_file", figure.pk).status_code == 404
    cast.post("pilot", "reports:report_remove_figure", figure.pk)
    assert not Illustration.objects.exists()


def test_the_number_of_queries_does_not_grow(cast):
    def grow():
        draft = steps.release_draft_a(cast)
        steps.preview(cast, Kind.DRAFT_A, [draft.run])
        thread = comments.comment(cast.viewer("alpha"), draft, "", "Words")
        comments.reply(cast.viewer("beta"), thread, "Words")
        return draft

    def counts(draft):
        client, found = cast.client("pilot"), []
        for route in [["list"], ["comments"], ["version", draft.pk], ["place", draft.pk]]:
            with CaptureQueriesContext(connection) as queries:
                assert client.get(cast.url(f"reports:{route[0]}", *route[1:])).status_code == 200
            found.append(len(queries))
        return found

    few = counts(grow())
    draft = grow()
    steps.answer_all(cast)
    assert counts(draft) == few


def test_the_later_releases_through_the_pages(artefact_cast):
    cast = artefact_cast

    def preview(**data):
        assert cast.post("pilot", "reports:prepare", data=data).status_code == 302
        [job] = run_jobs()
        return ReportVersion.objects.first(), cast.client("pilot").get(job.result_url).text

    first, second = steps.evaluated(cast, "weighted-mean", "median")
    draft = steps.release_draft_a(cast, [first, second])
    cast.post("beta", "reports:answer", draft.pk, data={"choice": "median"})
    assert cast.get("pilot", "reports:prepare").context["form"]["run"].initial == str(second.pk)
    trial, page = preview(run=second.pk)
    assert "No vote on Draft A, version 1 from Pilot Lab and Alpha" in page
    cast.post("pilot", "reports:release", trial.pk)
    run_jobs()

    manuscript.write(cast.viewer("pilot"), Document.REPORT, "discussion", "Later words")
    trial, page = preview()
    assert "Draft B keeps the approved text" in page
    cast.post("pilot", "reports:release", trial.pk)
    run_jobs()
    public = steps.latest(cast)
    assert (public.kind, public.method) == (Kind.DRAFT_B, "median")
    assert readers(cast, public) == list(EVERYONE)
    assert readers(cast, trial) == ["pilot"]

    assert "in the form 10." in cast.post("pilot", "reports:prepare", data={"doi": "soon"}).text
    assert "Publish the final report</button>" in preview(doi=steps.DOI)[1]
