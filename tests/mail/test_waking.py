import threading
from queue import Queue
from unittest import mock

from apps.config.celery import app
from apps.mail.waking import wake


def test_nobody_waits_for_a_broker_that_hangs_and_then_fails(
    db, django_capture_on_commit_callbacks
):
    answering, sent = threading.Event(), Queue()

    def send_task(task, arguments, **options):
        if task == "first":
            sent.put(answering.wait(30))
            raise ConnectionError
        if task == "second":
            sent.put(arguments)

    with mock.patch.object(app, "send_task", send_task):
        with django_capture_on_commit_callbacks(execute=True):
            wake("first")
            wake("second", "its argument")
        answering.set()
        assert [sent.get(timeout=60) for _ in range(2)] == [True, ("its argument",)]
