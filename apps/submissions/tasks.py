from celery import shared_task

from apps.submissions import holding


@shared_task
def forget_uploads() -> None:
    holding.forget_old()
