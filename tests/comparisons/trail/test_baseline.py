"""An upgrade raises no false alarm, and hides nothing that was changed before it."""

from dataclasses import replace
from decimal import Decimal

import pytest
from django.apps import apps
from django.db import connection

from apps.comparisons import audit
from apps.comparisons.models import AuditEntry, Comparison, Instrument, Site
from apps.comparisons.trail import baseline, coverage
from apps.config.backup import archive
from apps.config.backup.restoring import restore
from apps.reports.models import ReportVersion
from tests.cast import Cast
from tests.released.test_fixtures import HERE

SITES = coverage.COVERED["comparisons.site"]


def findings(cast):
    return list(audit.verify(cast.comparison))


@pytest.mark.parametrize("new", ["field", "table"])
def test_what_is_new_to_the_trail_is_recorded_once_and_then_watched(db, monkeypatch, new):
    with monkeypatch.context() as earlier:
        if new == "field":
            earlier.setitem(coverage.COVERED, SITES.key, replace(SITES, skip=["b"]))
        else:
            earlier.delitem(coverage.COVERED, SITES.key)
        coverage.by_table_name.cache_clear()
        cast = Cast()
    coverage.by_table_name.cache_clear()
    assert len(findings(cast)) == {"field": 0, "table": 1}[new]
    baseline.after_migrating()
    baseline.after_migrating()
    assert findings(cast) == []
    assert cast.get("alpha", "comparisons:audit").text.count("KeyComp was upgraded") == 1
    Site.objects.filter(name="A").update(b=Decimal(-300))
    assert len(findings(cast)) == 1


def test_a_migration_may_rewrite_rows_but_blesses_no_earlier_change(cast):
    tampered = Site.objects.get(name="A")
    Site.objects.filter(name="A").update(b=Decimal(-300))
    baseline.before_migrating(apps)
    Site.objects.update(b=Decimal(-200))
    Site.objects.filter(name="C").delete()
    Site.objects.create(comparison=cast.comparison, name="D", b=Decimal(-200))
    baseline.after_migrating()
    [finding] = findings(cast)
    assert finding.startswith(f"Site {tampered.pk} (b) changed unrecorded before")


def test_a_restart_blesses_nothing(cast):
    Site.objects.create(comparison=cast.comparison, name="D", b=Decimal(-200))
    baseline.before_migrating(apps, plan=[])
    baseline.after_migrating()
    assert len(findings(cast)) == 1


@pytest.mark.django_db(transaction=True)
def test_a_site_of_the_first_release_gets_a_baseline_and_keeps_its_printed_heads():
    with archive.opened(HERE / "0.1.0/backup.zip") as backup:
        restore(backup)
    assert AuditEntry.objects.filter(event="baseline").count() == Comparison.objects.count() == 3
    releases = ReportVersion.objects.releases()
    assert releases
    assert all(audit.has_link(each.comparison, each.audit_head) for each in releases)
    instrument = Instrument.objects.first()
    assert list(audit.verify(instrument.comparison)) == []
    with connection.cursor() as cursor:
        cursor.execute("UPDATE comparisons_instrument SET removed = true")
    assert f"Instrument {instrument.pk} (removed) changed unrecorded." in audit.verify(
        instrument.comparison
    )
