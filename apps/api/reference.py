"""The OpenAPI schema, and the page that is rendered from it."""

import json
from collections import defaultdict
from functools import cache
from typing import Any, cast

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from apps.api.refusals import MEANINGS
from apps.pages.routes import Site, site_page


@cache
def openapi() -> dict[str, Any]:
    from drf_spectacular.generators import SchemaGenerator  # slow to import, and seldom needed

    generator: Any = SchemaGenerator
    return cast(dict[str, Any], generator().get_schema(public=True))


@site_page(Site.PUBLIC)
def schema(request: HttpRequest) -> HttpResponse:
    return JsonResponse(openapi(), json_dumps_params={"indent": 1, "ensure_ascii": False})


@site_page(Site.PUBLIC)
def docs(request: HttpRequest) -> HttpResponse:
    return render(
        request, "api/docs.html", {"reference": _reference(), "site_url": settings.SITE_URL}
    )


@cache
def _reference() -> SafeString:
    topics = defaultdict(list)
    for path, operations in openapi()["paths"].items():
        for method, operation in operations.items():
            topics[operation["tags"][0]].append(_operation(path, method, operation))
    schemas = [
        {"name": name, "fields": _fields(each), "either": _type(each) if "anyOf" in each else []}
        for name, each in openapi()["components"]["schemas"].items()
        if not name.startswith("Paginated")
    ]
    context = {"topics": dict(topics), "schemas": schemas, "refusals": MEANINGS}
    return render_to_string("api/_reference.html", context)


def _operation(path: str, method: str, operation: dict[str, Any]) -> dict[str, Any]:
    status, response = next(iter(operation["responses"].items()))
    body = operation.get("requestBody", {}).get("content", {})
    takes = _schema_in(body)
    gives = _schema_in(response.get("content", {}))
    query = [each for each in operation.get("parameters", []) if each["in"] == "query"]
    fields = [_field(each["name"], each | each["schema"], each.get("required")) for each in query]
    own = _fields(_resolved(takes))
    return operation | {
        "method": method.upper(),
        "path": path.removeprefix("/api/v1"),
        "media_types": list(body),
        "fields": fields + own,
        "takes": _type(takes) if takes and not own else [],
        "status": status,
        "gives": _type(gives) if gives else [],
    }


def _schema_in(content: dict[str, Any]) -> Any:
    return next((each["schema"] for each in content.values()), {})


def _resolved(schema: dict[str, Any]) -> Any:
    return openapi()["components"]["schemas"].get(schema.get("$ref", "").rpartition("/")[2], schema)


def _fields(schema: dict[str, Any]) -> list[dict[str, Any]]:
    required = schema.get("required", ())
    return [
        _field(name, each, name in required) for name, each in schema.get("properties", {}).items()
    ]


def _field(name: str, schema: dict[str, Any], required: object) -> dict[str, Any]:
    # Left out: the list of choices that drf-spectacular appends, which the type shows.
    meaning = schema.get("description", "").partition("* `")[0] or schema.get("title", "")
    return {"name": name, "type": _type(schema), "required": required, "meaning": meaning}


def _type(schema: dict[str, Any]) -> list[tuple[str, bool]]:
    """In words, each with whether it names a schema."""
    if name := schema.get("$ref", "").rpartition("/")[2]:
        if name.startswith("Paginated"):
            return [
                ("a page of", False),
                *_type(_resolved(schema)["properties"]["results"]["items"]),
            ]
        return [(name, True)]
    if options := schema.get("anyOf") or schema.get("oneOf") or schema.get("allOf"):
        return [word for option in options for word in (("or", False), *_type(option))][1:]
    if "enum" in schema:
        return [(" | ".join(json.dumps(each) for each in schema["enum"]), False)]
    kinds = schema.get("type", "any")
    kind, *others = [kinds] if isinstance(kinds, str) else kinds
    null = [("or null", False)] if "null" in others else []
    if inner := schema.get("items") or schema.get("additionalProperties"):
        return [("list of" if kind == "array" else "map of", False), *_type(inner), *null]
    form = schema.get("format", kind)
    return [({"binary": "file", "double": "number"}.get(form, form), False), *null]
