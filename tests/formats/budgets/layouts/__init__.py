"""One known budget, laid out in as many ways as laboratories do. A seed fixes every choice."""

from tests.formats.budgets.layouts.cases import Case, case, judge

__all__ = ["Case", "case", "judge"]
