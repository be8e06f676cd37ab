"""Template filters, available without `{% load %}`."""

import json
from datetime import UTC, date, datetime
from decimal import Decimal
from html import escape

from django import template
from django.core.serializers.json import DjangoJSONEncoder
from django.utils.safestring import SafeString

from apps.metrology import rounding

register = template.Library()


def escaped(value: object) -> str:
    """As a template shows it. For thousands of cells, where `format_html` is too slow."""
    return value if isinstance(value, SafeString) else escape(str(value))


@register.filter
def day(value: date | None) -> str:
    return f"{value.day} {value:%b %Y}" if value else "–"


@register.filter
def moment(value: datetime | None) -> str:
    if value is None:
        return "–"
    value = value.astimezone(UTC)
    return f"{day(value)}, {value:%H:%M} UTC"


@register.filter
def number(value: Decimal | None) -> str:
    """A submitted number, with the digits that were typed."""
    return rounding.format_number(value)


@register.filter
def uncertainty(value: float | Decimal | None) -> str:
    return rounding.format_uncertainty(value)


@register.filter
def rounded_to(value: float | Decimal | None, u: float | Decimal | None) -> str:
    """`d|rounded_to:U`: the value, to the place of its uncertainty's second digit."""
    return rounding.format_value(value, u)


@register.filter
def aligned(text: str, places: int) -> SafeString:
    """Pad a number on the right to `places` decimals, so that a column lines up on the point."""
    _, point, decimals = text.partition(".")
    missing = ("." if places and not point else "") + "0" * (places - len(decimals))
    return SafeString(f'{escaped(text)}<span class="pad" data-pad="{missing}"></span>')


@register.filter
def script_json(value: object) -> SafeString:
    """What `json_script` puts inside its element. That filter is slow over a large graph."""
    text = json.dumps(value, cls=DjangoJSONEncoder, separators=(",", ":"))
    return SafeString(text.replace("<", "\\u003C").replace(">", "\\u003E").replace("&", "\\u0026"))
