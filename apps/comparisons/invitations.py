"""Invitations by e-mail. A role is only ever given to somebody who accepts it."""

from collections.abc import Iterable
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import User
from apps.accounts.tokens import digest, new_secret
from apps.comparisons import audit, people, protection
from apps.comparisons.models import Audience, Invitation, Membership, Participant, Role
from apps.comparisons.policy import Action, Standing
from apps.comparisons.viewer import Hidden, Viewer, viewer_of, writing
from apps.mail import outbox
from apps.metrology.errors import InputError

LIFETIME = timedelta(days=14)


def invite(viewer: Viewer, email: str, role: Role, participant: Participant | None = None) -> str:
    """Send an invitation, which replaces an earlier one to that role. Returns its secret."""
    email = email.strip().lower()
    with writing(viewer, Action.INVITE) as viewer:
        comparison = viewer.comparison
        if role == Role.PILOT:
            participant = comparison.participants.get(is_pilot=True)
        foreign = participant is not None and participant.comparison_id != comparison.pk
        if foreign or not people.may_manage(viewer, role, participant):
            raise Hidden
        if role == Role.PARTICIPANT and not (participant and participant.measures):
            raise InputError(
                "Choose the institute for which this participant will submit. It must be one "
                "that measures."
            )
        if user := User.objects.filter(email=email).first():
            people.check_role(comparison, user, role, participant)
        protection.check_invitation(viewer, role)
        comparison.invitations.filter(email=email, role=role, participant=participant).delete()
        secret = new_secret()
        own_colleague = role == Role.PARTICIPANT and participant == viewer.participant
        invitation = Invitation(
            comparison=comparison,
            email=email,
            role=role,
            participant=participant,
            invited_by=viewer.person,
            by_administrator=Standing.PILOT not in viewer.standings and not own_colleague,
            sha256=digest(secret),
            expires_at=timezone.now() + LIFETIME,
        )
        invitation.save_valid()
        text = f"Invited {email} as {invitation.capacity}."
        audit.record(viewer, "invited", text, Audience.PEOPLE, mentions=[email])
        context = {"comparison": comparison, "invitation": invitation, "link": link(secret)}
        key, inviter = _key(invitation), viewer.person.email
        outbox.send([email], "comparisons/mail/invitation.txt", context, key, return_to=inviter)
    return secret


def undeliverable(invitations: Iterable[Invitation]) -> set[Invitation]:
    """Those whose letter the mail server refused for good, or that were given up."""
    by_letter = {(_key(each), each.email): each for each in invitations}
    return {by_letter[letter] for letter in outbox.undelivered(by_letter)}


def _key(invitation: Invitation) -> str:
    return f"invitation:{invitation.pk}"


def link(secret: str) -> str:
    return settings.SITE_URL + reverse("comparisons:invitation", args=[secret])


def revoke(viewer: Viewer, invitation: Invitation) -> None:
    with writing(viewer, Action.INVITE) as viewer:
        if not people.may_manage(viewer, invitation.role, invitation.participant):
            raise Hidden
        text = f"Revoked the invitation of {invitation.email} as {invitation.capacity}."
        invitation.delete()
        audit.record(
            viewer, "invitation-revoked", text, Audience.PEOPLE, mentions=[invitation.email]
        )


def find(secret: str) -> Invitation | None:
    open_ones = Invitation.objects.filter(expires_at__gt=timezone.now())
    return open_ones.filter(sha256=digest(secret)).select_related("comparison").first()


def accept(secret: str, user: User) -> Membership:
    if (invitation := _usable(secret)).email != user.email:
        raise InputError(f"This invitation is for {invitation.email}. Sign in with that address.")
    with writing(viewer_of(user, invitation.comparison), Action.ACCEPT_INVITATION) as viewer:
        invitation = _usable(secret)  # it may have been revoked while this waited for the lock
        invitation.delete()
        return people.grant(
            viewer,
            user,
            Role(invitation.role),
            invitation.participant,
            by_administrator=invitation.by_administrator,
        )


@transaction.atomic
def accept_with_new_account(secret: str, name: str, password: str | None) -> User:
    user = User.objects.create_user(_usable(secret).email, name, password)
    accept(secret, user)
    return user


def _usable(secret: str) -> Invitation:
    if (invitation := find(secret)) is None:
        raise InputError(
            "This invitation has expired, was revoked, or has been used. If you have not "
            "accepted it, ask the pilot for a new one."
        )
    return invitation
