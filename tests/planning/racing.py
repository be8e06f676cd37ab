"""Real threads, each with its own connection."""

import threading
from concurrent.futures import ThreadPoolExecutor

from django.db import connection

from apps.comparisons.viewer import WrongStage


def together(*acts):
    """What each returned, or the refusal that it raised."""
    start = threading.Barrier(len(acts))

    def run(act):
        try:
            start.wait(30)
            return act()
        except WrongStage as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(acts)) as pool:
        return list(pool.map(run, acts))
