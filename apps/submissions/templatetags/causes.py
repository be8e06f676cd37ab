"""Messages grouped by their cause, so that eighty of a kind take one line."""

import re
from collections.abc import Iterable

from django import template

from apps.formats.problems import Problem

register = template.Library()

_QUOTED = re.compile("“[^”]*”")
_FIGURE = re.compile(r"[-−+]?\d[\d.,:/]*(?:[eE][-−+]?\d+)?(?<![.,:])")


@register.filter
def by_cause(messages: Iterable[Problem | str]) -> list[list[Problem | str]]:
    """Those that differ only in their place, names and figures, in the order of their first."""
    groups: dict[str, list[Problem | str]] = {}
    for message in messages:
        text = _QUOTED.sub("", message.cause if isinstance(message, Problem) else message)
        groups.setdefault(_FIGURE.sub("", text.rpartition(": ")[2]), []).append(message)
    return list(groups.values())
