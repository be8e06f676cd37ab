from celery import shared_task

from apps.evaluations import staleness


@shared_task
def look_ahead() -> None:
    staleness.look_ahead()
