from celery import shared_task

from apps.reports import previews


@shared_task
def delete_old_previews() -> None:
    previews.delete_old()
