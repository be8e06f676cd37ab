"""A fixture's rows, made once through the site's rules and then written again from their SQL."""

import pickle

import time_machine
from django.core.cache import cache
from django.db import connection

from apps.accounts.models import User
from apps.api.callers import Throttle

_recorded = {}


def made_once(make, *arguments):
    """What `make` returns. It is made afresh at another time, or where there are people."""
    if time_machine.escape_hatch.is_travelling() or User.objects.exists():
        return make(*arguments)
    key = (make, *arguments)
    if key not in _recorded:
        writes = []

        def note(execute, sql, values, many, context):
            if sql.startswith(("INSERT", "UPDATE", "DELETE")):
                writes.append((sql, values))
            return execute(sql, values, many, context)

        with connection.execute_wrapper(note):
            made = make(*arguments)
        _recorded[key] = (writes, pickle.dumps(made))
        return made
    writes, made = _recorded[key]
    for rate_limits in (cache, Throttle.cache):  # they outlast a test, and the ids are the same
        rate_limits.clear()
    with connection.cursor() as cursor:
        for sql, values in writes:
            cursor.execute(sql, values)
    return pickle.loads(made)
