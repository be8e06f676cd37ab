"""What several parts of one page ask for is read once. A GET changes nothing meanwhile."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar

_P = ParamSpec("_P")
_T = TypeVar("_T")

_answers: ContextVar[dict[Hashable, Any] | None] = ContextVar("answers", default=None)


@contextmanager
def only_reading() -> Iterator[None]:
    token = _answers.set({})
    try:
        yield
    finally:
        _answers.reset(token)


def once_a_page(read: Callable[_P, _T]) -> Callable[_P, _T]:
    """Inside `only_reading`, equal arguments share one answer, so no caller may change it."""

    @wraps(read)
    def remembering(*arguments: _P.args, **options: _P.kwargs) -> _T:
        if (answers := _answers.get()) is None or options:
            return read(*arguments, **options)
        key = (read, *(tuple(each) if isinstance(each, list) else each for each in arguments))
        if key not in answers:
            answers[key] = read(*arguments, **options)
        answer: _T = answers[key]
        return answer

    return remembering
