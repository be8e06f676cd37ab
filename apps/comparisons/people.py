"""Who holds which role, and the rules that keep a role from opening blind data."""

from collections.abc import Iterable
from typing import Any

from django.utils import timezone

from apps.accounts import log
from apps.accounts.models import User
from apps.comparisons import audit
from apps.comparisons.models import Audience, Comparison, Membership, Participant, Role
from apps.comparisons.policy import Action
from apps.comparisons.stages import BLIND
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.mail import outbox
from apps.metrology.errors import InputError

_CHANGED = "comparisons/mail/people.txt"


def addresses(
    comparison: Comparison, *roles: Role, participant: Participant | None = None
) -> list[str]:
    """Where to write: to those in `roles` (default: all), or those who act for `participant`."""
    members = comparison.memberships.filter(ended_at=None, user__is_active=True)
    if roles:
        members = members.filter(role__in=roles)
    if participant:
        members = members.filter(participant=participant, role__in=[Role.PARTICIPANT, Role.PILOT])
    return sorted(set(members.values_list("user__email", flat=True)))


def colleagues(comparison: Comparison, institute: Participant | None) -> set[str]:
    return set(addresses(comparison, participant=institute)) if institute else set()


def concerned(comparison: Comparison, role: Role, institute: Participant | None) -> set[str]:
    """The addresses of those whose data the role opens."""
    told = colleagues(comparison, institute)
    if role == Role.PILOT:
        told |= set(addresses(comparison, Role.PILOT, Role.PARTICIPANT))
    elif role == Role.ORGANISER and comparison.organiser_receives_results:
        told |= set(addresses(comparison, Role.PARTICIPANT))
    return told


def notify(
    comparison: Comparison, to: Iterable[str], template: str, key: str = "", **context: Any
) -> None:
    """E-mail is not confidential: say that there is something to see, and link to it."""
    outbox.send(to, template, {"comparison": comparison, **context}, key)


def check_role(
    comparison: Comparison, user: User, role: Role, participant: Participant | None
) -> None:
    """Refuse a role that would let one person see two sides of the blind test."""
    held = list(comparison.memberships.filter(user=user).select_related("participant"))
    if any(m.role == role and m.ended_at is None for m in held):
        raise InputError(f"{user.email} is {role} here already, and needs no invitation.")
    if participant is None:
        return
    blind = comparison.holds_results and comparison.stage in BLIND
    for membership in held:
        counts = blind or membership.ended_at is None
        if counts and membership.participant not in (None, participant):
            raise InputError(
                f"{user.email} belongs or belonged to {membership.participant}, and cannot also "
                f"act for {participant}. Invite somebody else."
            )
    has_seen_results = comparison.organiser_receives_results and any(
        m.role == Role.ORGANISER and m.participant is None for m in held
    )
    if blind and has_seen_results and participant.measures and not participant.sealed_at:
        raise InputError(
            f"As organiser, {user.email} could see others' results, and so cannot act for "
            f"{participant} until it has sealed its own."
        )


def grant(
    viewer: Viewer,
    user: User,
    role: Role,
    participant: Participant | None,
    *,
    by_administrator: bool = False,
) -> Membership:
    """Give a role that was offered and accepted. The caller holds the comparison's lock."""
    comparison = viewer.comparison
    check_role(comparison, user, role, participant)
    told = concerned(comparison, role, participant)
    if by_administrator:
        told |= set(addresses(comparison, Role.PILOT, Role.PARTICIPANT))
    membership = Membership.objects.create(
        comparison=comparison,
        user=user,
        role=role,
        participant=participant,
        by_administrator=by_administrator,
    )
    source = " A site administrator granted the role." if by_administrator else ""
    text = f"{user.name_and_address} became {membership.capacity}.{source}"
    audit.record(viewer, "role-granted", text, Audience.PEOPLE, mentions=[user.name_and_address])
    log.record(user, f"Became {membership.capacity} in {comparison}.{source}", by=viewer.user)
    notify(comparison, told - {user.email}, _CHANGED, text=text)
    return membership


def may_manage(viewer: Viewer, role: str, participant: Participant | None) -> bool:
    """The pilot and administrators manage all roles; a participant, its own colleagues."""
    if viewer.can(Action.MANAGE_PEOPLE):
        return True
    return (
        role == Role.PARTICIPANT and participant is not None and participant == viewer.participant
    )


def remove(viewer: Viewer, membership: Membership) -> None:
    """End a role. Rights are looked up on every request, so sessions and tokens lose them now."""
    with writing(viewer, Action.INVITE) as viewer:
        if not may_manage(viewer, membership.role, membership.participant):
            raise Hidden
        current = viewer.comparison.memberships.filter(ended_at=None)
        others = current.filter(role=Role.PILOT).exclude(pk=membership.pk)
        if membership.role == Role.PILOT and not others.exists():
            raise InputError("A comparison needs a pilot. Invite another one first.")
        if current.filter(pk=membership.pk).update(ended_at=timezone.now()):
            user = membership.user
            # Their open invitations would be a way back in.
            viewer.comparison.invitations.filter(invited_by=user, by_administrator=False).delete()
            text = f"Removed {user.name_and_address} as {membership.capacity}."
            audit.record(
                viewer, "role-ended", text, Audience.PEOPLE, mentions=[user.name_and_address]
            )
            ended = f"The role of {membership.capacity} in {viewer.comparison} was ended."
            log.record(user, ended, by=viewer.user)
            # Or an institute could be emptied, and then entered, with nobody left to tell.
            told = {user.email, *colleagues(viewer.comparison, membership.participant)}
            notify(viewer.comparison, told - {viewer.person.email}, _CHANGED, text=text)
