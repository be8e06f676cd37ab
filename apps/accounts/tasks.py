from celery import shared_task
from django.contrib.sessions.backends.db import SessionStore

from apps.accounts import log


@shared_task
def forget_old() -> None:
    log.forget_old()
    SessionStore.clear_expired()
