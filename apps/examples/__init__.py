"""The demo's data and loader."""

from pathlib import Path

CASES = Path(__file__).parent / "cases"
BUDGETS = Path(__file__).parent / "budgets"
