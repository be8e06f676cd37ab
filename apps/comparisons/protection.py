"""The steps that weaken a comparison's protection, and so ask for the second factor again."""

from collections.abc import Mapping
from typing import Any

from apps.accounts import second_factor
from apps.comparisons.models import Role
from apps.comparisons.viewer import Viewer

# Each setting, with the value that shows results to more people, or on weaker proof.
_WEAKER = {"pilot_needs_second_factor": False, "organiser_receives_results": True}


def check_settings(viewer: Viewer, changed: Mapping[str, Any]) -> None:
    if any(name in changed and changed[name] == weak for name, weak in _WEAKER.items()):
        credential = viewer.person.credential
        # A token cannot give a code. It is refused only where the comparison requires one.
        if viewer.comparison.pilot_needs_second_factor or not (credential and credential.is_token):
            second_factor.require_recent(viewer.person)


def check_invitation(viewer: Viewer, role: Role) -> None:
    comparison = viewer.comparison
    receives = role == Role.ORGANISER and comparison.organiser_receives_results
    if comparison.pilot_needs_second_factor and (role == Role.PILOT or receives):
        second_factor.require_recent(viewer.person)
