import io

import docx
import pytest

from apps.comparisons import audit, setup
from apps.comparisons.designs import network
from apps.comparisons.models import ProtocolVersion
from apps.metrology.errors import InputError
from apps.reports import manuscript, protocol
from apps.reports.models import Document, ReportVersion
from tests.cast import run_jobs
from tests.planning.steps import due_in
from tests.reports import steps
from tests.submissions.steps import submit_all


def test_a_blinded_pilot_previews_and_issues_it_with_no_submitted_value(cast):
    submit_all(cast, seal=False)
    pilot, day = cast.viewer("pilot"), due_in(cast, "annex_b", 30)
    manuscript.write(pilot, Document.PROTOCOL, "transport", "Each pays its own way.")
    assert cast.post("pilot", "reports:protocol").status_code == 302
    [job] = run_jobs()
    assert "Issue the protocol" in cast.client("pilot").get(job.result_url).text
    assert cast.client("alpha").get(job.result_url).status_code == 404
    trial = ReportVersion.objects.get()
    page = steps.page_of(trial)
    assert day.isoformat() in page
    assert "9796227" not in page
    assert "FG5X" not in page

    for _ in range(2):
        cast.post("pilot", "reports:issue_protocol", trial.pk)
    issued = ProtocolVersion.objects.get()
    assert issued.file.read() == trial.files.get(format="pdf").file.read()
    generated = ReportVersion.objects.visible_to(cast.viewer("alpha")).get()
    word = cast.get("alpha", "reports:file", generated.files.get(format="word").pk).getvalue()
    assert "Each pays its own way." in [p.text for p in docx.Document(io.BytesIO(word)).paragraphs]
    assert not ReportVersion.objects.visible_to(cast.viewer("public")).exists()
    assert not list(audit.verify(cast.comparison))
    with pytest.raises(InputError, match="Say what has changed"):
        protocol.preview(pilot)


def test_a_preview_of_an_earlier_set_up_cannot_be_issued(artefact_cast):
    pilot = artefact_cast.viewer("pilot")
    trial = steps.finish(protocol.preview(pilot))
    setup.save_participant(pilot, name="Gamma")
    with pytest.raises(InputError, match="Preview it again"):
        protocol.issue(pilot, trial)
    assert "out of date" in artefact_cast.get("pilot", "reports:version", trial.pk).text


def test_an_unfinished_set_up_is_explained(cast):
    network.change_station(cast.viewer("pilot"), reference_height_m=None)
    assert "no reference height" in cast.get("pilot", "reports:protocol").text
