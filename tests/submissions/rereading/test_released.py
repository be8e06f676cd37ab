import pytest

from apps.config.backup import archive
from apps.config.backup.restoring import restore
from apps.submissions import tasks
from apps.submissions.models import Rereading, Submission
from apps.submissions.rereading import checking, standing
from tests.released.test_fixtures import BACKUPS, name


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("path", BACKUPS, ids=name)
def test_what_a_release_read_rightly_raises_no_alarm(path, monkeypatch):
    for module in (checking, standing):  # or this version's own fixtures would not be read again
        monkeypatch.setattr(module, "__version__", "the next")
    with archive.opened(path) as backup:
        restore(backup)
    waiting = standing.unread(Submission.objects.all()).count()
    tasks.read_again()
    assert Rereading.objects.filter(differs=False).count() == waiting > 0
    assert not standing.unread(Submission.objects.all())
