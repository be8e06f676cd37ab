"""The organiser's travel and shipping notes, and what each institute needs."""

from typing import Any

from apps.comparisons import audit, people
from apps.comparisons.models import Audience, Role
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.planning.deadlines import plan_of
from apps.planning.models import LogisticsDocument, Needs
from apps.records.models import StoredFile


def write_notes(viewer: Viewer, text: str) -> None:
    with writing(viewer, Action.PLAN) as viewer:
        plan = plan_of(viewer)
        plan.logistics = text
        plan.save_valid()
        audit.record(viewer, "logistics", "Wrote the travel and shipping notes.", Audience.MEMBERS)


def add_document(viewer: Viewer, title: str, name: str, data: bytes) -> LogisticsDocument:
    with writing(viewer, Action.PLAN) as viewer:
        file = StoredFile.store(name, data)
        document = LogisticsDocument(
            comparison=viewer.comparison, title=title or file.name, file=file
        )
        document.save_valid()
        audit.record(viewer, "logistics", f"Added the document “{document}”.", Audience.MEMBERS)
    return document


def remove_document(viewer: Viewer, document: LogisticsDocument) -> None:
    with writing(viewer, Action.PLAN) as viewer:
        if LogisticsDocument.objects.visible_to(viewer).filter(pk=document.pk).delete()[0]:
            text = f"Removed the document “{document}”."
            audit.record(viewer, "logistics", text, Audience.MEMBERS)


def own_needs(viewer: Viewer) -> Needs:
    stated = Needs.objects.visible_to(viewer).filter(participant=viewer.institute).first()
    return stated or Needs(comparison=viewer.comparison, participant=viewer.institute)


def state_needs(viewer: Viewer, **values: Any) -> None:
    """Takes `remarks`, and a flag for any of `Needs.KINDS`."""
    with writing(viewer, Action.TAKE_PART) as viewer:
        comparison, needs = viewer.comparison, own_needs(viewer)
        for name in values.keys() & {*Needs.KINDS, "remarks"}:
            setattr(needs, name, values[name])
        needs.save_valid()
        text = f"{viewer.institute} said what it needs."
        audit.record(viewer, "needs", text, Audience.INSTITUTE, participant=viewer.institute)
        told = people.addresses(comparison, Role.ORGANISER) or people.addresses(
            comparison, Role.PILOT
        )
        people.notify(comparison, told, "planning/mail/needs.txt", institute=viewer.institute)
