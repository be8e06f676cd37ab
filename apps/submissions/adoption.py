"""Storing a comparison folder's submissions on the institutes' behalf."""

from collections.abc import Iterable

from apps.comparisons import changes
from apps.comparisons.models import Instrument, Participant
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.formats.folder import Folder, Original
from apps.metrology.errors import InputError
from apps.submissions import versions
from apps.submissions.budgets.submitting import record_acceptance
from apps.submissions.completeness import budget_gaps
from apps.submissions.designs import annexes_of
from apps.submissions.models import Kind, Occasion, Submission
from apps.submissions.occasions import Terms
from apps.submissions.sources import Source, combined
from apps.submissions.versions import Delivery

_IMPORTED = Terms(Occasion.IMPORT)


def adopt(viewer: Viewer, folder: Folder) -> None:
    """Add the folder's instruments and submissions. Its set-up and institutes are there already."""
    snapshot = folder.snapshot
    with writing(viewer, Action.IMPORT) as viewer:
        annexes = annexes_of(viewer.comparison)
        budgets = {each.owner: each for each in snapshot.budgets}
        for name, institute in annexes.owners(snapshot).items():
            instrument = _instrument(viewer, name, institute)
            if answers := annexes.answers(snapshot, name):
                versions.store(viewer, instrument, Delivery(Kind.ANNEX_A, answers), _IMPORTED)
            if rows := annexes.rows(snapshot, name):
                delivery = _delivery(Kind.RESULTS, rows, _own(folder.result_files, name))
                versions.store(viewer, instrument, delivery, _IMPORTED)
            own, files = budgets.get(name), _own(folder.budget_files, name)
            if own or files:
                delivery = _delivery(Kind.BUDGET, own.budgets if own else (), files)
                budget = versions.store(viewer, instrument, delivery, _IMPORTED)
                if own and own.accepted_as_document:
                    record_acceptance(viewer, budget, own.accepted_as_document)
                if own and own.answers:
                    delivery = Delivery(Kind.INFLUENCES, own.answers)
                    versions.store(viewer, instrument, delivery, _IMPORTED)
        budget_gaps(Submission.objects.filter(comparison=viewer.comparison), store=True)


def _instrument(viewer: Viewer, name: str, institute: str) -> Instrument:
    if known := Instrument.objects.visible_to(viewer).filter(name=name).first():
        return known
    measuring = Participant.objects.visible_to(viewer).filter(measures=True)
    if (participant := measuring.filter(name=institute).first()) is None:
        raise InputError(f"{name} belongs to {institute}, which is not a participant.")
    instrument = Instrument(comparison=viewer.comparison, participant=participant)
    changes.save(viewer, instrument, {"name": name}, f"an instrument of {participant}")
    return instrument


def _own(originals: Iterable[Original], owner: str) -> list[Original]:
    return [each for each in originals if each.owner == owner]


def _delivery(kind: Kind, content: object, originals: list[Original]) -> Delivery:
    files = [(each.name, each.data) for each in originals]
    mapped = [Source(each.mapping) if each.mapping else None for each in originals]
    if len(files) == 1 or not any(mapped):  # no file needs to be opened again
        return Delivery(kind, content, files, source=next(iter(mapped), None))
    parts = [([file], source) for file, source in zip(files, mapped, strict=True)]
    return Delivery(kind, content, files, source=combined(parts))
