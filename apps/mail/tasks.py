from celery import shared_task

from apps.mail import outbox


@shared_task
def deliver() -> None:
    outbox.deliver_due()
