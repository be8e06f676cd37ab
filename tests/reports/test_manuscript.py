import io

import PIL.Image
import PIL.PngImagePlugin
import pytest

from apps.comparisons.viewer import Hidden
from apps.metrology.errors import InputError
from apps.reports import manuscript
from apps.reports.contents.edition import Author
from apps.reports.models import Document, Prose
from tests.reports import steps

REPORT = Document.REPORT


def picture():
    notes, content = PIL.PngImagePlugin.PngInfo(), io.BytesIO()
    notes.add_text("Comment", "a private remark")
    PIL.Image.new("RGB", (40, 30), "teal").save(content, "PNG", pnginfo=notes)
    return content.getvalue()


@pytest.fixture
def pilot(cast):
    cast.jump_to("evaluation")
    return cast.viewer("pilot")


def test_text_starts_from_the_default_and_can_return_to_it(pilot):
    default = manuscript.parts(pilot, REPORT)["abstract"].text
    assert "TEST-K1" in default
    manuscript.write(pilot, REPORT, "abstract", "")
    assert manuscript.current(pilot, REPORT).prose == {"abstract": ""}
    manuscript.write(pilot, REPORT, "abstract", None)
    assert manuscript.parts(pilot, REPORT)["abstract"].text == default
    with pytest.raises(InputError, match="not a section"):
        manuscript.write(pilot, REPORT, "method", "Another method")


def test_authors_references_and_private_notes(pilot):
    manuscript.write(pilot, REPORT, "authors", "Operator 1; Alpha; Lab 2\r\n\r\nOperator 2")
    manuscript.write(pilot, REPORT, "references", "One\n<!-- ask\nBeta -->\nTwo <!-- unclosed")
    written = manuscript.current(pilot, REPORT)
    assert written.authors == (Author("Operator 1", "Alpha; Lab 2"), Author("Operator 2"))
    assert written.references == ("One", "Two")


def test_the_reports_text_is_the_sighted_pilots_alone(cast, pilot):
    manuscript.write(pilot, REPORT, "discussion", "Beta is off by 4.2")
    for who in ("alpha", "organiser", "reviewer", "administrator"):
        assert not Prose.objects.visible_to(cast.viewer(who)).exists()
        with pytest.raises(Hidden):
            manuscript.write(cast.viewer(who), REPORT, "discussion", "Mine")


def test_a_figure_is_encoded_afresh_and_released_versions_keep_it(cast):
    runs, pilot = steps.evaluated(cast), cast.viewer("pilot")
    for section, caption, data, cause in [
        ("measurand", "Piers", b"<svg/>", "plan.png: this is not a readable PNG"),
        ("measurand", "Piers", picture()[:60], "not a readable PNG"),
        ("authors", "Piers", picture(), "cannot hold a figure"),
        ("measurand", " ", picture(), "Caption"),
    ]:
        with pytest.raises(InputError, match=cause):
            manuscript.add_figure(pilot, REPORT, section, caption, "plan.png", data)
    figure = manuscript.add_figure(pilot, REPORT, "measurand", "Piers", "plan.png", picture())
    assert b"private remark" not in figure.file.read()

    draft = steps.release_draft_a(cast, runs)
    manuscript.remove_figure(pilot, figure)
    assert steps.release_draft_a(cast, runs).changes == ["Removed a figure."]
    name = draft.files.get(content_type="image/png").file.name
    assert f'src="?asset={name}"' in steps.page_of(draft)
    served = cast.get("beta", "reports:read", draft.pk, data={"asset": name})
    assert PIL.Image.open(io.BytesIO(served.getvalue())).size == (40, 30)
    assert "no-store" in served["Cache-Control"]
