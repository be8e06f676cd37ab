"""JSON in and out, with every digit of a decimal."""

import json
from decimal import Decimal
from typing import IO, Any, NoReturn

import msgspec
from rest_framework.exceptions import ParseError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer

from apps.formats.limits import MAX_FILE_BYTES, check_file_size
from apps.formats.problems import quote


def _plain(value: Any) -> Any:
    return str.__str__(value) if isinstance(value, str) else value.item()  # or a NumPy scalar


_decimals_as_text = msgspec.json.Encoder(enc_hook=_plain)
_decimals_as_numbers = msgspec.json.Encoder(enc_hook=_plain, decimal_format="number")


def with_numbers(value: object) -> msgspec.Raw:
    """As the command line prints it."""
    return msgspec.Raw(_decimals_as_numbers.encode(value))


class Renderer(BaseRenderer):
    """Infinity and NaN become null."""

    media_type = "application/json"
    format = "json"
    charset = None

    def render(
        self, data: Any, accepted_media_type: Any = None, renderer_context: Any = None
    ) -> bytes:
        return b"" if data is None else _decimals_as_text.encode(data)


class AlwaysJson(DefaultContentNegotiation):
    """A script that asks for a PDF still gets its file, or a refusal that it can read."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class Parser(BaseParser):
    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        body = stream.read(MAX_FILE_BYTES + 1)
        check_file_size(len(body), "The request")
        return decode(body, "The request")


def decode(text: str | bytes, what: str) -> Any:
    try:
        return json.loads(
            text, parse_float=Decimal, parse_constant=_no_constant, object_pairs_hook=_object
        )
    except json.JSONDecodeError as error:
        raise ParseError(f"{what} is not JSON: {error}.") from None
    except (ValueError, ArithmeticError, RecursionError):
        raise ParseError(
            f"{what} is not UTF-8, or holds a number or a nesting out of all range."
        ) from None


def _no_constant(name: str) -> NoReturn:
    raise ParseError(f"{name} is not a number in JSON. Send null where there is none.")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ParseError(f"The key {quote(key)} stands twice in one object. Send it once.")
        if not key.isprintable():
            raise ParseError(f"The key {quote(key)} is not printable text.")
        found[key] = value
    return found
