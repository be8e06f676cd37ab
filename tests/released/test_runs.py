"""What was current in a released version is current today, and can still be released."""

import pytest
from django.db import connection
from django.test import Client

from apps.accounts.models import User
from apps.comparisons import setup
from apps.comparisons.models import Comparison
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import viewer_of
from apps.config.backup import archive
from apps.config.backup.restoring import restore
from apps.evaluations.models import Run
from apps.evaluations.runs import start_evaluation
from apps.evaluations.staleness import changed_inputs, is_stale
from apps.jobs import queue
from apps.metrology.errors import InputError
from apps.reports import plans, releases
from apps.reports.models import Kind, ReportVersion
from tests.released.test_fixtures import BACKUPS, name
from tests.reports.steps import finish


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("path", BACKUPS, ids=name)
def test_current_runs_stay_current_and_circulated_drafts_can_be_released(path):
    with archive.opened(path) as backup:
        restore(backup)
    published = Comparison.objects.filter(stage=Stage.DRAFT_B)
    assert {each.design for each in published} == {"network", "artefact"}
    for comparison in published:
        _take_back_draft_b(comparison)
        comparison.refresh_from_db()
        pilot = viewer_of(User.objects.get(email="pilot@example.org"), comparison)
        # A correction came between the two runs.
        current, earlier = Run.objects.filter(comparison=comparison)
        changed = changed_inputs(pilot, [current, earlier])
        assert changed[current.pk] == []
        assert set(changed[earlier.pk]) - {"results", "observations"} == {"notes"}
        assert (is_stale(pilot, current), is_stale(pilot, earlier)) == (False, True)
        _change_and_change_back(pilot, current)

        assert queue.run_now(start_evaluation(pilot)).state == "done"
        assert Run.objects.filter(comparison=comparison).first().digests == current.digests
        (client := Client()).force_login(pilot.person)
        assert "up to date" in client.get(current.get_absolute_url()).text

        assert plans.latest_release(pilot).kind == Kind.FOR_APPROVAL
        draft_b = finish(releases.release(pilot, Kind.DRAFT_B))
        assert (draft_b.kind, draft_b.run) == (Kind.DRAFT_B, current)


def _take_back_draft_b(comparison):
    """The fixtures go on to Draft B. Without its rows, they stand as when it was circulated."""
    draft_b = ReportVersion.objects.get(comparison=comparison, kind=Kind.DRAFT_B)
    with connection.cursor() as cursor:
        for table, column, row in (
            ("reports_reportfile", "version_id", draft_b),
            ("reports_reportversion", "id", draft_b),
            ("reports_publishedresult", "comparison_id", comparison),
        ):
            key = row._meta.pk.get_db_prep_value(row.pk, connection)
            cursor.execute(f"DELETE FROM {table} WHERE {column} = %s", [key])
    Comparison.objects.filter(pk=comparison.pk).update(stage=Stage.DRAFT_A)


def _change_and_change_back(pilot, run):
    title = pilot.comparison.title
    setup.change_settings(pilot, title="Another title")
    changed = viewer_of(pilot.person, Comparison.objects.get(pk=pilot.comparison.pk))
    assert changed_inputs(changed, [run]) == {run.pk: ["title"]}
    with pytest.raises(InputError, match="is stale"):
        releases.release(changed, Kind.DRAFT_B)
    setup.change_settings(pilot, title=title)
