"""An operation is one method at one address: who may call it, what it takes and what it gives.

Its handler gets the viewer (outside a comparison, the user), then the row of each id in the
address, then the fields of the request by name. Its name is the operation's id in the schema.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

from django.apps import apps
from django.db.models import QuerySet

from apps.api.shapes import Shape
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.metrology.evaluation import DESIGNS
from apps.pages.routes import Site

_H = TypeVar("_H", bound=Callable[..., Any])


@dataclass(frozen=True)
class Page:
    """A list, a page at a time."""

    of: type[Shape]


class Download:
    """A file, for which the handler returns the response."""


@dataclass(frozen=True)
class ByDesign:
    name: str
    network: type[Shape]
    artefact: type[Shape]

    @property
    def shapes(self) -> list[Any]:
        return [getattr(self, key) for key in DESIGNS]


@dataclass(frozen=True, kw_only=True)
class Operation:
    handler: Callable[..., Any]
    topic: str
    method: str
    access: Action | Site
    status: int
    takes: type[Shape] | ByDesign | None = None  # from the query of a GET, or else from the body
    gives: type[Shape] | ByDesign | Page | type[Download] | None = None
    design: str = ""  # the only one in which it exists
    # The rows that the id in the address may name, if not those of the model's `visible_to`.
    among: Callable[[Viewer], QuerySet[Any]] | None = None

    def rows_for(self, viewer: Viewer, parameter: str) -> QuerySet[Any]:
        return self.among(viewer) if self.among else _models()[parameter].objects.visible_to(viewer)


@cache
def _models() -> dict[str, Any]:
    return {f"{model._meta.model_name}_id": model for model in apps.get_models()}


class Routes:
    """The operations on one topic, by address. `{site_id}` stands for the id of a `Site`."""

    def __init__(self, topic: str, design: str = "") -> None:
        self.topic, self.design = topic, design
        self.operations: dict[str, list[Operation]] = {}

    def get(self, address: str, access: Action | Site, **options: Any) -> Callable[[_H], _H]:
        return self._add("get", address, access, **options)

    def post(self, address: str, access: Action | Site, **options: Any) -> Callable[[_H], _H]:
        return self._add("post", address, access, **options)

    def put(self, address: str, access: Action | Site, **options: Any) -> Callable[[_H], _H]:
        return self._add("put", address, access, **options)

    def patch(self, address: str, access: Action | Site, **options: Any) -> Callable[[_H], _H]:
        return self._add("patch", address, access, **options)

    def delete(self, address: str, access: Action | Site, **options: Any) -> Callable[[_H], _H]:
        return self._add("delete", address, access, **options)

    def _add(
        self, method: str, address: str, access: Action | Site, **options: Any
    ) -> Callable[[_H], _H]:
        route = re.sub(r"\{(\w+)\}", r"<uuid:\1>", address)
        if isinstance(access, Action):
            route = f"comparisons/<slug:slug>/{route}"
        status = (201 if method == "post" else 200) if "gives" in options else 204
        options = {"status": status, "design": self.design, **options}

        def add(handler: _H) -> _H:
            operation = Operation(
                handler=handler, topic=self.topic, method=method, access=access, **options
            )
            self.operations.setdefault(route, []).append(operation)
            return handler

        return add
