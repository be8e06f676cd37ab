"""An institute's instruments and operators, as the pilot names them for the protocol.

Only the names: Annex A stays the institute's own, and so does an instrument that has one.
"""

from collections.abc import Sequence

from apps.comparisons import audit, changes, extensions
from apps.comparisons.designs import setup_of
from apps.comparisons.models import Audience, Instrument, Operator, Participant
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.formats.cells import fold
from apps.formats.protocol.people import ListedPerson
from apps.metrology.errors import InputError


def instruments_of(viewer: Viewer, institute: Participant) -> list[Instrument]:
    return list(Instrument.objects.visible_to(viewer).filter(participant=institute))


def operators_of(viewer: Viewer, institute: Participant) -> list[ListedPerson]:
    rows = Operator.objects.visible_to(viewer).filter(participant=institute)
    return [ListedPerson(row.name, row.email) for row in rows]


def add_instruments(viewer: Viewer, institute: Participant, names: Sequence[str]) -> list[str]:
    """Returns the names that are new."""
    with writing(viewer, Action.NAME_INSTRUMENTS) as viewer:
        institute = _fresh(viewer, institute)
        if not setup_of(viewer.comparison).participants_name_instruments:
            raise InputError(
                "An artefact comparison has no named instruments: each laboratory takes part "
                "under its own name."
            )
        if names and not institute.measures:
            raise InputError(f"{institute} does not measure, so it can have no instruments.")
        rows = Instrument.objects.visible_to(viewer).select_related("participant")
        owners, added = {fold(row.name): row.participant for row in rows}, []
        for name in names:
            if fold(name) not in owners:
                row = Instrument(comparison=viewer.comparison, participant=institute)
                changes.save(viewer, row, {"name": name}, f"an instrument of {institute}")
                added.append(name)
            if (owner := owners.setdefault(fold(name), institute)) != institute:
                raise InputError(
                    f"{name} is an instrument of {owner} already. Give this one another name."
                )
    return added


def set_instruments(viewer: Viewer, institute: Participant, names: Sequence[str]) -> None:
    """Add these, and remove the institute's others."""
    with writing(viewer, Action.NAME_INSTRUMENTS) as viewer:
        add_instruments(viewer, institute, names)
        kept = set(map(fold, names))
        for row in instruments_of(viewer, institute):
            if fold(row.name) in kept:
                continue
            if row.submissions.exists():
                raise InputError(
                    f"{institute} has described {row}. Only it can remove or rename it."
                )
            release_from_plans(viewer, row)
            row.removed = True  # earlier versions of the timetable may name it
            row.save(update_fields=["removed"])
            audit.record(viewer, "set-up", f"Removed instrument {row}.", Audience.MEMBERS)


def release_from_plans(viewer: Viewer, instrument: Instrument) -> None:
    """Before the pilot removes an instrument. The caller is `writing`."""
    for hook in extensions.ON_REMOVING:
        hook(viewer, instrument)


def set_operators(viewer: Viewer, institute: Participant, people: Sequence[ListedPerson]) -> None:
    """The trail leaves their names out, so that a person can be erased."""
    with writing(viewer, Action.NAME_INSTRUMENTS) as viewer:
        institute, people = _fresh(viewer, institute), list(dict.fromkeys(people))
        if nameless := [one.email for one in people if not one.name]:
            raise InputError(f"Give the name of the operator whose address is {nameless[0]}.")
        if people == operators_of(viewer, institute):
            return
        Operator.objects.visible_to(viewer).filter(participant=institute).delete()
        for one in people:
            row = Operator(comparison=viewer.comparison, participant=institute, name=one.name)
            row.email = one.email.lower()
            row.save_valid()
        audit.record(viewer, "operators", f"Named the operators of {institute}.", Audience.MEMBERS)


def _fresh(viewer: Viewer, institute: Participant) -> Participant:
    if (found := Participant.objects.visible_to(viewer).filter(pk=institute.pk).first()) is None:
        raise Hidden
    return found
