"""A program written against a release keeps working. If this fails, mend the code, not a list."""

from functools import cache, reduce
from importlib import import_module
from itertools import takewhile

import pytest

from apps import __version__
from tests.released import names


def breaks(then, now):
    """Why a call that fitted the parameters `then` may not fit those of `now`."""
    (placed, named), (now_placed, now_named) = _split(then), _split(now)
    takes_more = any(each.startswith("*") and each[1:2].isalpha() for each in now)
    takes_named = any(each.startswith("**") for each in now)
    for place, name in enumerate(placed):
        if now_placed[place : place + 1] != [name] and not (
            takes_more and place >= len(now_placed)
        ):
            yield f"{name} has lost its place"
    for name, optional in named.items():
        if name not in now_named and not takes_named:
            yield f"{name} is gone"
        elif optional and now_named.get(name) is False:
            yield f"{name} is now required"
    for name, optional in now_named.items():
        if not optional and name not in named:
            yield f"{name} is new and required"
    if any(each.startswith("**") for each in then) and not takes_named:
        yield "further keywords are refused"
    if any(each.startswith("*") and each[1:2].isalpha() for each in then) and not takes_more:
        yield "further arguments are refused"


def _split(parameters):
    """The names that can be given by position; and whether each of all names is optional."""
    leading = takewhile(lambda each: each[0] != "*", parameters)
    named = {each.rstrip("="): "=" in each for each in parameters if each[0] not in "*/"}
    return [each.rstrip("=") for each in leading if each != "/"], named


@cache
def _words(heading):
    if heading == names.ROUTES:
        return set(names.routes())
    command = heading.removeprefix("keycomp ")
    return names.flags(command) if command in names.COMMANDS else ()


def faults(heading, line):
    if heading == names.ROUTES or " " in heading:
        return [] if line in _words(heading) else ["is gone"]
    name, bracket, listed = line.rstrip(")").partition("(")
    try:
        thing = reduce(getattr, name.split("."), import_module(heading))
    except (ImportError, AttributeError):
        return ["is gone"]
    if not bracket:
        return []
    if (now := names.parameters(thing)) is None:
        return ["is no longer a function or a class"]
    return list(breaks(listed.split(", ") if listed else [], now))


def test_this_version_has_its_list():
    assert (names.HERE / f"{__version__}.txt").stat().st_size


def test_every_released_name_route_and_flag_is_still_there():
    broken = [
        f"{heading}: {line}: {'; '.join(found)}"
        for heading, line in names.read_lists()
        if (found := faults(heading, line))
    ]
    assert not broken, "\n".join(broken)


@pytest.mark.parametrize(
    ("heading", "line", "found"),
    [
        ("apps.nothing", "__name__", ["is gone"]),
        ("keycomp", "nothing()", ["is gone"]),
        ("keycomp", "InputError.nothing", ["is gone"]),
        ("keycomp evaluate", "--nothing", ["is gone"]),
        ("keycomp nothing", "-h", ["is gone"]),
        ("routes", "/nothing/", ["is gone"]),
        ("keycomp", "evaluate(comparison)", []),
        ("keycomp", "evaluate(comparison, *, method=)", []),
        ("keycomp", "evaluate(comparison, *, seed=)", ["seed is gone"]),
        ("keycomp", "evaluate(comparison=)", ["comparison is now required"]),
        ("keycomp", "evaluate()", ["comparison is new and required"]),
        ("keycomp", "evaluate(method, *, comparison)", ["method has lost its place"]),
        ("keycomp", "evaluate(comparison, **more)", ["further keywords are refused"]),
        ("keycomp", "evaluate(comparison, *more)", ["further arguments are refused"]),
    ],
)
def test_a_broken_promise_is_noticed(heading, line, found):
    assert faults(heading, line) == found
