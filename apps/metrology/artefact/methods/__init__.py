"""The methods of the artefact design. Each module here that has a `METHOD` is one of them."""

import pkgutil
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


def usable(snapshot: ArtefactSnapshot) -> tuple[ConsensusMethod, ...]:
    """The methods that can evaluate this comparison."""
    return tuple(method for method in METHODS.values() if not method.obstacle(snapshot))


def require_usable(snapshot: ArtefactSnapshot, key: str) -> None:
    if obstacle := method_of(key).obstacle(snapshot):
        others = ", ".join(method.key for method in usable(snapshot))
        raise InputError(f"The method “{key}” {obstacle}." + f" Use: {others}." * bool(others))
