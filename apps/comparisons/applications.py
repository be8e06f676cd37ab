"""Applications to an open comparison."""

from typing import Any

from apps.comparisons import audit, people, setup
from apps.comparisons.models import Application, Audience, Participant, Role
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.metrology.errors import InputError


def apply(viewer: Viewer, **values: Any) -> Application:
    with writing(viewer, Action.APPLY) as viewer:
        comparison = viewer.comparison
        if not comparison.open_to_applications:
            raise InputError("This comparison is by invitation only. Ask its pilot to invite you.")
        if viewer.participant or Role.PILOT in viewer.roles:
            raise InputError("You take part in this comparison already. You need not apply.")
        application = Application(comparison=comparison, user=viewer.person, **values)
        application.save_valid()
        audit.record(viewer, "applied", f"Applied for {application.name}.", Audience.PILOT)
        pilots = people.addresses(comparison, Role.PILOT)
        people.notify(comparison, pilots, "comparisons/mail/applied.txt", application=application)
    return application


def accept(viewer: Viewer, application: Application) -> Participant:
    """Add the applicant's institute. Joining one that is here already takes an invitation."""
    with writing(viewer, Action.MANAGE_INSTITUTES) as viewer:
        _close(viewer, application, accepted=True)
        participant = setup.save_participant(
            viewer,
            name=application.name,
            full_name=application.full_name,
            country=application.country,
            nmi_or_di=application.nmi_or_di,
        )
        people.grant(viewer, application.user, Role.PARTICIPANT, participant)
    return participant


def decline(viewer: Viewer, application: Application, reason: str = "") -> None:
    with writing(viewer, Action.MANAGE_INSTITUTES) as viewer:
        _close(viewer, application, accepted=False, reason=reason)


def _close(viewer: Viewer, application: Application, *, accepted: bool, reason: str = "") -> None:
    if not Application.objects.visible_to(viewer).filter(pk=application.pk).delete()[0]:
        raise InputError("This application has been decided already.")
    text = f"{'Accepted' if accepted else 'Declined'} the application of {application.name}."
    audit.record(viewer, "application-decided", text, Audience.PILOT)
    people.notify(
        viewer.comparison,
        [application.user.email],
        "comparisons/mail/application_decided.txt",
        accepted=accepted,
        reason=reason,
    )
