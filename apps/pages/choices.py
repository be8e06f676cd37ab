"""Template filters that write a widget's choices, many times faster than Django's templates."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import template
from django.utils.safestring import SafeString

from apps.pages.filters import escaped

register = template.Library()

# As `ChoiceWidget.create_option` makes them.
Options = Sequence[Mapping[str, Any]]


@register.filter
def as_options(options: Options) -> SafeString:
    return SafeString(
        "".join(
            f'<option value="{escaped(each["value"])}"{_attributes(each["attrs"])}>'
            f"{escaped(each['label'])}</option>"
            for each in options
        )
    )


@register.filter
def as_option_groups(groups: Sequence[tuple[object, Options, int]]) -> SafeString:
    """A widget's `optgroups`. Each option outside a group comes as a group with no name."""
    return SafeString(
        "\n".join(
            f'<optgroup label="{escaped(name)}">{as_options(options)}</optgroup>'
            if name
            else as_options(options)
            for name, options, _ in groups
        )
    )


@register.filter
def as_checkboxes(options: Options) -> SafeString:
    return SafeString("".join(map(_checkbox, options)))


def _checkbox(option: Mapping[str, Any]) -> str:
    attributes = {key: option[key] for key in ("type", "name", "value")} | option["attrs"]
    label = _attributes({"for": attributes.get("id", False)})
    box = f"<input{_attributes(attributes)}>"
    return f"<div><label{label}>{box} {escaped(option['label'])}</label></div>"


def _attributes(attributes: Mapping[str, object]) -> str:
    return "".join(
        f" {name}" if value is True else f' {name}="{escaped(value)}"'
        for name, value in attributes.items()
        if value is not False
    )
