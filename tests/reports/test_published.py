import io
import re
import zipfile
from datetime import timedelta

import pytest
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from apps.comparisons import audit
from apps.comparisons.designs.artefact import save_series
from apps.comparisons.viewer import WrongStage
from apps.evaluations.published import figures_of
from apps.metrology.errors import InputError
from apps.metrology.rounding import format_number, round_pair
from apps.reports import comments, manuscript, published, releases
from apps.reports.models import Document, Kind, PublishedResult, ReportFile
from tests.cast import Cast
from tests.planning.steps import set_dates
from tests.reports import steps


def all_bytes(row):
    content = row.file.read()
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return content
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return b"".join(map(archive.read, archive.namelist()))


def body(version):
    return re.search(r"<main>.*</main>", steps.page_of(version), re.DOTALL)[0]


def test_from_draft_a_to_the_final_report(cast, client):
    draft, pilot = steps.release_draft_a(cast), cast.viewer("pilot")
    comments.comment(cast.viewer("alpha"), draft, "", "a private comment")
    words = "Write to operator@example.org. <!-- a private note -->"
    manuscript.write(pilot, Document.REPORT, "discussion", words)
    assert "e-mail address" in steps.preview(cast, Kind.FOR_APPROVAL, [draft.run]).warnings[0]
    circulated = steps.circulate(cast)
    assert "Confidential" in steps.page_of(circulated)
    assert "TEST-K1" not in client.get(reverse("reports:index")).text
    assert published.figures(cast.viewer("public")) is None

    manuscript.write(pilot, Document.REPORT, "conclusions", "Words that nobody approved")
    public = steps.publish(cast)
    assert cast.comparison.stage == "draft-b"
    assert body(public) == body(circulated)
    assert "Confidential" not in steps.page_of(public)
    assert {row.format for row in public.files.all()} == set(ReportFile.Format.values)
    for row in public.files.exclude(format="asset"):
        assert not re.search(rb"@example\.org|a private (note|comment)", all_bytes(row))

    for who, statements in [("public", []), ("alpha", ["Alpha"]), ("organiser", [])]:
        rows = ReportFile.objects.visible_to(cast.viewer(who)).filter(format="statement")
        assert [row.participant.name for row in rows] == statements
    assert cast.get("public", "reports:read", public.pk).status_code == 200
    for secret in (draft, circulated):
        assert cast.get("outsider", "reports:read", secret.pk).status_code == 404
        for row in secret.files.all():
            assert cast.get("public", "reports:file", row.pk).status_code == 404
    assert "Draft A," not in cast.get("public", "reports:list").text
    assert public.get_absolute_url() in cast.get("public", "comparisons:overview").text
    assert figures_of(cast.comparison)[1].reference_values == draft.run.result.reference_values

    with pytest.raises(InputError, match="DOI"):
        releases.release(cast.viewer("pilot"), Kind.FINAL, doi="soon")
    set_dates(cast, draft_b=timezone.now().date() + timedelta(days=1))
    final = steps.finalise(cast, f"https://doi.org/{steps.DOI}")
    assert (cast.comparison.stage, final.doi, final.run) == ("final", steps.DOI, public.run)
    assert steps.DOI in steps.page_of(final)
    assert final.changes == ["Revised: “Conclusions”."]
    index = client.get(reverse("reports:index")).text
    assert steps.DOI in index
    assert public.get_absolute_url() not in index
    assert not list(audit.verify(cast.comparison))
    with pytest.raises(WrongStage):
        releases.release(cast.viewer("pilot"), Kind.FINAL, doi=steps.DOI)


def test_degrees_of_equivalence_across_comparisons(cast, artefact_cast, client):
    def history(**query):
        return client.get(reverse("reports:history"), query)

    steps.release_draft_a(Cast(identifier="UNPUBLISHED"))
    assert history(institute="Alpha").status_code == 404
    runs = []
    for one in (cast, Cast(identifier="TEST-K3"), artefact_cast):
        runs += steps.evaluated(one)
        published.record(one.viewer("pilot"), runs[-1])

    own = next(d for d in runs[0].result.degrees_of_equivalence if d.participant == "AG-A")
    shown = history(instrument="ag-a").context["single"]
    assert [result.comparison.identifier for result, _ in shown] == ["TEST-K1", "TEST-K3"]
    assert (shown[0][1].d, shown[0][1].U) == tuple(map(format_number, round_pair(own.d, own.U)))

    page = history(institute="Beta", series="phase")
    phases = [point for point in runs[2].result.points if point.series == "phase"]
    expected = [d.d for p in phases for d in p.degrees_of_equivalence if d.participant == "Beta"]
    assert [row.degree.d for row in page.context["rows"]] == expected
    assert "1000\u00a0Hz" in page.text
    assert "UNPUBLISHED" not in page.text
    assert history(institute="\0").status_code == history().status_code == 302


def test_the_index_prints_and_draws_a_series_to_its_own_decimal_places(artefact_cast, client):
    cast = artefact_cast
    save_series(cast.viewer("pilot"), cast.comparison.series.get(key="phase"), decimals=4)
    [run] = steps.evaluated(cast)
    published.record(cast.viewer("pilot"), run)
    points = [point for point in run.result.points if point.series == "phase"]
    own = [d for point in points for d in point.degrees_of_equivalence if d.participant == "Beta"]
    printed = [(f"{one.d:z.4f}".replace("-", "−"), f"{one.U:.4f}") for one in own]

    page = client.get(reverse("reports:history"), {"institute": "Beta", "series": "phase"})
    assert [(row.d, row.U) for row in page.context["rows"]] == printed
    drawn = sorted(
        mark
        for trace in page.context["series_figure"]["data"]
        for mark in zip(trace["x"], trace["y"], trace["hovertext"], strict=True)
    )
    assert [(x, y) for x, y, _ in drawn] == [
        (p.point, d.d) for p, d in zip(points, own, strict=True)
    ]
    for (*_, reading), (d, U) in zip(drawn, printed, strict=True):
        assert f": {d} ± {U} " in reading


def test_a_change_to_the_public_index_shows_in_the_audit(cast):
    steps.publish(cast)
    assert list(audit.verify(cast.comparison)) == []
    QuerySet(PublishedResult).filter(institute="Beta").update(count_equivalent=0)
    (problem,) = audit.verify(cast.comparison)
    assert problem.startswith("The entry in the public index differs")
