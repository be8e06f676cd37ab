"""The one view behind every address of the API: it asks the policy, and calls the handler."""

from collections.abc import Mapping, Sequence
from typing import Any, cast
from uuid import UUID

from django.http import HttpResponseBase, QueryDict
from django.shortcuts import get_object_or_404
from rest_framework.fields import ListField
from rest_framework.pagination import PageNumberPagination
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.api.callers import PersonalToken, Throttle, WithinTheToken
from apps.api.encoding import AlwaysJson, Parser, Renderer
from apps.api.operations import ByDesign, Download, Operation, Page
from apps.api.refusals import TokenLacksSecondFactor
from apps.comparisons.models import Comparison
from apps.comparisons.viewer import Hidden, Viewer, viewer_of
from apps.metrology.errors import InputError
from apps.pages.routes import Site, View, classify


class Pagination(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        """The inherited one is OpenAPI 3.0, whose `nullable` means nothing in 3.1."""
        link = {"type": ["string", "null"], "format": "uri"}
        parts = {"count": {"type": "integer"}, "next": link, "previous": link, "results": schema}
        return {"type": "object", "required": list(parts), "properties": parts}


class OperationView(APIView):
    authentication_classes = [PersonalToken]
    permission_classes = [WithinTheToken]
    throttle_classes = [Throttle]
    renderer_classes = [Renderer]
    parser_classes = [Parser, MultiPartParser]
    content_negotiation_class = AlwaysJson
    operations: dict[str, Operation] = {}

    def answer(self, request: Request, slug: str = "", **ids: UUID) -> HttpResponseBase:
        operation = self.operations.get(str(request.method).lower()) or self.operations["get"]
        viewer = _admit(request, operation, slug)
        rows = [
            get_object_or_404(operation.rows_for(viewer, name), pk=pk)
            for name, pk in ids.items()
            if viewer
        ]
        context = {"viewer": viewer}
        values = _read(request, operation, viewer)
        arguments = [viewer or request.user, *rows]
        if isinstance(values, dict):
            result = operation.handler(*arguments, **values)
        else:
            result = operation.handler(*arguments, values)
        gives = _for_design(operation.gives, viewer)
        if gives is None:
            return Response(status=operation.status)
        if gives is Download:
            return cast(HttpResponseBase, result)
        if isinstance(gives, Page):
            pages, shape = Pagination(), gives.of(context=context)
            listed = pages.paginate_queryset(result, request) or []
            return pages.get_paginated_response([shape.to_representation(row) for row in listed])
        return Response(gives(context=context).to_representation(result), operation.status)

    get = post = put = patch = delete = answer


def view_of(operations: Sequence[Operation]) -> View:
    """`view.actions` says who may use each method. There is no OPTIONS: the schema describes."""
    by_method = {operation.method: operation for operation in operations}
    methods = [*by_method, "head"] if "get" in by_method else list(by_method)
    attributes = {"operations": by_method, "http_method_names": methods}
    view = cast(Any, type("OperationView", (OperationView,), attributes)).as_view()
    view.actions = {method: operation.access for method, operation in by_method.items()}
    return cast(View, classify(view, by_method.get("get", operations[0]).access))


def _admit(request: Request, operation: Operation, slug: str) -> Viewer | None:
    if isinstance(operation.access, Site):
        if not operation.access.admits(request.user):
            raise Hidden
        return None
    viewer = viewer_of(request.user, get_object_or_404(Comparison, slug=slug))
    if operation.design not in ("", viewer.comparison.design):
        raise Hidden
    if viewer.lacks_second_factor and not viewer.can(operation.access):
        raise TokenLacksSecondFactor
    viewer.require(operation.access)
    return viewer


def _for_design(shape: Any, viewer: Viewer | None) -> Any:
    return (
        getattr(shape, viewer.comparison.design)
        if viewer and isinstance(shape, ByDesign)
        else shape
    )


def _read(request: Request, operation: Operation, viewer: Viewer | None) -> Any:
    """The request's fields by name, or the dataclass that they make."""
    if (takes := _for_design(operation.takes, viewer)) is None:
        return {}
    if operation.method == "get":
        names = takes().fields
        data: Any = {name: text for name, text in request.query_params.items() if name in names}
    elif not isinstance(data := request.data, Mapping):
        raise InputError("The request must be a JSON object.")
    elif isinstance(data, QueryDict):
        # A plain mapping, or the serializer would take a missing flag for an unticked box.
        lists = [name for name, field in takes().fields.items() if isinstance(field, ListField)]
        data = {
            name: sent if name in lists or len(sent) > 1 else sent[0] for name, sent in data.lists()
        }
    shape = takes(data=data, partial=operation.method == "patch", context={"viewer": viewer})
    shape.is_valid(raise_exception=True)
    return shape.validated_data
