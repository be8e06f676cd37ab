from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from apps.metrology.errors import InputError
from apps.submissions import holding, tasks


def test_a_previewed_upload_is_deleted_after_two_days(cast):
    viewer, files = cast.viewer("alpha"), [("a.csv", b"1")]
    keys = holding.hold(viewer, files)
    with time_machine.travel(timezone.now() + timedelta(hours=47)) as clock:
        tasks.forget_uploads()
        assert holding.fetch(viewer, keys) == files
        clock.shift(timedelta(hours=2))
        tasks.forget_uploads()
        with pytest.raises(InputError, match="Upload it again"):
            holding.fetch(viewer, keys)
