"""Entering a protocol's table of participants: institutes, instruments, operators, invitations.

It only adds and updates, so the same table, or a corrected one, can be entered again.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from django.db import transaction
from django.utils import timezone

from apps.comparisons import invitations, setup, teams
from apps.comparisons.designs import setup_of
from apps.comparisons.models import Invitation, Membership, Participant, Role
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.formats.cells import fold
from apps.formats.protocol.participant_table import MOST_INSTITUTES, ListedInstitute
from apps.metrology.errors import InputError


@dataclass
class Entered:
    """What the table does to one institute."""

    listed: ListedInstitute
    is_new: bool
    # Of one that is not new: the fields that get another value, by their labels.
    changed: list[str] = field(default_factory=list)
    new_instruments: list[str] = field(default_factory=list)
    invited: list[str] = field(default_factory=list)


@dataclass
class Enrolment:
    institutes: list[Entered] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # Each new invitation's link, by its address.
    links: dict[str, str] = field(default_factory=dict)

    @property
    def new_institutes(self) -> int:
        return sum(one.is_new for one in self.institutes)

    @property
    def new_instruments(self) -> int:
        return sum(len(one.new_instruments) for one in self.institutes)

    @property
    def invitations(self) -> int:
        return sum(len(one.invited) for one in self.institutes)


def preview(viewer: Viewer, table: Sequence[ListedInstitute], *, invite: bool = True) -> Enrolment:
    """What `enter` would do or refuse, by doing it and taking it back."""
    with transaction.atomic():
        outcome = enter(viewer, table, invite=invite)
        transaction.set_rollback(True)
    outcome.links.clear()
    return outcome


def enter(viewer: Viewer, table: Sequence[ListedInstitute], *, invite: bool = True) -> Enrolment:
    """All of the table, or none of it and every cause."""
    with writing(viewer, Action.NAME_INSTRUMENTS) as viewer:
        outcome, causes = Enrolment(warnings=_warnings(viewer, table)), _faults(table)
        for listed in table[:MOST_INSTITUTES]:
            try:
                _enter(viewer, listed, invite, outcome)
            except InputError as error:
                causes += [f"{listed.name}: {cause}" for cause in error.messages]
        if causes:
            raise InputError(*causes)
    return outcome


def _faults(table: Sequence[ListedInstitute]) -> list[str]:
    faults = [
        f"A table can list at most {MOST_INSTITUTES} institutes. Split it, and enter each part."
    ] * (len(table) > MOST_INSTITUTES)
    employers: dict[str, str] = {}
    for listed in table:
        for email in filter(None, (person.email for person in listed.people)):
            if (first := employers.setdefault(email, listed.name)) != listed.name:
                faults.append(
                    f"{email} is listed for {first} and {listed.name}, but one person can act "
                    "for only one institute. Take the address out of one row."
                )
    return faults


def _warnings(viewer: Viewer, table: Sequence[ListedInstitute]) -> list[str]:
    listed, warnings = {fold(one.name) for one in table}, []
    pilot = Participant.objects.visible_to(viewer).get(is_pilot=True)
    if pilot.measures and fold(pilot.name) not in listed:
        warnings.append(
            f"The pilot laboratory, {pilot}, is not in the table. If it is there under another "
            "name, make the two names the same first."
        )
    has_instruments = any(one.instruments for one in table)
    if has_instruments and not setup_of(viewer.comparison).participants_name_instruments:
        warnings.append(
            "The table's instruments are not used: in an artefact comparison, each laboratory is "
            "one participant."
        )
    return warnings


def _enter(viewer: Viewer, listed: ListedInstitute, invite: bool, outcome: Enrolment) -> None:
    known = {fold(one.name): one for one in Participant.objects.visible_to(viewer)}
    institute = known.get(fold(listed.name))
    entered = Entered(listed, is_new=institute is None)
    stated = {key: getattr(listed, key) for key in ("full_name", "country", "rmo", "nmi_or_di")}
    values = {key: value for key, value in stated.items() if value != ""}
    if institute:
        entered.changed = [_LABELS[k] for k, v in values.items() if getattr(institute, k) != v]
    else:
        values["name"] = listed.name
    institute = setup.save_participant(viewer, institute, **values)
    if listed.instruments and setup_of(viewer.comparison).participants_name_instruments:
        entered.new_instruments = teams.add_instruments(viewer, institute, listed.instruments)
    if named := [person for person in listed.people if person.name]:
        operators = {fold(one.name): one for one in teams.operators_of(viewer, institute)}
        for person in named:
            if person.email or fold(person.name) not in operators:
                operators[fold(person.name)] = person
        teams.set_operators(viewer, institute, list(operators.values()))
    emails = _uninvited(viewer, institute, listed) if invite else []
    if emails and not institute.measures:
        outcome.warnings.append(f"{institute} does not measure, so its people are not invited.")
        emails = []
    for email in emails:
        try:
            secret = invitations.invite(viewer, email, Role.PARTICIPANT, institute)
        except InputError as error:
            raise InputError(*(f"{email}: {cause}" for cause in error.messages)) from None
        outcome.links[email] = invitations.link(secret)
    entered.invited = emails
    outcome.institutes.append(entered)


def _uninvited(viewer: Viewer, institute: Participant, listed: ListedInstitute) -> list[str]:
    acting = {"participant": institute, "role__in": (Role.PARTICIPANT, Role.PILOT)}
    members = Membership.objects.visible_to(viewer).filter(ended_at=None, **acting)
    waiting = Invitation.objects.visible_to(viewer).filter(expires_at__gt=timezone.now(), **acting)
    known = {
        *members.values_list("user__email", flat=True),
        *waiting.values_list("email", flat=True),
    }
    emails = dict.fromkeys(person.email.lower() for person in listed.people if person.email)
    return [email for email in emails if email not in known]


_LABELS = {"full_name": "full name", "country": "country", "rmo": "RMO", "nmi_or_di": "NMI or DI"}
