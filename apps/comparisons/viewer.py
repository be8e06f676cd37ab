"""One person's standing in one comparison. Every read and write starts from a `Viewer`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from uuid import UUID

from django.db import transaction
from django.http import Http404

from apps.accounts.models import User
from apps.comparisons.models import Comparison, Membership, Participant, Role
from apps.comparisons.policy import POLICY, Action, Standing
from apps.comparisons.stages import BLIND, PUBLISHED
from apps.comparisons.trail.chain import recording
from apps.metrology.errors import InputError


class Hidden(Http404):
    """The viewer may not know whether this exists."""


class WrongStage(InputError):
    """The viewer's role may do this, but not now."""


@dataclass(frozen=True)
class Viewer:
    comparison: Comparison
    user: User | None
    roles: frozenset[Role]
    standings: frozenset[Standing]
    # The measuring institute that this person acts for.
    participant: Participant | None
    # A pilot whose rights, or an organiser whose sight of results, wait for the second factor
    # that the comparison requires.
    lacks_second_factor: bool

    def can(self, action: Action) -> bool:
        rule = POLICY[action]
        if rule.needs_publication and not self.comparison.is_published:
            return False
        return bool(rule.who & self.standings) and self.comparison.stage in rule.stages

    def require(self, action: Action) -> None:
        if self.can(action):
            return
        rule = POLICY[action]
        if rule.hides or not rule.who & self.standings:
            raise Hidden
        stage = self.comparison.get_stage_display()
        raise WrongStage(f"This is not possible at the {stage} stage. Nothing was changed.")

    @property
    def may(self) -> "_May":
        """For templates: `{% if viewer.may.edit_setup %}`."""
        return _May(self)

    @property
    def is_blinded(self) -> bool:
        """A pilot who sees others' values only once its own are sealed."""
        return Standing.PILOT in self.standings and Standing.SIGHTED_PILOT not in self.standings

    @property
    def person(self) -> User:
        if self.user is None:
            raise Hidden
        return self.user

    @property
    def institute(self) -> Participant:
        if self.participant is None:
            raise Hidden
        return self.participant

    def url(self, name: str, *arguments: object) -> str:
        return self.comparison.url(name, *arguments)


@dataclass(frozen=True)
class _May:
    _viewer: Viewer

    def __getitem__(self, name: str) -> bool:
        return self._viewer.can(Action[name.upper()])


def viewer_of(user: object, comparison: Comparison) -> Viewer:
    """`user` is a `User`; anything else, such as Django's anonymous user, is the public."""
    if not isinstance(user, User) or not user.is_active:
        return Viewer(comparison, None, frozenset(), frozenset({Standing.PUBLIC}), None, False)
    memberships = comparison.memberships.filter(user=user).select_related("participant")
    second_factor = comparison.pilot_needs_second_factor and user.has_second_factor()
    return _viewer(user, comparison, list(memberships), second_factor, user.administers)


def viewers_of(user: User) -> list[Viewer]:
    """The person in each comparison where they hold a role, newest first."""
    held: dict[UUID, list[Membership]] = defaultdict(list)
    memberships = user.memberships.select_related("comparison", "participant")
    for membership in memberships.order_by("-comparison__created_at"):
        held[membership.comparison_id].append(membership)
    proven = (user.has_second_factor(), user.administers)
    viewers = [_viewer(user, roles[0].comparison, roles, *proven) for roles in held.values()]
    return [viewer for viewer in viewers if viewer.roles]


def _viewer(
    user: User,
    comparison: Comparison,
    memberships: Sequence[Membership],
    second_factor: bool,
    administers: bool,
) -> Viewer:
    current = [membership for membership in memberships if membership.ended_at is None]
    roles = frozenset(Role(membership.role) for membership in current)
    organiser = Role.ORGANISER in roles
    receives = organiser and comparison.organiser_receives_results
    guarded = comparison.pilot_needs_second_factor and (Role.PILOT in roles or receives)
    lacks_second_factor = guarded and not second_factor
    if lacks_second_factor:
        current = [membership for membership in current if membership.role != Role.PILOT]
    # Ended roles count too: leaving one's institute must not lift the blindfold.
    sighted = comparison.stage not in BLIND or not any(
        tie.measures and tie.sealed_at is None for m in memberships if (tie := m.participant)
    )
    institutes = [m.participant for m in current if m.participant and m.role in _ACTING_ROLES]
    participant = next((institute for institute in institutes if institute.measures), None)
    pilot = Role.PILOT in roles and not lacks_second_factor
    held = {
        Standing.PUBLIC: True,
        Standing.SIGNED_IN: True,
        Standing.ADMINISTRATOR: administers,
        Standing.PARTICIPANT: participant is not None,
        Standing.ORGANISER: organiser,
        Standing.REVIEWER: Role.REVIEWER in roles,
        Standing.REVIEWING: Role.REVIEWER in roles and comparison.stage in PUBLISHED,
        Standing.PILOT: pilot,
        Standing.SIGHTED_PILOT: pilot and sighted,
        Standing.SIGHTED_ORGANISER: receives and sighted and not lacks_second_factor,
    }
    standings = frozenset(standing for standing, holds in held.items() if holds)
    return Viewer(comparison, user, roles, standings, participant, lacks_second_factor)


_ACTING_ROLES = (Role.PARTICIPANT, Role.PILOT)


@contextmanager
def writing(viewer: Viewer, action: Action) -> Iterator[Viewer]:
    """Change a comparison: in one transaction, one writer at a time, and only if still allowed.

    Use the viewer that this yields: the stage or the roles may have changed while it waited.
    The rows that change go into the audit trail.
    """
    with transaction.atomic():
        current = viewer_of(viewer.user, viewer.comparison.locked())
        current.require(action)
        with recording(current.comparison, current.user):
            yield current
