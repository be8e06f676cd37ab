from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from rest_framework.fields import (
    BooleanField,
    CharField,
    ChoiceField,
    DateTimeField,
    EmailField,
    UUIDField,
)

from apps.accounts.models import User
from apps.api.fields import Reference, Text, name_of
from apps.api.operations import Page, Routes
from apps.api.shapes import RowShape, Shape
from apps.comparisons import applications, invitations, people, setup
from apps.comparisons.models import Application, Invitation, Membership, Participant, Role
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.pages.routes import Site

routes = Routes("Institutes and people")


class ParticipantShape(RowShape):
    class Meta:
        model = Participant
        fields = ["id", "name", "full_name", "country", "rmo", "nmi_or_di", "measures", "is_pilot"]
        read_only_fields = ["is_pilot"]


class MemberShape(Shape):
    id = UUIDField()
    name = name_of("user")
    email = EmailField(source="user.email")
    role = ChoiceField(Role.choices)
    participant_id = UUIDField(allow_null=True)
    participant = name_of("participant", allow_null=True)
    by_administrator = BooleanField()


class InvitationShape(Shape):
    id = UUIDField(read_only=True)
    email = EmailField(max_length=254)
    role = ChoiceField(Role.choices, default=Role.PARTICIPANT.value)
    participant_id = Reference(
        Participant,
        source="participant",
        default=None,
        allow_null=True,
        help_text="The person's institute. A participant who invites a colleague may leave it out.",
    )
    expires_at = DateTimeField(read_only=True)


class InvitedShape(Shape):
    link = CharField(allow_null=True, help_text="To pass on, where the site sends no e-mail.")


class InvitationSecretShape(Shape):
    secret = CharField(help_text="The last part of the invitation's link.")


class ApplicationShape(RowShape):
    applicant = name_of("user")
    email = EmailField(source="user.email", read_only=True)

    class Meta:
        model = Application
        fields = [
            "id",
            "name",
            "full_name",
            "country",
            "nmi_or_di",
            "message",
            "applicant",
            "email",
        ]


class DeclineShape(Shape):
    reason = Text(max_length=4000, help_text="The applicant gets it by e-mail.")


def _members(viewer: Viewer) -> QuerySet[Membership]:
    current = Membership.objects.visible_to(viewer).filter(ended_at=None)
    return current.select_related("user", "participant")


@routes.get("participants/", Action.SEE_PEOPLE, gives=Page(ParticipantShape))
def list_participants(viewer: Viewer) -> object:
    """The institutes."""
    return Participant.objects.visible_to(viewer)


@routes.post(
    "participants/", Action.MANAGE_INSTITUTES, takes=ParticipantShape, gives=ParticipantShape
)
def add_participant(viewer: Viewer, **values: Any) -> object:
    """Add an institute."""
    return setup.save_participant(viewer, **values)


@routes.patch(
    "participants/{participant_id}/",
    Action.MANAGE_INSTITUTES,
    takes=ParticipantShape,
    gives=ParticipantShape,
)
def change_participant(viewer: Viewer, participant: Participant, **values: Any) -> object:
    """Change an institute."""
    return setup.save_participant(viewer, participant, **values)


@routes.delete("participants/{participant_id}/", Action.MANAGE_INSTITUTES)
def remove_participant(viewer: Viewer, participant: Participant) -> None:
    """Remove an institute, and with it the roles of its people."""
    setup.remove_participant(viewer, participant)


@routes.get("members/", Action.SEE_PEOPLE, gives=Page(MemberShape))
def list_members(viewer: Viewer) -> object:
    """Who holds which role."""
    return _members(viewer)


@routes.delete("members/{membership_id}/", Action.INVITE, among=_members)
def remove_member(viewer: Viewer, membership: Membership) -> None:
    """End a role at once, for tokens too."""
    people.remove(viewer, membership)


@routes.get("invitations/", Action.INVITE, gives=Page(InvitationShape))
def list_invitations(viewer: Viewer) -> object:
    """The open invitations. A participant sees those of its own institute."""
    return Invitation.objects.visible_to(viewer).select_related("participant")


@routes.post("invitations/", Action.INVITE, takes=InvitationShape, gives=InvitedShape)
def invite(viewer: Viewer, email: str, role: str, participant: Participant | None) -> object:
    """Invite a person by e-mail."""
    if not viewer.can(Action.MANAGE_PEOPLE):
        participant = participant or viewer.participant
    secret = invitations.invite(viewer, email, Role(role), participant)
    return {"link": None if settings.MAIL_GOES_OUT else invitations.link(secret)}


@routes.delete("invitations/{invitation_id}/", Action.INVITE)
def revoke_invitation(viewer: Viewer, invitation: Invitation) -> None:
    """Revoke an invitation."""
    invitations.revoke(viewer, invitation)


@routes.post("me/memberships/", Site.SIGNED_IN, takes=InvitationSecretShape, gives=MemberShape)
def accept_invitation(user: User, secret: str) -> object:
    """Accept an invitation to the token's own address."""
    return invitations.accept(secret, user)


@routes.get("applications/", Action.SEE_SUMMARY, gives=Page(ApplicationShape))
def list_applications(viewer: Viewer) -> object:
    """The undecided applications: all for the pilot, or else the caller's own."""
    return Application.objects.visible_to(viewer).select_related("user")


@routes.post("applications/", Action.APPLY, takes=ApplicationShape, gives=ApplicationShape)
def apply(viewer: Viewer, **values: Any) -> object:
    """Apply to take part in an open comparison."""
    return applications.apply(viewer, **values)


@routes.post(
    "applications/{application_id}/accept/", Action.MANAGE_INSTITUTES, gives=ParticipantShape
)
def accept_application(viewer: Viewer, application: Application) -> object:
    """Accept an application, which adds its institute."""
    return applications.accept(viewer, application)


@routes.post("applications/{application_id}/decline/", Action.MANAGE_INSTITUTES, takes=DeclineShape)
def decline_application(viewer: Viewer, application: Application, reason: str) -> None:
    """Decline an application."""
    applications.decline(viewer, application, reason)
