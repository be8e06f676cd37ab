"""The budgets that the editor can start from."""

from dataclasses import dataclass, replace

from apps.comparisons.models import Instrument
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer, viewers_of
from apps.metrology.budget import Budget, BudgetRow
from apps.submissions import contents
from apps.submissions.budgets.designs import design_of
from apps.submissions.models import Kind, Submission

_SITE_WORDS = (
    *("tid", "ocean", "polar", "air pressure", "barometric", "groundwater", "coriolis"),
    *("recoil", "transfer", "standard deviation"),
)


@dataclass(frozen=True)
class Start:
    label: str
    budgets: tuple[Budget, ...]


def starts(viewer: Viewer, instrument: Instrument) -> dict[str, Start]:
    """By the key that an address names them with, the likeliest first."""
    found = {}
    if last := _last(viewer, instrument):
        found["last"] = Start(f"version {last.version}", contents.budgets_in(last))
    if earlier := _elsewhere(viewer, instrument):
        label = f"your budget in {earlier.comparison}"
        found["earlier"] = Start(label, contents.budgets_in(earlier))
    templates = design_of(viewer.comparison).templates()
    for number, (label, budgets) in enumerate(templates.items(), 1):
        found[f"template-{number}"] = Start(label, budgets)
    return found | {"blank": Start("a blank budget", _blank(viewer))}


def _last(viewer: Viewer, instrument: Instrument) -> Submission | None:
    own = Submission.objects.visible_to(viewer).filter(instrument=instrument)
    return own.in_effect().filter(kind=Kind.BUDGET).exclude(content=contents.encode(())).first()


def _elsewhere(viewer: Viewer, instrument: Instrument) -> Submission | None:
    """The newest of an instrument of this name that the person's institute has elsewhere."""
    visible = Submission.objects.none()
    for other in viewers_of(viewer.person):
        comparison = other.comparison
        alike = comparison != viewer.comparison and comparison.design == viewer.comparison.design
        if alike and other.participant:
            visible |= Submission.objects.visible_to(other).filter(participant=other.participant)
    named = visible.filter(kind=Kind.BUDGET, instrument__name__iexact=instrument.name)
    tables = named.in_effect().exclude(content=contents.encode(()))
    return tables.select_related("comparison").order_by("-created_at").first()


def _blank(viewer: Viewer) -> tuple[Budget, ...]:
    """Each required influence quantity has a row, in the budget where it usually stands."""
    setup = setup_snapshot(viewer)
    budgets = design_of(viewer.comparison).blank(setup)
    has_site = any(budget.role == "site" for budget in budgets)

    def belongs(name: str, budget: Budget) -> bool:
        of_site = has_site and any(word in name.casefold() for word in _SITE_WORDS)
        return of_site == (budget.role == "site")

    required = setup.required_influences
    return tuple(
        replace(each, rows=tuple(BudgetRow(name=name) for name in required if belongs(name, each)))
        for each in budgets
    )
