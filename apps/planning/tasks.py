from celery import shared_task

from apps.planning import reminders


@shared_task
def remind() -> None:
    reminders.send_due()
