from typing import TypeVar

from django.contrib import messages
from django.http import HttpRequest

from apps.formats.reading import Reading

_T = TypeVar("_T")
_MOST_WARNINGS = 10


def show_warnings(request: HttpRequest, reading: Reading[_T]) -> None:
    warnings = reading.warnings
    for warning in warnings[:_MOST_WARNINGS]:
        messages.warning(request, str(warning))
    if more := warnings[_MOST_WARNINGS:]:
        messages.warning(request, f"Further warnings, not shown here: {len(more)}.")
