from celery import shared_task

from apps.accounts.models import User
from apps.comparisons.models import Comparison
from apps.comparisons.viewer import viewer_of
from apps.reports import citation_index, previews


@shared_task
def index_citations(comparison_id: str, user_id: str) -> None:
    if comparison := Comparison.objects.filter(pk=comparison_id).first():
        citation_index.store(viewer_of(User.objects.filter(pk=user_id).first(), comparison))


@shared_task
def delete_old_previews() -> None:
    previews.delete_old()
