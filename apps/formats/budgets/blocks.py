"""The most that a file of budgets may hold, and the title of a site's budget."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

from apps.formats.budgets.wording import words
from apps.formats.problems import refusal
from apps.formats.release_0_1 import at_old_path
from apps.formats.tables import Table

MAX_ROWS = 5_000
MAX_CELLS = 100_000
_SITE_TITLE = re.compile(r"\bsite[ -]?(dep|spec|rel|unc|budget)")


def check_size(tables: Iterable[Table]) -> None:
    rows = cells = 0
    for table in tables:
        height = sum(map(any, table.grid))
        rows, cells = rows + height, cells + height * max(map(len, table.grid), default=0)
        if rows > MAX_ROWS or cells > MAX_CELLS:
            raise refusal(
                table.file,
                f"a file of budgets may have {MAX_ROWS:,} rows and {MAX_CELLS:,} cells; "
                "copy the budgets into a new file",
            )


def is_site_title(text: str) -> bool:
    return _SITE_TITLE.search(words(text)) is not None


if not TYPE_CHECKING:  # so that mypy refuses these names to new code
    __getattr__ = at_old_path(
        __name__,
        "Line",
        "Block",
        "filled",
        "fact_in",
        "is_stray",
        "split_unnamed_end",
        "find_blocks",
    )
