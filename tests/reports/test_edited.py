import pytest

from apps.comparisons import audit
from apps.metrology.errors import InputError
from apps.reports import edited, manuscript, plans, releases
from apps.reports.models import Document, Kind, ReportVersion
from tests.api.calling import Caller, upload
from tests.reports import steps
from tests.reports.files import changed_word, pdf, row_of


def test_the_pilots_own_files_are_checked_and_released_beside_the_generated_ones(cast):
    preview = steps.preview(cast, Kind.DRAFT_A, steps.evaluated(cast), formats=["pdf", "word"])
    own_pdf, word = (preview.files.get(format=name).file.read() for name in ("pdf", "word"))

    def mistype(document):
        row_of(document, "AG-A")[2].text = "999.9"

    own_word = changed_word(word, mistype)
    files = {"pdf": upload("private name.pdf", own_pdf), "word": upload("mine.docx", own_word)}
    page = cast.post("pilot", "reports:edited", preview.pk, data=files, follow=True)
    assert "It holds all 6 reference values" in page.text
    assert "It no longer holds 1 of the 6" in page.text
    checked = ReportVersion.objects.get(pk=page.context["shown"].pk)
    of_pdf, of_word = Caller.of(cast, "pilot").get_findings(checked.pk)["findings"]
    assert [one["place"] for one in of_word["missing"]] == ["AG-A"]
    assert "It says “Preview, not released”" in of_pdf["warnings"][0]
    assert cast.get("alpha", "reports:version", checked.pk).status_code == 404

    draft = steps.finish(releases.release_previewed(cast.viewer("pilot"), checked, formats=[]))
    alpha = Caller.of(cast, "alpha")
    released = {one["format"]: one for one in alpha.get_report(draft.pk)["files"]}
    assert released.keys() == {"edited-pdf", "edited-word", "pdf", "package"}
    assert alpha.download_report_file(released["edited-pdf"]) == own_pdf
    assert alpha.download_report_file(released["edited-word"]) == own_word
    assert not draft.files.filter(format="findings").exists()
    shown = cast.get("alpha", "reports:version", draft.pk).text
    assert shown.index("as the pilot edited it") < shown.index("As KeyComp generated it")
    assert "private name" not in shown
    assert list(audit.verify(cast.comparison)) == []


def test_draft_b_does_not_inherit_the_files_that_were_circulated(cast):
    draft = steps.release_draft_a(cast)
    steps.answer_all(cast)
    preview = steps.preview(cast, Kind.FOR_APPROVAL, [draft.run])
    made = Caller.of(cast, "pilot").add_edited_files(preview.pk, pdf=upload("a.pdf", pdf("Other")))
    assert len(made["findings"][0]["missing"]) == 6
    assert "does not say “Confidential" in made["findings"][0]["warnings"][0]
    checked = ReportVersion.objects.get(pk=made["id"])
    steps.finish(releases.release_previewed(cast.viewer("pilot"), checked))
    assert plans.draw_up(cast.viewer("pilot"), Kind.DRAFT_B).edited == ()
    page = cast.get("pilot", "reports:version", steps.preview(cast, Kind.DRAFT_B).pk)
    assert "The last release had your own edited files" in page.text


def test_a_preview_that_is_out_of_date_takes_no_files(cast):
    preview = steps.preview(cast, Kind.DRAFT_A, steps.evaluated(cast))
    manuscript.write(cast.viewer("pilot"), Document.REPORT, "discussion", "New")
    with pytest.raises(InputError, match="edited since this preview"):
        edited.attach(cast.viewer("pilot"), preview, ("a.pdf", pdf("a")))
