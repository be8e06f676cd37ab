"""The budgets that a gravimeter's operator may start from.

The figures in unified_fg5/ are the unified budget of FG5 gravimeters, from Annex C of the technical
protocols of the comparisons of absolute gravimeters.
"""

from dataclasses import replace
from functools import cache
from importlib.resources import files

from apps.formats.budgets.reading import read_budgets
from apps.metrology.budget import Budget


@cache
def unified_fg5_budgets() -> tuple[Budget, Budget]:
    """The instrument's budget and the site-dependent one."""
    return _read("instrument.csv", "Instrumental"), _read("site.csv", "Site-dependent")


def _read(file: str, kind: str) -> Budget:
    (budget,) = read_budgets((files(__package__) / "unified_fg5" / file).read_bytes(), file)
    return replace(budget, name=f"{kind} uncertainty")
