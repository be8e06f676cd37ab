"""Room for Python's frames.

CPython keeps them in blocks of 16 kB. It asks the system for the next block at a call that does not
fit, and gives it back on return. So a loop that happens to lie at a block's end pays two system
calls each time round, which can double a page's time. A frame too large for a block gets a larger
one, and whatever it calls runs in the rest of that.
"""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

_P = ParamSpec("_P")
_T = TypeVar("_T")


def with_room(work: Callable[_P, _T], /, *arguments: _P.args, **options: _P.kwargs) -> _T:
    return work(*arguments, **options)


# Just over half of a block of 1 MB. Only the pages that are used take memory.
with_room.__code__ = with_room.__code__.replace(co_stacksize=2**16)
