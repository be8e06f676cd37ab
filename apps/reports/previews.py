"""Deleting old previews: they hold blind results, and are no part of the record."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from apps.comparisons import audit
from apps.comparisons.models import Audience, Comparison
from apps.comparisons.trail.chain import recording
from apps.comparisons.viewer import viewer_of
from apps.jobs.models import Job
from apps.records import discarding
from apps.reports.models import ReportFile, ReportVersion

KEPT_FOR = timedelta(days=30)


def delete_old() -> None:
    discarding.delete_discarded()
    versions: QuerySet[ReportVersion] = QuerySet(ReportVersion)  # one that may delete
    old = versions.filter(is_preview=True, created_at__lt=timezone.now() - KEPT_FOR)
    for pk in set(old.values_list("comparison", flat=True)):
        if Job.objects.filter(state=Job.State.RUNNING).exists():
            return  # it may have chosen to share one of these previews' files
        with transaction.atomic():
            comparison = Comparison(pk=pk).locked()
            with recording(comparison):
                _delete(comparison, old.filter(comparison=comparison))


def _delete(comparison: Comparison, previews: QuerySet[ReportVersion]) -> None:
    addresses = [each.get_absolute_url() for each in previews.only("comparison")]
    files: QuerySet[ReportFile] = QuerySet(ReportFile).filter(version__in=previews)
    stored = set(files.values_list("file", flat=True))
    files.delete()
    previews.delete()
    discarding.discard_unused(stored)
    comparison.jobs.filter(result_url__in=addresses).delete()
    text = f"Deleted the previews that were more than {KEPT_FOR.days} days old."
    audit.record(viewer_of(None, comparison), "previews-deleted", text, Audience.PILOT)
