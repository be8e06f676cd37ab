"""How drf-spectacular describes an operation."""

import inspect
from typing import Any, cast

from drf_spectacular.extensions import (
    OpenApiAuthenticationExtension,
)
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, PolymorphicProxySerializer
from rest_framework.parsers import MultiPartParser

from apps.api.callers import PersonalToken
from apps.api.encoding import Parser
from apps.api.fields import Upload, Uploads
from apps.api.operations import ByDesign, Download, Operation, Page
from apps.api.refusals import MEANINGS, RefusalShape
from apps.api.view import OperationView, Pagination
from apps.comparisons.policy import POLICY, Action, Standing
from apps.comparisons.stages import ALWAYS, Stage
from apps.pages.routes import Site


class TokenScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = PersonalToken
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        description = "The word Token, a space, and a personal token from your account's page."
        return {
            "type": "apiKey",
            "in": "header",
            "name": "Authorization",
            "description": description,
        }


class OperationSchema(AutoSchema):
    @property
    def _operation(self) -> Operation:
        return cast(OperationView, self.view).operations[self.method.lower()]

    def get_operation_id(self) -> str:
        return self._operation.handler.__name__

    def get_tags(self) -> list[str]:
        return [self._operation.topic]

    def get_summary(self) -> str:
        return self._paragraphs()[0]

    def get_description(self) -> str:  # type: ignore[override]
        operation = self._operation
        design = [f"Only in the {operation.design} design."] if operation.design else []
        return "\n\n".join([*self._paragraphs()[1:], *design, _who_and_when(operation.access)])

    def _paragraphs(self) -> list[str]:
        text = inspect.cleandoc(self._operation.handler.__doc__ or "")
        return [" ".join(paragraph.split()) for paragraph in text.split("\n\n")]

    def get_auth(self) -> list[Any]:
        access = self._operation.access
        is_public = access is Site.PUBLIC or (
            isinstance(access, Action) and Standing.PUBLIC in POLICY[access].who
        )
        return [each for each in super().get_auth() if each or is_public]

    def get_serializer_name(self, serializer: Any, direction: Any) -> str:
        return type(serializer).__name__.removesuffix("Shape")

    def get_override_parameters(self) -> list[Any]:
        takes = self._operation.takes
        return [takes] if takes and self.method == "GET" else []

    def get_request_serializer(self) -> Any:
        return _serializer(self._operation.takes)

    def map_parsers(self) -> list[Any]:
        fields = getattr(self.get_request_serializer(), "fields", {}).values()
        uploads = [field for field in fields if isinstance(field, Upload | Uploads)]
        form = [MultiPartParser.media_type] if uploads else []
        return form if any(field.required for field in uploads) else [Parser.media_type, *form]

    def _is_list_view(self, serializer: Any = None) -> bool:
        return isinstance(self._operation.gives, Page) and not isinstance(serializer, RefusalShape)

    def _get_paginator(self) -> Any:
        return Pagination()

    def _get_serializer(self) -> Any:
        return self.get_request_serializer()

    def get_response_serializers(self) -> Any:
        operation = self._operation
        success: dict[Any, OpenApiResponse]
        if operation.gives is Download:
            success = {
                (200, "application/octet-stream"): OpenApiResponse(OpenApiTypes.BINARY, "The file.")
            }
        else:
            done = "The job is queued." if operation.status == 202 else "Done."
            success = {operation.status: OpenApiResponse(_serializer(operation.gives), done)}
        return success | {
            status: OpenApiResponse(RefusalShape(), meaning) for status, meaning in MEANINGS.items()
        }


def _serializer(shape: Any) -> Any:
    if isinstance(shape, ByDesign):
        return PolymorphicProxySerializer(shape.name, shape.shapes, None)
    return shape.of(many=True) if isinstance(shape, Page) else shape and shape()


_STANDINGS = {
    Standing.PUBLIC: "anyone",
    Standing.SIGNED_IN: "anyone with a token",
    Standing.ADMINISTRATOR: "site administrator",
    Standing.SIGHTED_PILOT: "pilot (once its own results are sealed)",
    Standing.SIGHTED_ORGANISER: "organiser (if it receives results)",
}


def _who_and_when(access: Action | Site) -> str:
    if isinstance(access, Site):
        return f"Who: {access.value}."
    rule = POLICY[access]
    who = ", ".join(
        _STANDINGS.get(each, each.name.lower()) for each in Standing if each in rule.who
    )
    stages = ", ".join(stage.label for stage in Stage if stage in rule.stages)
    return f"Who: {who}." if rule.stages == ALWAYS else f"Who: {who}. When: {stages}."


def allow_either_design(result: dict[str, Any], **context: object) -> dict[str, Any]:
    """The comparison's design picks the shape, and a value may fit both, which oneOf forbids."""
    for schema in result["components"]["schemas"].values():
        if "oneOf" in schema:
            schema["anyOf"] = schema.pop("oneOf")
    return result


def share_refusals(result: dict[str, Any], **context: object) -> dict[str, Any]:
    """Describes each refusal once, not once for every operation."""
    shared = result["components"]["responses"] = {}
    for operation in (each for path in result["paths"].values() for each in path.values()):
        for status in map(str, MEANINGS):
            shared[f"Refusal{status}"] = operation["responses"][status]
            operation["responses"][status] = {"$ref": f"#/components/responses/Refusal{status}"}
    return result
