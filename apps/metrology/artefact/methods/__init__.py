"""The methods of the artefact design. Each module here that has a `METHOD` is one of them."""

import pkgutil
from collections.abc import Callable
from importlib import import_module

from apps.metrology.artefact.methods.base import ConsensusMethod
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.errors import InputError

_MODULES = (import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__))
_FOUND: list[ConsensusMethod] = [each.METHOD for each in _MODULES if hasattr(each, "METHOD")]

METHODS = {method.key: method for method in sorted(_FOUND, key=lambda each: each.position)}


def method_of(key: str) -> ConsensusMethod:
    if key not in METHODS:
        known = ", ".join(METHODS)
        raise InputError(f"“{key}” is not a method of the artefact design. Choose from: {known}.")
    return METHODS[key]


def check_limits(method: ConsensusMethod, *, loops: bool, correlated: bool, scatter: bool) -> None:
    """Raises InputError, with the methods that can do what this one cannot."""
    if loops and not method.allows_loops:
        raise _cannot(method, "evaluate loops together", lambda each: each.allows_loops)
    if correlated and not method.allows_correlation:
        raise _cannot(method, "allow for correlated results", lambda each: each.allows_correlation)
    if scatter and not method.scatter_formulas:
        what = "take its uncertainty from scatter"
        raise _cannot(method, what, lambda each: bool(each.scatter_formulas))
    if scatter and correlated:
        raise InputError(
            "An uncertainty from scatter cannot allow for correlated results. Propagate it, by: "
            f"{_those(lambda each: each.allows_correlation)}."
        )


def too_few(method: ConsensusMethod, count: int, scatter: bool = False) -> str:
    """Why `count` results in the reference give no reference value; empty if they do."""
    if count < method.fewest_results:
        able = _those(lambda each: each.fewest_results <= count and not each.takes_assigned)
        return (
            f"The method “{method.key}” needs {method.fewest_results} results in the reference, "
            f"and has only {count}. Use: {able}."
        )
    if scatter and count < 2:
        return "An uncertainty from scatter needs 2 results in the reference. Propagate it instead."
    return ""


def _cannot(
    method: ConsensusMethod, what: str, can: Callable[[ConsensusMethod], bool]
) -> InputError:
    return InputError(f"The method “{method.key}” cannot {what}. Use: {_those(can)}.")


def _those(can: Callable[[ConsensusMethod], bool]) -> str:
    return ", ".join(key for key, method in METHODS.items() if can(method))


def usable(snapshot: ArtefactSnapshot) -> tuple[ConsensusMethod, ...]:
    """The methods that can evaluate this comparison."""
    return tuple(method for method in METHODS.values() if not method.obstacle(snapshot))


def named_candidates(snapshot: ArtefactSnapshot) -> tuple[str, ...]:
    """Those that the protocol names, with its own method. Empty if it names none."""
    named = dict.fromkeys(filter(None, [*snapshot.candidates, snapshot.method]))
    return tuple(named) if snapshot.candidates else ()


def require_usable(snapshot: ArtefactSnapshot, key: str) -> None:
    if obstacle := method_of(key).obstacle(snapshot):
        others = ", ".join(method.key for method in usable(snapshot))
        raise InputError(f"The method “{key}” {obstacle}." + f" Use: {others}." * bool(others))
