"""What a comparison records when a member's second factor is reset, or an account is erased."""

from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from apps.accounts.models import User
from apps.comparisons import audit, people
from apps.comparisons.models import Audience, AuditEntry, Comparison, Operator, Role
from apps.comparisons.stages import Stage
from apps.comparisons.trail.chain import recording
from apps.comparisons.viewer import viewer_of
from apps.metrology.errors import InputError

_LETTER = "comparisons/mail/people.txt"


def record_reset(user: User, by: User | None, **signal: Any) -> None:
    """Those whose data the account opens are told, so that no reset goes unnoticed."""
    held = Comparison.objects.filter(memberships__user=user, memberships__ended_at=None)
    for pk in sorted(set(held.values_list("pk", flat=True))):
        comparison = Comparison(pk=pk).locked()
        who = "A site administrator" if by else "Whoever runs the server"
        text = f"{who} reset the two-factor sign-in of {user.name_and_address}."
        viewer, mentions = viewer_of(by, comparison), [user.name_and_address]
        audit.record(viewer, "second-factor-reset", text, Audience.PEOPLE, mentions=mentions)
        told = set(people.addresses(comparison, Role.PILOT))
        for role in comparison.memberships.filter(user=user, ended_at=None):
            told |= people.concerned(comparison, Role(role.role), role.participant)
        people.notify(comparison, told - {user.email}, _LETTER, text=text)


def erase(user: User, by: User, **signal: Any) -> None:
    naming = AuditEntry.objects.filter(
        Q(actor__contains=user.email) | Q(text__contains=user.email)
    ).values_list("comparison", flat=True)
    listing = Operator.objects.filter(email=user.email).values_list("comparison", flat=True)
    for pk in sorted({*naming, *listing, *user.memberships.values_list("comparison", flat=True)}):
        comparison = Comparison(pk=pk).locked()
        with recording(comparison, by):
            _leave(comparison, user, by)
        _erase_from_trail(comparison, user.email)


def _leave(comparison: Comparison, user: User, by: User) -> None:
    current = comparison.memberships.filter(ended_at=None)
    pilots = list(current.filter(role=Role.PILOT).values_list("user", flat=True))
    if pilots == [user.pk] and comparison.stage != Stage.FINAL:
        raise InputError(
            f"This account is the only pilot of {comparison}. It can be erased once another pilot "
            "has accepted an invitation."
        )
    roles = list(current.filter(user=user).select_related("participant"))
    current.filter(user=user).update(ended_at=timezone.now())
    comparison.invitations.filter(Q(email=user.email) | Q(invited_by=user)).delete()
    comparison.operators.filter(email=user.email).delete()
    comparison.applications.filter(user=user).delete()
    ended = " and ".join(role.capacity for role in roles)
    text = "An account was erased." + (f" Its role as {ended} has ended." if roles else "")
    audit.record(viewer_of(by, comparison), "account-erased", text, Audience.PEOPLE)
    if roles:
        told = set(people.addresses(comparison, Role.PILOT))
        for role in roles:
            told |= people.colleagues(comparison, role.participant)
        people.notify(comparison, told, _LETTER, text=text)


def _erase_from_trail(comparison: Comparison, email: str) -> None:
    """The one change that an entry allows: it leaves the entry's hash as it is."""
    entries = comparison.audit_entries.filter(Q(actor__contains=email) | Q(text__contains=email))
    for entry in entries.defer("rows"):
        gone = [each for each in entry.mentions if each == email or each.endswith(f" <{email}>")]
        QuerySet(AuditEntry).filter(pk=entry.pk).update(
            actor=entry.without(entry.actor, gone),
            text=entry.without(entry.text, gone),
            mentions={each: salt for each, salt in entry.mentions.items() if each not in gone},
        )
