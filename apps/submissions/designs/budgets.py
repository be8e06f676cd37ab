"""What differs between designs in their budgets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Protocol, cast

from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer
from apps.formats.budgets import unified_fg5_budgets
from apps.formats.cells import CellError, read_optional_number, read_text
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.budget import (
    Band,
    Budget,
    Role,
    chain_warnings,
    observation_warnings,
    result_warnings,
    why_incomplete,
)
from apps.metrology.budget.units import known_unit
from apps.metrology.errors import InputError
from apps.metrology.snapshot import Snapshot


class BudgetDesign(Protocol):
    """A budget's scope is what it holds for. `setup` is always of the design's own type."""

    scope_template: str
    needs: str

    def templates(self) -> dict[str, tuple[Budget, ...]]:
        """Budgets to start from, by their name."""

    def blank(self, setup: Any) -> tuple[Budget, ...]:
        """With no rows. The last is the kind of which one may need more."""

    def scope_choices(self, viewer: Viewer) -> dict[str, object]:
        """What `scope_template` needs beside the fields' text."""

    def scope_of(self, budget: Budget) -> dict[str, str]:
        """The text of the fields in `scope_template`."""

    def scoped(self, budget: Budget, typed: Mapping[str, str]) -> Budget:
        """The budget with the scope typed in those fields. Raises `InputError`."""

    def gap(
        self,
        setup: Any,
        budgets: Sequence[Budget],
        results: Sequence[Any],
        answers: Mapping[str, str] | None = None,
    ) -> str:
        """What the budgets lack."""

    def warnings(self, setup: Any, budgets: Sequence[Budget], results: Sequence[Any]) -> list[str]:
        """Where the budgets disagree with each other, the protocol or the results."""

    def understated(
        self, setup: Any, budgets: Sequence[Budget], results: Sequence[Any]
    ) -> Sequence[str]:
        """Those of the warnings where a result claims less than its budget."""


class NetworkBudgets:
    scope_template = "submissions/budgets/_role.html"
    needs = (
        "A gravimeter needs two budgets: the instrument's, and a site-dependent one whose first "
        "row is the instrument's result."
    )

    def templates(self) -> dict[str, tuple[Budget, ...]]:
        return {"the unified FG5 budget": unified_fg5_budgets()}

    def blank(self, setup: Snapshot) -> tuple[Budget, ...]:
        return (
            Budget(name="Instrumental uncertainty", unit="µGal"),
            Budget(name="Site-dependent uncertainty", unit="µGal", role="site"),
        )

    def scope_choices(self, viewer: Viewer) -> dict[str, object]:
        return {}

    def scope_of(self, budget: Budget) -> dict[str, str]:
        return {"role": budget.role}

    def scoped(self, budget: Budget, typed: Mapping[str, str]) -> Budget:
        if typed["role"] not in ("instrument", "site"):
            raise InputError("Role: choose instrument or site-dependent.")
        return replace(budget, role=cast(Role, typed["role"]), band=None)

    def gap(
        self,
        setup: Snapshot,
        budgets: Sequence[Budget],
        results: Sequence[Any],
        answers: Mapping[str, str] | None = None,
    ) -> str:
        return why_incomplete(setup.design, budgets, setup.required_influences, answers=answers)

    def warnings(
        self, setup: Snapshot, budgets: Sequence[Budget], results: Sequence[Any]
    ) -> list[str]:
        return [*chain_warnings(tuple(budgets)), *self.understated(setup, budgets, results)]

    def understated(
        self, setup: Snapshot, budgets: Sequence[Budget], results: Sequence[Any]
    ) -> Sequence[str]:
        return observation_warnings(budgets, results)


class ArtefactBudgets:
    scope_template = "submissions/budgets/_band.html"
    needs = (
        "Every result that you report needs a budget. One budget may hold for all of them, or for "
        "one series or band."
    )

    def templates(self) -> dict[str, tuple[Budget, ...]]:
        return {}

    def blank(self, setup: ArtefactSnapshot) -> tuple[Budget, ...]:
        units = {each.quantity: "%" if each.relative else each.unit for each in setup.series}
        return tuple(
            Budget(name=name or "Budget", unit=unit, role="band", band=Band(series=name))
            for name, unit in (units or {"": ""}).items()
        )

    def scope_choices(self, viewer: Viewer) -> dict[str, object]:
        setup = cast(ArtefactSnapshot, setup_snapshot(viewer))
        names = [*(each.quantity for each in setup.series), *(each.key for each in setup.series)]
        return {
            "series_names": [*dict.fromkeys(filter(None, names))],
            "point_unit": setup.point_unit,
        }

    def scope_of(self, budget: Budget) -> dict[str, str]:
        band = budget.band or Band()
        return {
            "series": band.series,
            "low": "" if band.low is None else f"{band.low:f}",
            "low_is": "included" if band.includes_low else "excluded",
            "high": "" if band.high is None else f"{band.high:f}",
            "high_is": "included" if band.includes_high else "excluded",
            "band_unit": band.unit,
        }

    def scoped(self, budget: Budget, typed: Mapping[str, str]) -> Budget:
        try:
            unit = read_text(typed["band_unit"])
            band = Band(
                low=read_optional_number(typed["low"]),
                high=read_optional_number(typed["high"]),
                includes_low=typed["low_is"] != "excluded",
                includes_high=typed["high_is"] != "excluded",
                unit=known_unit(unit) or unit,
                series=read_text(typed["series"]),
            )
        except CellError as error:
            raise InputError(f"Band: {error}.") from None
        return replace(budget, role="band", band=band)

    def gap(
        self,
        setup: ArtefactSnapshot,
        budgets: Sequence[Budget],
        results: Sequence[Any],
        answers: Mapping[str, str] | None = None,
    ) -> str:
        return why_incomplete(
            setup.design,
            budgets,
            setup.required_influences,
            results=results,
            series=setup.series,
            point_unit=setup.point_unit,
            answers=answers,
        )

    def warnings(
        self, setup: ArtefactSnapshot, budgets: Sequence[Budget], results: Sequence[Any]
    ) -> list[str]:
        names = {name.casefold() for each in setup.series for name in (each.key, each.quantity)}
        astray = [
            f"“{each.name}” is for the series “{each.band.series}”, which this comparison lacks."
            for each in budgets
            if each.band and each.band.series and each.band.series.casefold() not in names
        ]
        return [*astray, *self.understated(setup, budgets, results)]

    def understated(
        self, setup: ArtefactSnapshot, budgets: Sequence[Budget], results: Sequence[Any]
    ) -> Sequence[str]:
        return result_warnings(budgets, results, setup.series, setup.point_unit)
