"""The one strict reader of cells, for every file and every form field.

Each `read_…` function takes the text of a cell, and returns its value or raises `CellError`.
"""

from apps.formats.cells.dates import (
    AmbiguousDateError,
    DateOrder,
    read_date,
    read_date_range,
)
from apps.formats.cells.numbers import (
    decimal_mark_of,
    read_dof,
    read_number,
    read_optional_number,
    read_positive,
    read_uncertainty,
    split_note_mark,
)
from apps.formats.cells.text import (
    CellError,
    StoredNumber,
    Unreadable,
    fold,
    is_infinite,
    is_missing,
    is_negligible,
    read_name,
    read_text,
    read_yes_no,
)
from apps.formats.cells.times import read_moment, read_time, read_time_of_day, read_time_range

__all__ = [
    "AmbiguousDateError",
    "CellError",
    "DateOrder",
    "StoredNumber",
    "Unreadable",
    "decimal_mark_of",
    "fold",
    "is_infinite",
    "is_missing",
    "is_negligible",
    "read_date",
    "read_date_range",
    "read_dof",
    "read_moment",
    "read_name",
    "read_number",
    "read_optional_number",
    "read_positive",
    "read_text",
    "read_time",
    "read_time_of_day",
    "read_time_range",
    "read_uncertainty",
    "read_yes_no",
    "split_note_mark",
]
