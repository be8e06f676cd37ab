from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone

from apps.comparisons import audit
from apps.comparisons.viewer import WrongStage
from apps.metrology.errors import InputError
from apps.reports import amendments
from apps.reports.models import ReportVersion
from tests.api.calling import Caller, causes
from tests.cast import run_jobs, sent_mail
from tests.reports import steps


def test_the_doi_and_a_corrigendum_follow_the_final_report_and_change_none_of_its_files(cast):
    draft_b = steps.publish(cast)
    with pytest.raises(WrongStage):
        amendments.preview_corrigendum(cast.viewer("pilot"), "Too early")
    final = steps.finalise(cast, doi="")
    files = [row.file.read() for row in final.files.all()]
    pilot, public = Caller.of(cast, "pilot", "public")

    assert "in the form" in causes(pilot.set_doi(final.pk, doi="soon", expect=400))
    assert "Only the published" in causes(pilot.set_doi(draft_b.pk, doi=steps.DOI, expect=400))
    pilot.set_doi(final.pk, doi="10.1234/typo")
    cast.post("pilot", "reports:doi", final.pk, data={"doi": f"https://doi.org/{steps.DOI}"})
    assert public.get_report(final.pk)["doi"] == steps.DOI
    assert cast.post("alpha", "reports:doi", final.pk, data={"doi": "10.1234/x"}).status_code == 404

    text = "In table 3, read **2.4** for 4.2. <!-- our fault --> Ask beta@example.org."
    cast.post("pilot", "reports:corrigendum", data={"text": text})
    run_jobs()
    preview = ReportVersion.objects.get(kind="corrigendum")
    assert cast.get("alpha", "reports:read", preview.pk).status_code == 404
    assert "orrigendum" not in cast.get("public", "reports:list").text
    later = timezone.now() + timedelta(days=1)
    with time_machine.travel(later), pytest.raises(InputError, match="out of date"):
        amendments.publish_corrigendum(cast.viewer("pilot"), preview)
    sent_mail()
    for _ in ("click", "click again"):
        cast.post("pilot", "reports:publish_corrigendum", preview.pk)
    [corrigendum] = amendments.corrigenda(cast.viewer("public"))
    assert len(sent_mail()) == 5

    page = cast.get("public", "reports:read", corrigendum.pk).getvalue().decode()
    assert all(words in page for words in ("Corrigendum 1", "<strong>2.4</strong>", steps.DOI))
    assert not any(words in page for words in ("our fault", "@example.org"))
    beside = cast.get("public", "reports:version", final.pk).text
    assert corrigendum.get_absolute_url() in beside
    assert "replaced" not in beside
    index = cast.client("public").get(reverse("reports:index")).text
    assert all(words in index for words in (steps.DOI, "corrigendum", final.get_absolute_url()))
    history = cast.client("public").get(reverse("reports:history"), {"institute": "Beta"})
    assert "see its corrigendum" in history.text

    job = pilot.finish(pilot.preview_corrigendum(text="And in table 4."))
    assert job["state"] == "done"
    [newest, *_] = pilot.list_reports(kind="corrigendum", is_preview=True)
    assert pilot.publish_corrigendum(newest)["number"] == 2
    assert [row.file.read() for row in final.files.all()] == files
    assert list(audit.verify(cast.comparison)) == []


def test_a_printed_doi_stays(cast):
    final = steps.finalise(cast)
    with pytest.raises(InputError, match="prints its DOI"):
        amendments.add_doi(cast.viewer("pilot"), final, "10.1234/other")
