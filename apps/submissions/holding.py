"""Keeping uploads from one page to the next, since a browser does not send a file twice."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from uuid import UUID

from django.utils import timezone

from apps.comparisons.viewer import Viewer
from apps.metrology.errors import InputError
from apps.submissions.entry import File, check_files
from apps.submissions.models import HeldFile

_KEPT_FOR = timedelta(days=2)
_MOST_HELD = 100


def hold(viewer: Viewer, files: Sequence[File]) -> list[str]:
    """The keys by which the viewer's institute can `fetch` the files, for hidden form fields."""
    check_files(files)
    if not files:
        return []
    own = HeldFile.objects.filter(participant=viewer.institute)
    surplus = list(own.order_by("-created_at").values_list("pk", flat=True)[_MOST_HELD:])
    own.filter(pk__in=surplus).delete()
    held = [
        HeldFile(participant=viewer.institute, name=name[-200:], data=data) for name, data in files
    ]
    return [str(each.pk) for each in HeldFile.objects.bulk_create(held)]


def forget_old() -> None:
    HeldFile.objects.filter(created_at__lt=timezone.now() - _KEPT_FOR).delete()


def fetch(viewer: Viewer, keys: Iterable[str]) -> list[File]:
    try:
        ids = [UUID(key) for key in dict.fromkeys(keys)]
        held = HeldFile.objects.filter(participant=viewer.institute).in_bulk(ids)
        return [(held[each].name, bytes(held[each].data)) for each in ids]
    except (ValueError, KeyError):
        raise InputError("An uploaded file waited too long and is gone. Upload it again.") from None
