"""A comparison from a folder, through the functions that the pages use."""

from dataclasses import asdict, replace
from typing import Any

from django.db import transaction

from apps.accounts.models import User
from apps.comparisons import audit, setup, transitions
from apps.comparisons.designs import setup_of
from apps.comparisons.models import Audience, Comparison, Participant
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer, viewer_of
from apps.evaluations import snapshot as evaluations
from apps.formats.folder import Folder
from apps.metrology.errors import InputError
from apps.metrology.snapshot import Snapshot
from apps.planning import snapshot as planning
from apps.submissions import adoption

IMPORTED = (
    "The pilot imported results from a comparison folder. KeyComp did not witness their "
    "submission, and cannot vouch that it was blind."
)


@transaction.atomic
def set_up(user: User, snapshot: Snapshot, **settings: Any) -> Viewer:
    """Open a comparison with the snapshot's settings, institutes and measurand, as its pilot."""
    pilot = setup.open_comparison(
        user,
        design=snapshot.design,
        pilot_laboratory=snapshot.pilot,
        pilot_measures=any(each.name == snapshot.pilot for each in snapshot.participants),
        identifier=snapshot.identifier,
        title=snapshot.title,
        kind=snapshot.kind,
        method=snapshot.method,
        seed=snapshot.seed,
        simulated=snapshot.simulated,
        require_budget=snapshot.require_budget,
        budget_nmi_or_di_only=snapshot.budget_nmi_or_di_only,
        annex_a_nmi_or_di_only=snapshot.annex_a_nmi_or_di_only,
        required_influences="\n".join(snapshot.required_influences),
        import_notes=list(snapshot.notes),
        **settings,
    )
    laboratory = Participant.objects.visible_to(pilot).get()
    for each in snapshot.participants:
        known = laboratory if each.name == snapshot.pilot else None
        setup.save_participant(pilot, known, **asdict(each))
    setup_of(pilot.comparison).adopt(pilot, snapshot)
    return pilot


@transaction.atomic
def import_folder(user: User, folder: Folder, identifier: str = "") -> Viewer:
    """All or nothing. With results, the comparison arrives closed and ready to evaluate."""
    snapshot = replace(folder.snapshot, identifier=identifier or folder.snapshot.identifier)
    if Comparison.objects.filter(identifier__iexact=snapshot.identifier).exists():
        raise InputError(
            f"{snapshot.identifier} exists already on this site. To import the folder beside it, "
            "give another identifier, and the file again."
        )
    if folder.result_files and IMPORTED not in snapshot.notes:
        snapshot = replace(snapshot, notes=(*snapshot.notes, IMPORTED))
    pilot = set_up(user, snapshot)
    audit.record(pilot, "imported", "Imported the comparison from a folder.", Audience.MEMBERS)
    adoption.adopt(pilot, folder)
    planning.adopt(pilot, snapshot)
    evaluations.adopt(pilot, snapshot)
    pilot = viewer_of(user, pilot.comparison.locked())
    if folder.result_files:
        transitions.enter(pilot, Stage.EVALUATION)
    return viewer_of(user, pilot.comparison)
