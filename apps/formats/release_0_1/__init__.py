"""Readers of release 0.1.0, kept for the programs that call them. KeyComp itself uses none.

They guess where today's readers ask. Build on `apps.formats.budgets.reading` instead.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any


def at_old_path(module: str, *names: str) -> Callable[[str], Any]:
    """A `__getattr__` for `module`, which loads these names from its namesake here when asked."""

    def get(name: str) -> Any:
        if name not in names:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{module.rpartition('.')[2]}"), name)

    return get
