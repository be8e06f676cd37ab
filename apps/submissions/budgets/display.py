"""A recomputed budget as a page shows it."""

from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import Any

from apps.formats.budgets.columns import INPUTS
from apps.formats.budgets.display import figure, total_lines
from apps.formats.problems import shorten
from apps.metrology.budget import Budget, Contribution, Recomputed
from apps.metrology.budget.units import factor
from apps.submissions.budgets.designs import ROLES

_MOST_BARS = 15
_FEWEST_PLACES = 8  # so that one or two bars do not fill the chart
# The inputs of a row, by the fields of BudgetRow. A table shows those that it uses.
_STATED = {
    "value": "Value",
    "unit": "Unit",
    "type_a": "Type A, s",
    "type_b": "Type B, a",
    "u": "u(x)",
    "variance": "u²(x)",
    "u_or_a": "u or a",
    "distribution": "Distribution",
    "divisor": "Divisor",
    "sensitivity": "Sensitivity, c",
    "covariance": "Covariance term",
    "correction": "Correction",
    "dof": "ν",
}
_WORDS = ("value", "unit", "distribution")


@dataclass(frozen=True)
class Shown:
    result: Recomputed

    @property
    def budget(self) -> Budget:
        return self.result.budget

    @property
    def scope(self) -> str:
        band = self.budget.band
        if band is None:
            return ROLES[self.budget.role]
        low = "" if band.low is None else f"{'from' if band.includes_low else 'above'} {band.low:f}"
        end = "to" if band.includes_high else "below"
        high = "" if band.high is None else f"{end} {band.high:f}"
        points = " ".join(filter(None, (low, high, band.unit))) if low or high else "all results"
        # With no series named, its unit decides which series it holds for.
        unit = "" if band.series or not self.budget.unit else f"in {self.budget.unit}"
        return ", ".join(filter(None, (band.series, points, unit)))

    @property
    def totals(self) -> list[list[str]]:
        """With u in µGal too, which is the unit of Annex B."""
        lines = total_lines(self.result)
        scale = factor(self.budget.unit, "µGal")
        if scale and scale != 1:
            lines.insert(1, ["Standard uncertainty u / µGal", figure(self.result.u * scale), ""])
        return lines

    @cached_property
    def summary(self) -> dict[str, str]:
        """The four main totals, and what the sheet's own u or U says of the recomputed one."""
        u, dof, k, expanded, *_ = total_lines(self.result)
        figures = {"u": u, "dof": dof, "k": k, "U": expanded}
        return {
            **{key: line[1] for key, line in figures.items()},
            **{f"stated_{key}": line[2] for key, line in figures.items()},
            "verdict": self._verdict,
        }

    @property
    def _verdict(self) -> str:
        stated = self.budget.stated
        if stated.u is stated.U is stated.variance is None:
            return ""
        return "differs" if self.result.differing & {"variance", "u", "U"} else "agrees"

    @property
    def covariance(self) -> str:
        return figure(self.result.covariance)

    @property
    def columns(self) -> dict[str, str]:
        rows = self.budget.rows
        used = {key for key in _STATED for row in rows if getattr(row, key) not in (None, "")}
        if not any(row.type_a is row.type_b is None and row.variance for row in rows):
            used.discard("variance")
        if not any(row.type_a is row.type_b is None and row.u_or_a for row in rows):
            used.discard("u_or_a")
        return {key: heading for key, heading in _STATED.items() if key in used}

    @property
    def headings(self) -> list[tuple[str, bool]]:
        return [(heading, key not in _WORDS) for key, heading in self.columns.items()]

    @property
    def rows(self) -> list[dict[str, Any]]:
        keys = list(self.columns)
        return [
            {"cells": [_cell(part, key) for key in keys], **self.outcome(part)}
            for part in self.result.contributions
        ]

    def outcome(self, part: Contribution) -> dict[str, Any]:
        return {
            "part": part,
            "overrides": part.used == "stated" and any(getattr(part.row, key) for key in INPUTS),
            "u": figure(part.u),
            "recomputed": figure(part.recomputed),
            "stated": figure(part.stated) if part.stated or not part.row.mark else "",
            "share": f"{100 * self.result.share(part):.1f}",
        }

    @property
    def chart(self) -> dict[str, Any] | None:
        """The largest contributions, as plotly's JSON."""
        parts = sorted((part for part in self.result.contributions if part.u), key=lambda p: -p.u)
        if not (parts := parts[:_MOST_BARS]):
            return None
        places, unit = list(range(len(parts))), escape(self.budget.unit, quote=False)
        bars = {
            "type": "bar",
            "orientation": "h",
            "x": [part.u for part in parts],
            "y": places,
            "hovertext": [
                f"{escape(part.row.name, quote=False)}: {figure(part.u)} {unit}" for part in parts
            ],
            "hoverinfo": "text",
            "marker": {"color": "#0f5c6e"},
        }
        layout = {
            "height": 384,
            "margin": {"l": 10, "r": 10, "t": 25, "b": 10},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "xaxis": {
                "title": {"text": f"Contribution to u / {unit}" if unit else "Contribution to u"},
                "exponentformat": "e",
                "automargin": True,
                "fixedrange": True,
            },
            "yaxis": {
                "tickvals": places,
                "ticktext": [escape(shorten(part.row.name, 28), quote=False) for part in parts],
                "ticklabelstandoff": 6,
                "range": [max(len(parts), _FEWEST_PLACES) - 0.5, -0.5],
                "automargin": True,
                "fixedrange": True,
                "zeroline": False,
            },
        }
        return {"data": [bars], "layout": layout}


def _cell(part: Contribution, key: str) -> tuple[str, bool]:
    value = getattr(part.row, key)
    return (value, False) if key in _WORDS else (figure(value), True)
