from celery import shared_task

from apps.submissions import holding
from apps.submissions.rereading import checking


@shared_task
def forget_uploads() -> None:
    holding.forget_old()


@shared_task
def read_again() -> None:
    checking.sweep()
