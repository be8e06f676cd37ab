"""The fields of `BudgetRow`, by what they hold."""

from typing import TYPE_CHECKING

from apps.formats.release_0_1 import at_old_path

# Fields of BudgetRow.
INPUTS = ("type_a", "type_b", "u", "variance", "u_or_a")
CONTRIBUTIONS = ("variance_contribution", "u_contribution")


if not TYPE_CHECKING:  # so that mypy refuses these names to new code
    __getattr__ = at_old_path(__name__, "Column", "Header", "find_header")
