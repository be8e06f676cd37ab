"""Simulated cases, moved to around today and submitted by their own laboratories."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from apps.comparisons.models import Instrument
from apps.comparisons.viewer import Viewer
from apps.formats.annex_b import write_annex_b
from apps.formats.budgets import unified_fg5_budgets, write_budgets
from apps.metrology.budget import Budget, BudgetRow, StatedTotals, chain, recompute
from apps.metrology.network import snapshot as network
from apps.metrology.rounding import round_significant
from apps.submissions import instruments, results
from apps.submissions.budgets import submitting
from apps.submissions.entry import Entry


def moved(snapshot: network.NetworkSnapshot, milestone: str, to: date) -> network.NetworkSnapshot:
    """Every date shifted by whole weeks, so that `milestone` falls in the week up to `to`."""
    shift = timedelta(weeks=(to - snapshot.deadlines[milestone]).days // 7)
    variation = snapshot.gravity_variation
    return replace(
        snapshot,
        deadlines={key: day + shift for key, day in snapshot.deadlines.items()},
        schedule=tuple(replace(slot, night=slot.night + shift) for slot in snapshot.schedule),
        observations=tuple(
            replace(each, start=each.start + shift, end=each.end + shift)
            for each in snapshot.observations
        ),
        gravity_variation=variation
        and replace(variation, times=tuple(time + shift for time in variation.times)),
    )


def register(viewer: Viewer, gravimeter: network.Instrument) -> Instrument:
    answers = {
        "manufacturer": "Simulated",
        "model": gravimeter.model,
        "serial_number": gravimeter.name,
        "reference_height_m": str(gravimeter.reference_height_m),
    }
    return instruments.register(viewer, gravimeter.name, answers)


def annex_b(snapshot: network.NetworkSnapshot, name: str) -> bytes:
    return write_annex_b([each for each in snapshot.observations if each.instrument == name])


def submit(viewer: Viewer, instrument: Instrument, snapshot: network.NetworkSnapshot) -> None:
    entry = Entry(files=[(f"{instrument}.csv", annex_b(snapshot, instrument.name))])
    results.submit_results(viewer, instrument, entry, acknowledged=True)
    u = min(each.u for each in snapshot.observations if each.instrument == instrument.name)
    files = [(f"{instrument}-budgets.csv", write_budgets(_budgets(u)))]
    submitting.submit_budget(viewer, instrument, submitting.read_budget_files(files), files=files)


def _budgets(u_microgal: Decimal) -> tuple[Budget, Budget]:
    """The unified FG5 budgets' contributions, scaled to just under the simulated uncertainty."""
    unified = unified_fg5_budgets()
    scale = 0.97 * float(u_microgal) * 1e-8 / recompute(unified[1]).u
    own, site = (_scaled(budget, scale) for budget in unified)
    return own, chain(own, site)


def _scaled(budget: Budget, scale: float) -> Budget:
    rows = tuple(
        BudgetRow(name=part.row.name, mark=part.row.mark)
        if part.row.mark
        else BudgetRow(
            name=part.row.name, u_contribution=round_significant(part.u * scale), dof=part.row.dof
        )
        for part in recompute(budget).contributions
    )
    return replace(budget, name=f"Simulated {budget.role} budget", rows=rows, stated=StatedTotals())
