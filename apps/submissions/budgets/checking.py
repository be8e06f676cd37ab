"""An instrument's budgets, checked against the protocol and its own results."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from apps.comparisons.models import Instrument
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer
from apps.formats.budgets.blocks import MAX_ROWS
from apps.metrology.budget import Budget, Recomputed, missing_influences, recompute
from apps.metrology.budget.influences import answers_in_use
from apps.metrology.errors import InputError
from apps.submissions import contents, versions
from apps.submissions.budgets.designs import design_of
from apps.submissions.models import Kind
from apps.submissions.results import results_in

MAX_BUDGETS = 200


@dataclass(frozen=True)
class Check:
    recomputed: list[Recomputed]
    gap: str  # what the budgets lack; "" if they are complete
    influences: list[tuple[str, bool]]  # each required one, and whether a row addresses it
    warnings: list[str]
    has_results: bool
    answers: dict[str, str] = field(default_factory=dict)  # the rows that stand for a quantity
    is_required: bool = True  # of this instrument

    @property
    def may_need_answers(self) -> bool:
        return bool(self.answers) or not all(found for _, found in self.influences)


def check_size(budgets: Sequence[Budget]) -> None:
    if len(budgets) > MAX_BUDGETS or sum(len(budget.rows) for budget in budgets) > MAX_ROWS:
        raise InputError(f"Send at most {MAX_BUDGETS} budgets, with {MAX_ROWS:,} rows in all.")


def check(viewer: Viewer, instrument: Instrument, budgets: Sequence[Budget]) -> Check:
    design, setup = design_of(viewer.comparison), setup_snapshot(viewer)
    submitted = versions.current(viewer, instrument, Kind.RESULTS)
    results = results_in(submitted) if submitted else ()
    recomputed = [recompute(budget) for budget in budgets]
    own = [f"{each.budget.name}: {warning}" for each in recomputed for warning in each.warnings]
    required = setup.required_influences
    said = contents.answers_in(versions.current(viewer, instrument, Kind.INFLUENCES))
    answers = answers_in_use(budgets, required, said)
    missing = missing_influences(budgets, required, answers)
    return Check(
        recomputed=recomputed,
        gap=design.gap(setup, budgets, results, answers),
        influences=[(name, name not in missing) for name in required],
        warnings=[*own, *design.warnings(setup, budgets, results)],
        has_results=bool(results),
        answers=answers,
        is_required=setup.needs_budget(instrument.name),
    )
