"""What both designs share of a comparison's frozen inputs.

A snapshot comes from a comparison folder or from the site's database, and is all that an
evaluation and a report read. Submitted numbers are decimals, with the digits that were typed.
"""

from dataclasses import dataclass, field
from datetime import date
from typing import ClassVar

from apps.metrology.budget import Budget


@dataclass(frozen=True, kw_only=True)
class Participant:
    """An institute, by the short name that tables print."""

    name: str
    nmi_or_di: bool
    full_name: str = ""
    country: str = ""
    rmo: str = ""


@dataclass(frozen=True, kw_only=True)
class SubmittedBudgets:
    """The budgets of one instrument (network) or one participant (artefact)."""

    owner: str
    budgets: tuple[Budget, ...] = ()
    # Why the pilot accepted a budget that is only a document.
    accepted_as_document: str = ""
    # For a required influence quantity, the name of the row that its owner says answers it.
    answers: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    design: ClassVar[str]

    identifier: str
    title: str
    pilot: str
    method: str
    kind: str = "key"  # key, supplementary, additional or pilot-study
    simulated: bool = False
    require_budget: bool = True
    # Whether these are asked only of NMIs and DIs.
    budget_nmi_or_di_only: bool = False
    annex_a_nmi_or_di_only: bool = False
    seed: int = 1
    participants: tuple[Participant, ...] = ()
    budgets: tuple[SubmittedBudgets, ...] = ()
    required_influences: tuple[str, ...] = ()
    deadlines: dict[str, date] = field(default_factory=dict)
    # Facts of the process that the report must print, such as a change to sealed results.
    notes: tuple[str, ...] = ()

    def institute_of(self, owner: str) -> str:
        """The institute behind the owner of results and budgets."""
        return owner

    def needs_budget(self, owner: str) -> bool:
        if not (self.require_budget and self.budget_nmi_or_di_only):
            return self.require_budget
        institute = self.institute_of(owner)
        return not any(each.name == institute and not each.nmi_or_di for each in self.participants)
