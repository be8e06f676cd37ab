"""Whose results are evaluated, and who may set the reference value."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from apps.metrology.budget import missing_budget
from apps.metrology.budget.influences import answers_in_use
from apps.metrology.result import LeftOut
from apps.metrology.snapshot import Snapshot

NOT_NMI = "Not a national metrology institute or a designated institute."


@dataclass(frozen=True)
class Admission:
    admitted: tuple[str, ...]
    left_out: tuple[LeftOut, ...]
    notes: tuple[str, ...]


def admit(snapshot: Snapshot, owners: Iterable[str], with_results: Collection[str]) -> Admission:
    """Leave out the instruments or laboratories that lack results or a complete budget."""
    documents = {budgets.owner: budgets.accepted_as_document for budgets in snapshot.budgets}
    admitted, left_out, notes = [], [], []
    if not snapshot.require_budget:
        notes.append("This comparison does not require a complete uncertainty budget.")
    elif snapshot.budget_nmi_or_di_only:
        notes.append("This comparison requires a complete uncertainty budget of NMIs and DIs only.")
    for owner in owners:
        submitted = owner in with_results
        reason = missing_budget(snapshot, owner) if submitted else "No results were submitted."
        if reason:
            left_out.append(LeftOut(participant=owner, reason=reason))
            continue
        admitted.append(owner)
        if why := documents.get(owner):
            notes.append(f"The pilot accepted the budget of {owner} as a document: {why}")
        notes += _answers(snapshot, owner)
    return Admission(tuple(admitted), tuple(left_out), tuple(notes))


def _answers(snapshot: Snapshot, owner: str) -> list[str]:
    pairs = [
        f"“{quantity}” by “{row}”"
        for entry in snapshot.budgets
        if entry.owner == owner
        for quantity, row in answers_in_use(
            entry.budgets, snapshot.required_influences, entry.answers
        ).items()
    ]
    return [f"The budgets of {owner} are stated to answer {'; '.join(pairs)}."] if pairs else []


def nothing_to_evaluate(admission: Admission) -> list[str]:
    """The messages for a comparison in which no result remains."""
    reasons = [f"{entry.participant} is left out: {entry.reason}" for entry in admission.left_out]
    return ["There are no results to evaluate.", *reasons]


def institutes_outside_reference(snapshot: Snapshot) -> set[str]:
    """Only NMIs and DIs set the reference value, unless the whole comparison is a pilot study."""
    if snapshot.kind == "pilot-study":
        return set()
    return {institute.name for institute in snapshot.participants if not institute.nmi_or_di}
