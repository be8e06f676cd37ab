"""Every refusal in one form: a code for the script, and each problem's place and cause."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.core.exceptions import SuspiciousOperation
from django.http import Http404, JsonResponse
from rest_framework.exceptions import APIException, NotFound
from rest_framework.fields import CharField, IntegerField
from rest_framework.response import Response
from rest_framework.settings import api_settings

from apps.accounts.second_factor import SecondFactorNeeded
from apps.api.shapes import Shape
from apps.comparisons.viewer import WrongStage
from apps.formats.problems import Problem, ReadError
from apps.metrology.errors import InputError
from apps.submissions.versions import Unacknowledged

MEANINGS = {
    400: "“invalid”: the input cannot be used. “unacknowledged”: it has warnings to acknowledge.",
    401: "“unauthenticated”: the token is unknown, expired or revoked.",
    403: "“forbidden”: the token is read-only, or the step needs a code from the second factor.",
    404: "“not-found”: it does not exist, or the caller may not see or do it.",
    409: "“wrong-stage”: the caller's role may do this, but not now.",
    429: "“throttled”: too many requests. Wait for as many seconds as Retry-After says.",
}
_CODES = {
    400: "invalid",
    401: "unauthenticated",
    403: "forbidden",
    405: "wrong-method",
    415: "wrong-media-type",
    429: "throttled",
}
_ABSENT = "This does not exist, or your role does not let you see or do it at this stage."
_WITHOUT_SECOND_FACTOR = (
    "This comparison requires two-factor sign-in of those who see others' results, and this token "
    "was made without it. Make a new one on the site."
)
_NEEDS_A_CODE = (
    "This step weakens the comparison's protection, so it needs a code from your authenticator, "
    "which a token cannot give. Do it on the site."
)
_FAULT = (
    "Something went wrong on the site. Check whether this step took effect before you try again."
)


class TokenLacksSecondFactor(Http404):
    """Answered as any other refusal to show, but with the way out."""


class ProblemShape(Shape):
    place = CharField(
        allow_blank=True, help_text="A field of the request, a place in a table, or empty."
    )
    cause = CharField()
    file = CharField(allow_blank=True)
    sheet = CharField(allow_blank=True)
    row = IntegerField(allow_null=True, help_text="Counted from 1.")
    column = IntegerField(allow_null=True, help_text="Counted from 1.")


class RefusalShape(Shape):
    code = CharField()
    problems = ProblemShape(many=True)


def answer_refusal(error: Exception, context: object) -> Response | None:
    """None for what is no refusal, which Django then logs and answers with 500."""
    match error:
        case TokenLacksSecondFactor():
            return _refusal(404, "not-found", [_at("", _WITHOUT_SECOND_FACTOR)])
        case SecondFactorNeeded():
            return _refusal(403, "forbidden", [_at("", _NEEDS_A_CODE)])
        case Http404() | NotFound():
            return _refusal(404, "not-found", [_at("", _ABSENT)])
        case ReadError():
            return _refusal(400, "invalid", error.problems)
        case WrongStage():
            return _refusal(409, "wrong-stage", _causes(error))
        case Unacknowledged():
            return _refusal(400, "unacknowledged", _causes(error))
        case InputError():
            return _refusal(400, "invalid", _causes(error))
        case SuspiciousOperation():
            return _refusal(
                400, "invalid", [_at("", "The request is too large, or has too many parts.")]
            )
        case APIException():
            status = error.status_code
            response = _refusal(status, _CODES[status], list(_flat(error.detail, "")))
            if scheme := getattr(error, "auth_header", None):
                response["WWW-Authenticate"] = scheme
            if wait := getattr(error, "wait", None):
                response["Retry-After"] = str(wait)
            return response
    return None


def server_error() -> JsonResponse:
    return JsonResponse(_refusal(500, "server-error", [_at("", _FAULT)]).data, status=500)


def too_large(cause: str) -> JsonResponse:
    return JsonResponse(_refusal(413, "too-large", [_at("", cause)]).data, status=413)


def _refusal(status: int, code: str, problems: Sequence[object]) -> Response:
    return Response(RefusalShape({"code": code, "problems": problems}).data, status)


def _at(place: str, cause: str) -> dict[str, object]:
    # A cause may quote what was sent, which need not be text that UTF-8 can carry.
    return vars(Problem(cause=cause.encode(errors="replace").decode())) | {"place": place}


def _causes(error: InputError) -> list[dict[str, object]]:
    return [_at("", message) for message in error.messages]


def _flat(detail: Any, place: str) -> Iterator[dict[str, object]]:
    """Nested errors, with places such as `observations[2].g`."""
    if isinstance(detail, str):
        yield _at(place, str(detail))
        return
    for key, part in detail.items() if isinstance(detail, dict) else enumerate(detail):
        if isinstance(part, str) or key == api_settings.NON_FIELD_ERRORS_KEY:
            yield from _flat(part, place)
        else:
            yield from _flat(
                part, f"{place}[{key}]" if isinstance(key, int) else f"{place}.{key}".lstrip(".")
            )
