from django.db.models import QuerySet

from apps.comparisons import audit
from apps.reports.models import PublishedResult
from tests.reports import steps


def test_a_change_to_the_public_index_shows_in_the_audit(cast):
    steps.publish(cast)
    assert list(audit.verify(cast.comparison)) == []
    QuerySet(PublishedResult).filter(institute="Beta").update(count_equivalent=0)
    (problem,) = audit.verify(cast.comparison)
    assert problem.startswith("The entry in the public index differs")
