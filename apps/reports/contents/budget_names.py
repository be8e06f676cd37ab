"""What a caption says of budgets: their own title, and what they hold for."""

from collections.abc import Sequence

from apps.formats.budgets.bands import band_text
from apps.metrology.artefact.points import Point
from apps.metrology.budget import Budget
from apps.metrology.snapshot import Snapshot
from apps.reports.contents.designs import CONTENTS

# What a budget with no title is called, where it did not come as a file.
_UNTITLED = ("pasted", "pasted table", "typed", "budget")


def band_of(budget: Budget) -> str:
    return band_text(budget.band) if budget.band else ""


def title_of(owner: str, budget: Budget) -> str:
    """Its name less its band; empty if that is only the name of its file, or of its series."""
    band, series = band_of(budget), budget.band.series if budget.band else ""
    parts = [part for part in budget.name.split(", ") if part not in (band, series)]
    if parts and (parts[0].casefold() in _UNTITLED or _is_file_of(owner, parts[0])):
        del parts[0]
    return ", ".join(parts)


def _is_file_of(owner: str, name: str) -> bool:
    rest = name.removeprefix(owner)
    return rest != name and rest[:1] in ("", "-", "_") and " " not in rest


def held_by(snapshot: Snapshot, budget: Budget) -> list[tuple[str, Point]]:
    """The series and points that it holds for, which its name need not say."""
    return CONTENTS[snapshot.design].budget_places(snapshot, budget)


def scope(snapshot: Snapshot, budgets: Sequence[Budget]) -> str:
    """To end a caption. Several budgets have their bands in their headings."""
    held = CONTENTS[snapshot.design].budget_scope(snapshot, budgets)
    return held or (f", for {band}" if len(budgets) == 1 and (band := band_of(budgets[0])) else "")
