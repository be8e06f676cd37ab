"""Reasons and remarks that people type."""

from apps.formats import cells
from apps.metrology.errors import InputError

MAX_LENGTH = 2000


def clean_remark(text: str, what: str = "reason") -> str:
    """On one line, as a report prints it."""
    try:
        text = cells.read_text(" ".join(text.split()))
    except cells.CellError as error:
        raise InputError(f"The {what} {error}.") from None
    if len(text) > MAX_LENGTH:
        raise InputError(f"The {what} is longer than {MAX_LENGTH} characters. Shorten it.")
    return text
